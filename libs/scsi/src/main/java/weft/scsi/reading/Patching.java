package weft.scsi.reading;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.recording.DiscMaintenance;
import weft.scsi.recording.SectorType;
import weft.scsi.recording.TrackDigests;

/** Writes an image over some sectors of a DVD-RAM or BD-RE, and reads them back. */
public final class Patching {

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
    if (DiscMaintenance.isUnformatted(device, medium)) {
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
    TrackDigests sent = new TrackDigests(SectorType.MODE1);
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
        sent.add(sectors, count, Device.SECTOR);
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
    sent.compare(device, written.first(), _ -> requireUncancelled());
    return written;
  }

  private void requireUncancelled() throws InterruptedIOException {
    if (cancelled.getAsBoolean()) {
      throw new InterruptedIOException("interrupted");
    }
  }

  private int step(long first, SectorRange range) throws InterruptedIOException {
    requireUncancelled();
    return (int) Math.min(sectorsPerWrite, range.end() - first);
  }
}
