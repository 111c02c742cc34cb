package weft.disc.parity;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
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

  /** Reads all the data, and adds it to {@code digest}. */
  static Checksums ofData(Layout layout, SectorSource image, MessageDigest digest)
      throws IOException {
    Checksums checksums = new Checksums(layout);
    for (int i = 0; i < checksums.sectors.length; i++) {
      ByteBuffer filled = ByteBuffer.allocate(Layout.SECTOR).order(ByteOrder.LITTLE_ENDIAN);
      while (filled.hasRemaining()) {
        filled.putInt(FILLER);
      }
      checksums.sectors[i] = filled;
    }
    for (long first = 0; first < layout.data(); first += PER_SECTOR) {
      int count = (int) Math.min(PER_SECTOR, layout.data() - first);
      byte[] bytes = image.read(first, count);
      digest.update(bytes);
      for (int i = 0; i < count; i++) {
        int index = layout.checksumIndex(first + i);
        requireNonNull(checksums.sectors[index / PER_SECTOR])
            .putInt(
                index % PER_SECTOR * Integer.BYTES, crc(bytes, i * Layout.SECTOR, Layout.SECTOR));
      }
    }
    return checksums;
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
