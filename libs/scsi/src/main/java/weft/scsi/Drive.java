package weft.scsi;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Identity;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;
import weft.scsi.command.ScsiException;
import weft.scsi.command.TrackInformation;
import weft.scsi.command.Transport;
import weft.scsi.reading.DiscLayout;
import weft.scsi.recording.DiscMaintenance;

/** An optical drive, held exclusively until it is closed. For one thread at a time. */
public final class Drive implements Closeable {
  /** The bytes in a data sector. */
  public static final int SECTOR = Device.SECTOR;

  /** 64 KiB, which every host adapter can transfer. */
  static final int SECTORS_PER_READ = 32;

  private static final int RETRIES = 4;

  /** Every common file system has left its mark within the first megabyte. */
  private static final int FIRST_SECTORS = 512;

  private final Device device;
  private final String model;
  private long readableSectors;

  Drive(String name, Transport transport) throws IOException {
    device = new Device(name, transport, Duration.ofMinutes(1));
    Identity identity = device.queries().identity();
    if (identity.type() != Identity.OPTICAL) {
      throw new IOException(name + " is " + identity.model() + ", which is not an optical drive");
    }
    model = identity.model();
  }

  public static Drive open(DeviceName name) throws IOException {
    Transport transport = name.connect();
    try {
      return new Drive(name.toString(), transport);
    } catch (IOException | RuntimeException e) {
      transport.close();
      throw e;
    }
  }

  /** The vendor and product that the drive reports. */
  public String model() {
    return model;
  }

  public Tray inspect() throws IOException {
    readableSectors = 0;
    Queries queries = device.queries();
    if (!queries.hasMedium()) {
      return new Tray.Empty();
    }
    int profile = queries.profile();
    String title = Medium.titleOf(profile);
    Medium medium = Medium.ofProfile(profile).orElse(Medium.DVD_ROM);
    if (medium.writing() == Medium.Writing.OVERWRITE) {
      return inspectOverwritable(medium);
    }
    DiscInformation disc = queries.disc();
    return switch (disc.status()) {
      case CLOSED, RANDOM_ACCESS -> {
        readableSectors = queries.recordedSectors();
        yield new Tray.Closed(title, readableSectors);
      }
      case APPENDABLE -> inspectOpen(disc, medium, title);
      case BLANK -> {
        if (medium.writing() == Medium.Writing.NONE) {
          yield new Tray.Unsupported(title);
        }
        TrackInformation next = queries.nextTrack(medium);
        yield next.next() <= 0 ? new Tray.Blank(title, next.free()) : new Tray.Unfinished(title);
      }
    };
  }

  private Tray inspectOpen(DiscInformation disc, Medium medium, String title) throws IOException {
    if (disc.sessions() <= 1 || medium.writing() == Medium.Writing.NONE) {
      return new Tray.Unfinished(title);
    }
    // The closed sessions can be read, also behind one that broke off.
    readableSectors = DiscLayout.of(device).end();
    if (disc.lastSession() != 0) {
      return new Tray.Unfinished(title);
    }
    TrackInformation next = device.queries().nextTrack(medium);
    return new Tray.Open(title, next.next(), next.free());
  }

  /** Whether the disc can have several sessions. One that is overwritten in place has none. */
  public boolean takesSessions() throws IOException {
    return device.queries().medium().writing() != Medium.Writing.OVERWRITE;
  }

  /** The first sector of each track that can be read. */
  public List<Long> trackStarts() throws IOException {
    return DiscLayout.of(device).tracks().stream().map(track -> track.sectors().first()).toList();
  }

  public void eject() throws IOException {
    device.controls().eject();
  }

  /**
   * A drive cannot tell whether a formatted disc holds anything. {@link #requireUnused} makes sure.
   */
  private Tray inspectOverwritable(Medium medium) throws IOException {
    long sectors = DiscMaintenance.formattedSectors(medium, device.queries().formats());
    if (DiscMaintenance.isUnformatted(device, medium)) {
      return new Tray.Blank(medium.title(), sectors);
    }
    readableSectors = sectors;
    return holdsOnlyZeros(Math.min(sectors, FIRST_SECTORS))
        ? new Tray.Blank(medium.title(), sectors)
        : new Tray.Closed(medium.title(), sectors);
  }

  /** For a disc that {@link #inspect} has just called blank. */
  void requireUnused() throws IOException {
    if (!holdsOnlyZeros(readableSectors)) {
      throw new IOException(
          device + " holds a formatted disc with data after its first sectors; load a blank");
    }
  }

  private boolean holdsOnlyZeros(long sectors) throws IOException {
    byte[] zeros = new byte[SECTORS_PER_READ * SECTOR];
    try {
      for (long first = 0; first < sectors; first += SECTORS_PER_READ) {
        byte[] found =
            device.reads().data(first, (int) Math.min(SECTORS_PER_READ, sectors - first), 0);
        if (!Arrays.equals(found, 0, found.length, zeros, 0, found.length)) {
          return false;
        }
      }
      return true;
    } catch (ScsiException _) {
      return false;
    }
  }

  /** Reads sectors of closed sessions from the medium, past every cache. */
  public byte[] read(long first, int count) throws IOException {
    if (readableSectors == 0) {
      requireReadable();
    }
    if (first < 0 || count < 0 || first + count > readableSectors) {
      throw new IOException(device + ": the disc ends after " + readableSectors + " sectors");
    }
    ByteArrayOutputStream sectors = new ByteArrayOutputStream();
    for (int done = 0; done < count; done += SECTORS_PER_READ) {
      sectors.writeBytes(
          device
              .reads()
              .fromMedium(first + done, Math.min(SECTORS_PER_READ, count - done), RETRIES));
    }
    return sectors.toByteArray();
  }

  /** Up to the end of the last closed session. */
  public long sectors() throws IOException {
    requireReadable();
    return readableSectors;
  }

  private void requireReadable() throws IOException {
    Tray tray = inspect();
    if (readableSectors == 0) {
      throw new IOException(device + " holds " + tray.describe() + "; reading needs a closed disc");
    }
  }

  Device device() {
    return device;
  }

  @Override
  public void close() throws IOException {
    device.close();
  }

  @Override
  public String toString() {
    return device.toString();
  }
}
