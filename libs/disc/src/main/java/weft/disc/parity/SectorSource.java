package weft.disc.parity;

import java.io.EOFException;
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

  /** Empty if a sector cannot be read. It throws only if the thread is interrupted. */
  default Optional<byte[]> tryRead(long first, int count) throws IOException {
    try {
      return Optional.of(read(first, count));
    } catch (IOException e) {
      if (e instanceof InterruptedIOException || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  static SectorSource of(FileChannel image) {
    return (first, count) -> {
      ByteBuffer sectors = ByteBuffer.allocate(count * Layout.SECTOR);
      while (sectors.hasRemaining()) {
        if (image.read(sectors, first * Layout.SECTOR + sectors.position()) < 0) {
          throw new EOFException("the image is cut short at " + image.size() + " bytes");
        }
      }
      return sectors.array();
    };
  }
}
