package weft.scsi;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;

/** An optical drive, held exclusively until it is closed. For one thread at a time. */
public final class Drive implements Closeable {
  /** The bytes in a data sector. */
  public static final int SECTOR = Mmc.SECTOR;

  /** 64 KiB, which every host adapter can transfer. */
  static final int SECTORS_PER_READ = 32;

  private final String name;
  private final Transport transport;
  private final Mmc mmc;
  private final String model;
  private long readableSectors;

  Drive(String name, Transport transport) throws IOException {
    this.name = name;
    this.transport = transport;
    mmc = new Mmc(name, transport);
    Mmc.Identity identity = mmc.inquiry();
    if (!identity.optical()) {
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
    if (!mmc.hasMedium()) {
      return new Tray.Empty();
    }
    int profile = mmc.currentProfile();
    String medium = Medium.titleOf(profile);
    int status = mmc.discInformation().status();
    if (status >= 2) {
      readableSectors = mmc.recordedSectors();
      return new Tray.Closed(medium, readableSectors);
    }
    if (status == 1) {
      return new Tray.Unfinished(medium);
    }
    if (Medium.ofProfile(profile).isEmpty()) {
      return new Tray.Unsupported(medium);
    }
    Mmc.NextTrack next = mmc.nextTrack();
    return next.address() == 0
        ? new Tray.Blank(medium, next.freeSectors())
        : new Tray.Unfinished(medium);
  }

  /** Reads sectors of a closed disc from the medium, past every cache. */
  public byte[] read(long first, int count) throws IOException {
    if (readableSectors == 0) {
      requireClosed();
    }
    if (first < 0 || count < 0 || first + count > readableSectors) {
      throw new IOException(name + ": the disc ends after " + readableSectors + " sectors");
    }
    ByteArrayOutputStream sectors = new ByteArrayOutputStream();
    for (int done = 0; done < count; done += SECTORS_PER_READ) {
      sectors.writeBytes(mmc.read(first + done, Math.min(SECTORS_PER_READ, count - done)));
    }
    return sectors.toByteArray();
  }

  void requireClosed() throws IOException {
    Tray tray = inspect();
    if (!(tray instanceof Tray.Closed)) {
      throw new IOException(name + " holds " + tray.describe() + "; reading needs a closed disc");
    }
  }

  Mmc commands() {
    return mmc;
  }

  @Override
  public void close() throws IOException {
    transport.close();
  }

  @Override
  public String toString() {
    return name;
  }
}
