package weft.disc.parity;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Optional;

/** A disc or an image, as sectors of 2,048 bytes. */
@FunctionalInterface
public interface SectorSource {
  /** Returns all of the sectors, or throws if one is unreadable or past the end. */
  byte[] read(long first, int count) throws IOException;

  /** The same, as what then remains of {@code buffer}. */
  default void read(long first, int count, ByteBuffer buffer) throws IOException {
    buffer.clear().put(read(first, count)).flip();
  }

  /** Empty if a sector cannot be read. It throws only if the thread is interrupted. */
  default Optional<byte[]> tryRead(long first, int count) throws IOException {
    try {
      return Optional.of(read(first, count));
    } catch (IOException e) {
      passOnInterrupt(e);
      return Optional.empty();
    }
  }

  /** Throws a failure that says nothing of the disc. */
  static void passOnInterrupt(IOException failure) throws IOException {
    if (failure instanceof InterruptedIOException || Thread.currentThread().isInterrupted()) {
      throw failure;
    }
  }

  static SectorSource of(FileChannel image) {
    return new ImageFile(image);
  }
}
