package weft.agent;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.bucket.Bucket;
import weft.files.Durable;
import weft.files.Uncached;

/** The files of a remote store: a directory, or S3-compatible storage. */
sealed interface Remote {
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

  String addressOf(String name);

  /** Empty for a bucket. */
  Optional<Path> folder();

  void put(String name, Path file, LongConsumer bytesDone) throws IOException;

  /** Reads from the store itself, and from no cache of this machine. */
  InputStream open(String name, long offset) throws IOException;

  Set<String> names() throws IOException;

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
    public void put(String name, Path file, LongConsumer bytesDone) throws IOException {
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
    public void put(String name, Path file, LongConsumer bytesDone) throws IOException {
      bucket.put(name, file, bytesDone);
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
