package weft.scsi.recording;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import weft.files.Sha256;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;

/**
 * What a track must read back as: a digest of every few sectors, since a pipe cannot be read twice.
 */
public final class TrackDigests {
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

  public TrackDigests(SectorType type) {
    this.type = type;
    from = type == SectorType.RAW_MODE1 || type == SectorType.RAW_MODE2 ? Sector.BODY : 0;
    length = type == SectorType.RAW_MODE1 ? Device.SECTOR : type.bytes() - from;
  }

  /** Hears how many sectors have been compared. */
  public interface Progress {
    void advance(long sectors) throws IOException;
  }

  public void add(byte[] block, int count, int size) {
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
  public void compare(Device device, long start, Progress progress) throws IOException {
    sums.add(sum());
    PrimitiveIterator.OfLong expected = sums.build().iterator();
    boolean cooked = type.bytes() == Device.SECTOR;
    Verification.Source source =
        (first, count) ->
            cooked
                ? device.reads().fromMedium(first, count, RETRIES)
                : device.reads().raw(first, count, false, false, RETRIES);
    try {
      Verification.run(
          source,
          start,
          sectors,
          SECTORS,
          (done, count, found) -> {
            for (int n = 0; n < count; n++) {
              digest.update(
                  found,
                  cooked ? n * Device.SECTOR : n * Sector.BYTES + type.offset() + from,
                  length);
            }
            if (sum() != expected.nextLong()) {
              throw new IOException(
                  "sectors "
                      + (start + done)
                      + " to "
                      + (start + done + count - 1)
                      + " differ from what was sent"
                      + (type == SectorType.AUDIO
                          ? "; a drive whose read and write offsets differ shifts all audio"
                          : ""));
            }
            progress.advance(done + count);
          });
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException("verification failed: " + e.getMessage(), e);
    }
  }

  private long sum() {
    return ByteBuffer.wrap(digest.digest()).getLong();
  }
}
