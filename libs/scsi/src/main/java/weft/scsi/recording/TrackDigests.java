package weft.scsi.recording;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import weft.files.Sha256;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;
import weft.scsi.command.ScsiException;

/**
 * What a track must read back as: a digest of every few sectors, since a pipe cannot be read twice.
 */
final class TrackDigests {
  /** So that even whole sectors fit in 64 KiB. */
  private static final int SECTORS = 16;

  private static final int RETRIES = 4;

  private final SectorType type;

  private final MessageDigest digest = Sha256.newDigest();
  private final LongStream.Builder sums = LongStream.builder();

  /** The part of each source sector that counts. A raw sector's header and codes are made anew. */
  private final int from;

  private final int length;
  private long sectors;

  TrackDigests(Track track) {
    type = track.type();
    from = type == SectorType.RAW_MODE1 || type == SectorType.RAW_MODE2 ? Sector.BODY : 0;
    length = type == SectorType.RAW_MODE1 ? Device.SECTOR : type.bytes() - from;
  }

  interface Progress {
    void advance(long sectors) throws IOException;
  }

  void add(byte[] block, int count, int size) {
    for (int n = 0; n < count; n++) {
      digest.update(block, n * size + from, length);
      if (++sectors % SECTORS == 0) {
        sums.add(sum());
      }
    }
  }

  /**
   * Once, after the last {@link #add}. It reads no sector past the track's own, such as a run-out.
   */
  void compare(Device device, long start, Progress progress) throws IOException {
    sums.add(sum());
    PrimitiveIterator.OfLong expected = sums.build().iterator();
    boolean cooked = type.bytes() == Device.SECTOR;
    for (long done = 0; done < sectors; done += SECTORS) {
      int count = (int) Math.min(SECTORS, sectors - done);
      String range = "sectors " + (start + done) + " to " + (start + done + count - 1);
      byte[] found;
      try {
        found =
            cooked
                ? device.reads().fromMedium(start + done, count, RETRIES)
                : device.reads().raw(start + done, count, false, false, RETRIES);
      } catch (ScsiException e) {
        throw new IOException("verification failed: " + range + " are unreadable", e);
      }
      for (int n = 0; n < count; n++) {
        digest.update(
            found, cooked ? n * Device.SECTOR : n * Sector.BYTES + type.offset() + from, length);
      }
      if (sum() != expected.nextLong()) {
        throw new IOException(
            "verification failed: "
                + range
                + " differ from what was sent"
                + (type == SectorType.AUDIO
                    ? "; a drive whose read and write offsets differ shifts all audio"
                    : ""));
      }
      progress.advance(done + count);
    }
  }

  private long sum() {
    return ByteBuffer.wrap(digest.digest()).getLong();
  }
}
