package weft.disc.parity;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.zip.CRC32;

/** The CRC of each data sector, as the image stores them. */
final class Checksums {
  /** What stands where no CRC does. */
  static final int FILLER = 0x4C5047;

  private static final int PER_SECTOR = Layout.SECTOR / Integer.BYTES;

  private final Layout layout;

  /** In a temporary file, since a restore holds those of all its discs. */
  private final ByteBuffer sectors;

  private final BitSet known = new BitSet();

  /** With no sector known. */
  Checksums(Layout layout) throws IOException {
    this.layout = layout;
    Path file = Files.createTempFile("weft-checksums-", ".tmp");
    try (FileChannel channel = FileChannel.open(file, READ, WRITE, DELETE_ON_CLOSE)) {
      // Written first, so that a full disk is an error here and no fault of the mapping.
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
      for (int i = 0; i < layout.checksumSectors(); i++) {
        out.write(new byte[Layout.SECTOR]);
      }
      out.flush();
      sectors =
          channel
              .map(FileChannel.MapMode.READ_WRITE, 0, channel.size())
              .order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  /** As the image has them, with zeros for an unreadable sector. */
  static Checksums stored(Layout layout, Sectors image) throws IOException {
    Checksums checksums = new Checksums(layout);
    for (int index = 0; index < layout.checksumSectors(); index += Batch.BLOCKS) {
      List<Optional<byte[]>> read =
          image.each(
              layout.firstChecksum() + index,
              Math.min(Batch.BLOCKS, layout.checksumSectors() - index));
      for (int i = 0; i < read.size(); i++) {
        checksums.put(index + i, read.get(i).orElseGet(() -> new byte[Layout.SECTOR]));
      }
    }
    return checksums;
  }

  /** With the filler in every place. */
  static Checksums blank(Layout layout) throws IOException {
    Checksums checksums = new Checksums(layout);
    for (int at = 0; at < checksums.sectors.capacity(); at += Integer.BYTES) {
      checksums.sectors.putInt(at, FILLER);
    }
    checksums.known.set(0, layout.checksumSectors());
    return checksums;
  }

  /** Reads all the data. */
  static Checksums ofData(Layout layout, SectorSource image) throws IOException {
    Checksums checksums = blank(layout);
    byte[] bytes = new byte[Sectors.PER_READ * Layout.SECTOR];
    for (long first = 0; first < layout.data(); first += Sectors.PER_READ) {
      int count = (int) Math.min(Sectors.PER_READ, layout.data() - first);
      image.read(first, count, ByteBuffer.wrap(bytes));
      checksums.take(first, count, bytes);
    }
    return checksums;
  }

  /** Notes the checksums of these data sectors. */
  void take(long first, int count, byte[] bytes) {
    for (int i = 0; i < count; i++) {
      sectors.putInt(
          layout.checksumIndex(first + i) * Integer.BYTES,
          crc(bytes, i * Layout.SECTOR, Layout.SECTOR));
    }
  }

  /** Stops at the first data sector that is unreadable or does not match. */
  boolean matchData(Sectors image) throws IOException {
    byte[] bytes = new byte[Sectors.PER_READ * Layout.SECTOR];
    for (long first = 0; first < layout.data(); first += Sectors.PER_READ) {
      int count = (int) Math.min(Sectors.PER_READ, layout.data() - first);
      if (!image.tryRead(first, count, ByteBuffer.wrap(bytes))) {
        return false;
      }
      for (int i = 0; i < count; i++) {
        if (of(first + i).orElseThrow() != crc(bytes, i * Layout.SECTOR, Layout.SECTOR)) {
          return false;
        }
      }
    }
    return true;
  }

  /** CRC-32 without its final inversion. */
  static int crc(byte[] bytes, int from, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, from, length);
    return ~(int) crc.getValue();
  }

  OptionalInt of(long dataSector) {
    int index = layout.checksumIndex(dataSector);
    return known.get(index / PER_SECTOR)
        ? OptionalInt.of(sectors.getInt(index * Integer.BYTES))
        : OptionalInt.empty();
  }

  Optional<byte[]> sector(int index) {
    if (!known.get(index)) {
      return Optional.empty();
    }
    byte[] bytes = new byte[Layout.SECTOR];
    sectors.get(index * Layout.SECTOR, bytes);
    return Optional.of(bytes);
  }

  void put(int index, byte[] sector) {
    sectors.put(index * Layout.SECTOR, sector);
    known.set(index);
  }

  byte[] digest() {
    MessageDigest digest = Header.newDigest();
    known.stream()
        .forEach(index -> digest.update(sectors.slice(index * Layout.SECTOR, Layout.SECTOR)));
    return digest.digest();
  }
}
