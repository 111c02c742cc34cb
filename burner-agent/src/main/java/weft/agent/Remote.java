package weft.agent;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.bucket.Bucket;
import weft.files.Durable;
import weft.files.StoreFiles;
import weft.files.Uncached;

/** The files of a remote store: a directory, or S3-compatible storage. */
sealed interface Remote extends StoreFiles {
  /** Reads {@code weft.agent.remote}. */
  static Remote parse(String address, Function<String, Optional<String>> settings) {
    String text = address.strip();
    if (Bucket.isAddress(text)) {
      return new InBucket(new Bucket(text, settings));
    } else if (!text.startsWith("/")) {
      throw new IllegalArgumentException(
          "the remote store '" + text + "' is neither an absolute directory nor s3://BUCKET");
    }
    return new InDirectory(Path.of(text));
  }

  /** Empty for a bucket. */
  Optional<Path> folder();

  /** Only a bucket can keep it locked. */
  void put(String name, Path file, @Nullable Instant lockedUntil, LongConsumer bytesDone)
      throws IOException;

  void delete(String name) throws IOException;

  /** The directory is never made, so that a share that is not mounted is noticed. */
  record InDirectory(Path directory) implements Remote {
    @Override
    public String addressOf(String name) {
      return directory.resolve(name).toString();
    }

    @Override
    public Optional<Path> folder() {
      return Optional.of(directory);
    }

    /** The draft has a fixed name, so that the next try replaces what a killed one left. */
    @Override
    public void put(String name, Path file, @Nullable Instant lockedUntil, LongConsumer bytesDone)
        throws IOException {
      Path draft = directory.resolve("." + name + ".part");
      try {
        Files.copy(file, draft, StandardCopyOption.REPLACE_EXISTING);
        Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("r--r-----"));
        Durable.sync(draft);
        Files.move(draft, directory.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      Durable.sync(directory);
      bytesDone.accept(Files.size(file));
    }

    @Override
    public void delete(String name) throws IOException {
      Files.deleteIfExists(directory.resolve(name));
      Durable.sync(directory);
    }

    @Override
    public long size(String name) throws IOException {
      return Files.size(directory.resolve(name));
    }

    @Override
    public InputStream open(String name, long offset) throws IOException {
      InputStream in = Uncached.open(directory.resolve(name));
      in.skipNBytes(offset);
      return in;
    }

    @Override
    public Set<String> names() throws IOException {
      try (Stream<Path> files = Files.list(directory)) {
        return files.map(file -> file.getFileName().toString()).collect(Collectors.toSet());
      }
    }
  }

  /** S3-compatible storage. */
  record InBucket(Bucket bucket) implements Remote {
    @Override
    public String addressOf(String name) {
      return bucket.addressOf(name);
    }

    @Override
    public Optional<Path> folder() {
      return Optional.empty();
    }

    @Override
    public void put(String name, Path file, @Nullable Instant lockedUntil, LongConsumer bytesDone)
        throws IOException {
      bucket.put(name, file, lockedUntil, bytesDone);
    }

    @Override
    public void delete(String name) throws IOException {
      bucket.deleteForGood(name);
    }

    @Override
    public long size(String name) throws IOException {
      return bucket.size(name);
    }

    @Override
    public byte[] read(String name, long offset, int length) throws IOException {
      return bucket.read(name, offset, length);
    }

    @Override
    public InputStream open(String name, long offset) throws IOException {
      return bucket.open(name, offset);
    }

    @Override
    public Set<String> names() throws IOException {
      return Set.copyOf(bucket.list(""));
    }
  }
}
