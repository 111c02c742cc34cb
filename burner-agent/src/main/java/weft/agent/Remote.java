package weft.agent;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;
import weft.bucket.Bucket;
import weft.files.Durable;
import weft.files.Sha256;
import weft.protocol.archive.Image;
import weft.protocol.events.BurnEvent.Phase;

/** Where an agent keeps a further copy of each image: a directory, or S3-compatible storage. */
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

  void put(String name, Path file, LongConsumer bytesDone) throws IOException;

  InputStream open(String name) throws IOException;

  /** Stores an image, reads it back from there, and returns its address. */
  default String copy(Image image, Path file, Burn.Progress progress) throws IOException {
    String name = image.volume() + ".iso";
    long bytes = Files.size(file);
    put(name, file, done -> progress.advance(Phase.WRITING, done, bytes, 0));
    progress.advance(Phase.VERIFYING, 0, bytes, 0);
    try (InputStream in = open(name)) {
      if (!Sha256.copy(in, OutputStream.nullOutputStream()).equals(image.sha256())) {
        throw new IOException(
            "verification failed: " + addressOf(name) + " does not read back as it was sent");
      }
    }
    return addressOf(name);
  }

  /** The directory is never made, so that a share that is not mounted is noticed. */
  record InDirectory(Path directory) implements Remote {
    @Override
    public String addressOf(String name) {
      return directory.resolve(name).toString();
    }

    @Override
    public void put(String name, Path file, LongConsumer bytesDone) throws IOException {
      if (!Files.isDirectory(directory)) {
        throw new IOException(
            "the remote store " + directory + " is not a directory; create or mount it");
      }
      Durable.replace(
          directory.resolve(name), "r--r-----", out -> bytesDone.accept(Files.copy(file, out)));
    }

    @Override
    public InputStream open(String name) throws IOException {
      return Files.newInputStream(directory.resolve(name));
    }
  }

  /** S3-compatible storage. */
  record InBucket(Bucket bucket) implements Remote {
    @Override
    public String addressOf(String name) {
      return bucket.addressOf(name);
    }

    @Override
    public void put(String name, Path file, LongConsumer bytesDone) throws IOException {
      bucket.put(name, file, bytesDone);
    }

    @Override
    public InputStream open(String name) throws IOException {
      return bucket.open(name);
    }
  }
}
