package weft.scsi.recording;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Sectors of one size that go to the drive one after another.
 *
 * @param track the track that they are, or null for a lead-in, pause or lead-out
 * @param multiple each write holds a multiple of this many
 */
record Run(@Nullable TrackData track, int sectorBytes, int multiple, Sectors sectors) {
  /** Is called on the thread that fills the FIFO. */
  @FunctionalInterface
  interface Sectors {
    /** Returns how many it put there, which is fewer only at the end. */
    int read(byte[] block, int count) throws IOException;
  }

  /** Makes sectors one at a time. */
  @FunctionalInterface
  interface Maker {
    void make(long number, byte[] block, int at) throws IOException;
  }

  static Run made(@Nullable TrackData track, int sectorBytes, long total, Maker maker) {
    AtomicLong done = new AtomicLong();
    return new Run(
        track,
        sectorBytes,
        1,
        (block, count) -> {
          int made = 0;
          for (; made < count && done.get() < total; made++) {
            maker.make(done.getAndIncrement(), block, made * sectorBytes);
          }
          return made;
        });
  }
}
