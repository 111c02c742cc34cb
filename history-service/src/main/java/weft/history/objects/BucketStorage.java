package weft.history.objects;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import weft.bucket.Bucket;
import weft.files.IoErrors;
import weft.files.Parallel;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;

/** Objects in S3-compatible storage. Its failures are outages, and say nothing about an object. */
record BucketStorage(Bucket bucket) implements Storage {
  private static final String FOLDER = "sha256/";
  private static final int PARALLEL_REQUESTS = 8;

  @Override
  public void put(Map<String, Path> filesBySha256) {
    try {
      Parallel.forEach(
          filesBySha256.entrySet(),
          PARALLEL_REQUESTS,
          object -> {
            bucket.put(FOLDER + object.getKey(), object.getValue(), _ -> {});
            Files.deleteIfExists(object.getValue());
          });
    } catch (IOException e) {
      throw outage(e);
    }
  }

  @Override
  public Path file(String sha256, Path scratch) {
    Path file = scratch.resolve(sha256);
    try {
      if (!Files.exists(file)) {
        fetch(sha256, Files.createTempFile(Files.createDirectories(scratch), "partial", ""), file);
      }
    } catch (IOException e) {
      // A full scratch disk says nothing about the object either.
      throw outage(e);
    }
    return file;
  }

  @Override
  public void readAhead(List<String> digests, Path scratch) throws IOException {
    Parallel.forEach(Set.copyOf(digests), PARALLEL_REQUESTS, sha256 -> file(sha256, scratch));
  }

  @Override
  public FileChannel open(String sha256, ObjectCache cache) throws IOException {
    return cache.open(sha256, scratch -> file(sha256, scratch));
  }

  private void fetch(String sha256, Path partial, Path file) throws IOException {
    InputStream object;
    try {
      object = bucket.open(FOLDER + sha256);
    } catch (NoSuchFileException _) {
      // The caller finds that out from the file.
      return;
    }
    try (object) {
      Files.copy(object, partial, StandardCopyOption.REPLACE_EXISTING);
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void list(Consumer<String> taker) throws IOException {
    bucket.list(FOLDER, taker);
  }

  @Override
  public void delete(String sha256) throws IOException {
    bucket.delete(FOLDER + sha256);
  }

  @Override
  public Optional<String> mark() throws IOException {
    try (InputStream in = bucket.open("format")) {
      return Optional.of(new String(in.readAllBytes(), ISO_8859_1));
    } catch (NoSuchFileException _) {
      return Optional.empty();
    }
  }

  @Override
  public void mark(String text) throws IOException {
    bucket.put("format", text.getBytes(ISO_8859_1));
  }

  @Override
  public String toString() {
    return bucket.addressOf("");
  }

  private static ProblemException outage(IOException cause) {
    return Problem.Kind.UNAVAILABLE.because(
        "the server's object storage failed: " + IoErrors.describe(cause),
        ServerReason.STORAGE_FAULT);
  }
}
