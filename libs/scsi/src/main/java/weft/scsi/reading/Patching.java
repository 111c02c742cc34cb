package weft.scsi.reading;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import weft.files.Sha256;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.ScsiException;
import weft.scsi.recording.Upkeep;

/** Writes an image over some sectors of a DVD-RAM or BD-RE, and reads them back. */
public final class Patching {
  private static final int RETRIES = 4;

  private final Device device;
  private final int sectorsPerWrite;
  private final BooleanSupplier cancelled;

  /** Hears of each transfer before it starts. */
  public interface Progress {
    void writing(long first, int count) throws IOException;
  }

  public Patching(Device device, int sectorsPerWrite, BooleanSupplier cancelled) {
    this.device = device;
    this.sectorsPerWrite = sectorsPerWrite;
    this.cancelled = cancelled;
  }

  /** The sectors of the disc. Refuses one that cannot be written in place. */
  public static long room(Device device) throws IOException {
    Medium medium = DiscLayout.mediumIn(device);
    if (medium != Medium.DVD_RAM && medium != Medium.BD_RE) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + ", and -w writes only DVD-RAM and BD-RE; use cdrecord");
    }
    if (Upkeep.isUnformatted(device, medium)) {
      throw new IOException(
          device + " holds an unformatted " + medium.title() + "; run `cdrecord -format` first");
    }
    return device.queries().recordedSectors();
  }

  /**
   * Stops at the end of the input or of the range, and fills a short last sector with zeros.
   * Returns what it wrote and found again.
   */
  public SectorRange write(InputStream in, SectorRange range, Progress progress)
      throws IOException {
    MessageDigest sent = Sha256.newDigest();
    long next = range.first();
    try {
      while (next < range.end()) {
        byte[] bytes = in.readNBytes(step(next, range) * Device.SECTOR);
        int count = Math.ceilDiv(bytes.length, Device.SECTOR);
        if (count == 0) {
          break;
        }
        byte[] sectors = Arrays.copyOf(bytes, count * Device.SECTOR);
        progress.writing(next, count);
        device.writes().write(next, count, sectors);
        sent.update(sectors);
        next += count;
      }
    } catch (IOException e) {
      try {
        device.writes().synchronizeCache();
      } catch (IOException _) {
        // The first failure is the one to report.
      }
      throw e;
    }
    device.writes().synchronizeCache();
    SectorRange written = new SectorRange(range.first(), next);
    device.loader().reloadIfSure();
    verify(written, sent.digest());
    return written;
  }

  private void verify(SectorRange written, byte[] expected) throws IOException {
    MessageDigest found = Sha256.newDigest();
    for (long first = written.first(); first < written.end(); first += sectorsPerWrite) {
      int count = step(first, written);
      try {
        found.update(device.reads().fromMedium(first, count, RETRIES));
      } catch (ScsiException e) {
        throw new IOException(
            "verification failed: sectors "
                + new SectorRange(first, first + count)
                + " are unreadable; use another disc",
            e);
      }
    }
    if (!MessageDigest.isEqual(found.digest(), expected)) {
      throw new IOException(
          "verification failed: sectors "
              + written
              + " differ from what was sent; use another disc");
    }
  }

  private int step(long first, SectorRange range) throws InterruptedIOException {
    if (cancelled.getAsBoolean()) {
      throw new InterruptedIOException("interrupted");
    }
    return (int) Math.min(sectorsPerWrite, range.end() - first);
  }
}
