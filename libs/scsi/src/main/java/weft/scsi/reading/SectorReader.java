package weft.scsi.reading;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;
import weft.scsi.command.Reads;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Sense;

/**
 * Single tries to read sectors in one form. It retries nothing, since that could hide a change of
 * disc.
 */
public final class SectorReader {
  private static final int MODE = Sector.BODY - 1;
  private static final int SUBHEADER = 8;

  private final Device device;
  private final Form form;
  private final BooleanSupplier cancelled;
  private long corrected;

  /** Once {@code cancelled} says so, the next read throws {@link InterruptedIOException}. */
  public SectorReader(Device device, Form form, BooleanSupplier cancelled) {
    this.device = device;
    this.form = form;
    this.cancelled = cancelled;
  }

  public Form form() {
    return form;
  }

  /** How many sectors {@link Form#CORRECTED} has mended. */
  public long corrected() {
    return corrected;
  }

  Device device() {
    return device;
  }

  SectorReader as(Form other) {
    return new SectorReader(device, other, cancelled);
  }

  /**
   * Any failure but {@link UnreadableSectors} ends the work. A single sector is read past the
   * drive's cache.
   */
  byte[] read(long first, int count) throws IOException {
    if (cancelled.getAsBoolean()) {
      throw new InterruptedIOException("interrupted");
    }
    Reads reads = device.reads();
    try {
      return switch (form) {
        case DATA -> count == 1 ? reads.fromMedium(first, count, 0) : reads.data(first, count, 0);
        case CORRECTED -> correct(first, reads.raw(first, count, false, false, 0));
        case CLONE -> reads.raw(first, count, false, true, 0);
        case C2 -> reads.raw(first, count, true, false, 0);
      };
    } catch (ScsiException e) {
      throw e.reply().isShort() || concernsSector(e.sense()) ? new UnreadableSectors(e) : e;
    }
  }

  Optional<byte[]> ifReadable(long address) throws IOException {
    try {
      return Optional.of(read(address, 1));
    } catch (UnreadableSectors _) {
      return Optional.empty();
    }
  }

  /** Drives also report a bad spot as a servo's failure, or as the end of the track. */
  private static boolean concernsSector(Sense sense) {
    return switch (sense.key()) {
      case 0x3, 0x8, 0xB -> true;
      case 0x4 -> Set.of(0x02, 0x09, 0x11, 0x15).contains(sense.code());
      case 0x5 -> Set.of(0x21, 0x63, 0x64).contains(sense.code());
      default -> false;
    };
  }

  private byte[] correct(long first, byte[] raw) throws UnreadableSectors {
    int count = raw.length / Sector.BYTES;
    byte[] data = new byte[count * Device.SECTOR];
    int mended = 0;
    for (int n = 0; n < count; n++) {
      byte[] found = Arrays.copyOfRange(raw, n * Sector.BYTES, (n + 1) * Sector.BYTES);
      byte[] sector = found.clone();
      int start = Sector.BODY;
      if (!Sector.correctMode1(sector) || !hasHeader(sector, first + n, 1)) {
        sector = found.clone();
        start += SUBHEADER;
        // Zeros pass as form 1, so only the header shows that this is the sector at all.
        if (!hasHeader(sector, first + n, 2) || !Sector.correctForm1(sector)) {
          throw new UnreadableSectors("its EDC is wrong, and its ECC cannot mend it");
        }
      }
      mended += Arrays.equals(sector, found) ? 0 : 1;
      System.arraycopy(sector, start, data, n * Device.SECTOR, Device.SECTOR);
    }
    corrected += mended;
    return data;
  }

  private static boolean hasHeader(byte[] sector, long address, int mode) {
    byte[] header = {0, 0, 0, (byte) mode};
    Msf.ofAddress(address).putBcd(header, 0);
    return Arrays.equals(sector, MODE - 3, Sector.BODY, header, 0, header.length);
  }

  boolean isOtherKind(long address) throws IOException {
    try {
      var _ = read(address, 1);
      return false;
    } catch (UnreadableSectors e) {
      return e.isOtherKind();
    }
  }
}
