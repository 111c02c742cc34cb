package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static weft.scsi.command.Device.SECTOR;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;

/**
 * A disc's sectors. FILE has 2,048 bytes at each one's address. FILE.raw has a slot for each CD
 * sector that needs more: the whole sector, its sub-channel, and a byte of flags.
 */
final class SectorStore implements Closeable {
  static final int FLAGS = Sector.BYTES + SubChannel.BYTES;
  static final int SLOT = FLAGS + 1;

  /** In the flags: the slot holds a sector. */
  static final int PRESENT = 1;

  static final int AUDIO = 2;

  /** The host made P and Q too. */
  static final int OWN_Q = 4;

  /** Its header or codes are wrong, so it can only be read raw. */
  static final int UNSOUND = 8;

  private static final byte[] VERSION = "weft-simulated-sectors 1\n".getBytes(US_ASCII);

  /** One sync of a whole disc would hold up every other program's, such as a check-in's. */
  private static final long MOST_UNSYNCED = 32 << 20;

  private final HeldFile file;
  private long unsynced;
  private final Path rawPath;
  private @Nullable FileChannel raw;

  SectorStore(HeldFile file, Path rawPath) {
    this.file = file;
    this.rawPath = rawPath;
  }

  /** Until this is called, a FILE.raw counts as left over from another disc. */
  void adoptRaw() throws IOException {
    if (Files.exists(rawPath)) {
      raw =
          file.isWritable()
              ? FileChannel.open(rawPath, StandardOpenOption.READ, StandardOpenOption.WRITE)
              : FileChannel.open(rawPath);
      byte[] version = new byte[VERSION.length];
      read(raw, 0, ByteBuffer.wrap(version));
      if (!Arrays.equals(version, VERSION)) {
        throw new IOException(
            rawPath + " is damaged or has a newer format; remove it to read only the disc's data");
      }
    }
  }

  boolean hasRaw() {
    return raw != null;
  }

  long bytes() throws IOException {
    return file.channel().size();
  }

  void write(int address, byte[] data, int at, int count) throws IOException {
    write(file.channel(), (long) address * SECTOR, ByteBuffer.wrap(data, at, count * SECTOR));
    unsynced += (long) count * SECTOR;
    if (unsynced >= MOST_UNSYNCED) {
      file.channel().force(false);
      unsynced = 0;
    }
  }

  /** Fills up with zeros, and says whether FILE reaches that sector. */
  boolean read(int address, byte[] into, int at) throws IOException {
    int count =
        address < 0
            ? 0
            : read(file.channel(), (long) address * SECTOR, ByteBuffer.wrap(into, at, SECTOR));
    Arrays.fill(into, at + count, at + SECTOR, (byte) 0);
    return address < 0 || count > 0;
  }

  void writeSlot(int address, byte[] slot) throws IOException {
    if (raw == null) {
      Files.write(rawPath, VERSION);
      raw = FileChannel.open(rawPath, StandardOpenOption.READ, StandardOpenOption.WRITE);
    }
    write(raw, slotPosition(address), ByteBuffer.wrap(slot));
  }

  /** All zeros if the sector has none. */
  byte[] readSlot(int address) throws IOException {
    byte[] slot = new byte[SLOT];
    if (raw != null) {
      read(raw, slotPosition(address), ByteBuffer.wrap(slot));
    }
    return slot;
  }

  /** Forgets the sectors from {@code address} on. */
  void truncate(int address) throws IOException {
    file.channel().truncate((long) Math.max(0, address) * SECTOR);
    if (raw != null && address > 0) {
      raw.truncate(slotPosition(address));
      return;
    }
    closeRaw();
    Files.deleteIfExists(rawPath);
  }

  /** Makes all durable, with FILE at least so long. */
  void force(long bytes) throws IOException {
    if (bytes() < bytes) {
      write(file.channel(), bytes - 1, ByteBuffer.allocate(1));
    }
    file.keep();
    file.channel().force(true);
    if (raw != null) {
      raw.force(true);
    }
  }

  boolean isWritable() {
    return file.isWritable();
  }

  /** The version has the place of the first slot. */
  private static long slotPosition(int address) {
    return (address + Msf.PAUSE + 1L) * SLOT;
  }

  private static void write(FileChannel channel, long position, ByteBuffer data)
      throws IOException {
    for (long at = position; data.hasRemaining(); ) {
      at += channel.write(data, at);
    }
  }

  private static int read(FileChannel channel, long position, ByteBuffer into) throws IOException {
    int done = 0;
    for (int count = 0; count >= 0 && into.hasRemaining(); done += Math.max(0, count)) {
      count = channel.read(into, position + done);
    }
    return done;
  }

  private void closeRaw() throws IOException {
    if (raw != null) {
      raw.close();
      raw = null;
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      closeRaw();
    }
  }
}
