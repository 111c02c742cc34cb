package weft.disc.parity;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The CRC of each data sector, as the image stores them. */
final class Checksums {
  /** What stands where no CRC does. */
  static final int FILLER = 0x4C5047;

  private static final int PER_SECTOR = Layout.SECTOR / Integer.BYTES;

  private final Layout layout;

  /** Null where a sector is not known. */
  private final @Nullable ByteBuffer[] sectors;

  Checksums(Layout layout) {
    this.layout = layout;
    sectors = new ByteBuffer[layout.checksumSectors()];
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
  static Checksums blank(Layout layout) {
    Checksums checksums = new Checksums(layout);
    for (int i = 0; i < checksums.sectors.length; i++) {
      ByteBuffer filled = ByteBuffer.allocate(Layout.SECTOR).order(ByteOrder.LITTLE_ENDIAN);
      while (filled.hasRemaining()) {
        filled.putInt(FILLER);
      }
      checksums.sectors[i] = filled;
    }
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
      int index = layout.checksumIndex(first + i);
      requireNonNull(sectors[index / PER_SECTOR])
          .putInt(index % PER_SECTOR * Integer.BYTES, crc(bytes, i * Layout.SECTOR, Layout.SECTOR));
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
    ByteBuffer sector = sectors[index / PER_SECTOR];
    return sector == null
        ? OptionalInt.empty()
        : OptionalInt.of(sector.getInt(index % PER_SECTOR * Integer.BYTES));
  }

  Optional<byte[]> sector(int index) {
    return Optional.ofNullable(sectors[index])
        .map(
            known -> {
              byte[] bytes = new byte[Layout.SECTOR];
              known.get(0, bytes);
              return bytes;
            });
  }

  void put(int index, byte[] sector) {
    sectors[index] = ByteBuffer.wrap(sector).order(ByteOrder.LITTLE_ENDIAN);
  }

  byte[] digest() {
    MessageDigest digest = Header.newDigest();
    IntStream.range(0, sectors.length).forEach(index -> sector(index).ifPresent(digest::update));
    return digest.digest();
  }
}
