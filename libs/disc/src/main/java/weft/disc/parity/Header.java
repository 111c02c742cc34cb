package weft.disc.parity;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** The two sectors that describe an image's parity. Numbers are little-endian, and digests MD5. */
final class Header {
  static final int BYTES = Layout.HEADER_SECTORS * Layout.SECTOR;
  static final int FINGERPRINT_SECTOR = 16;

  private static final byte[] COOKIE = "*dvdisaster*RS02".getBytes(US_ASCII);
  private static final int DIGEST_BYTES = 16;
  private static final int DATA_SECTORS = 68;
  private static final int DATA_ROWS = 76;
  private static final int ROOTS = 80;
  private static final int CREATOR_VERSION = 84;
  private static final int NEEDED_VERSION = 88;
  private static final int FINGERPRINT_PLACE = 92;
  private static final int OWN_CRC = 96;
  private static final int BYTES_IN_LAST_SECTOR = 116;
  private static final int ADDED_SECTORS = 128;

  /** dvdisaster 0.79.5, whose headers ours equal, and 0.66, the first to read them. */
  private static final int CREATOR = 7905;

  private static final int NEEDED = 6600;

  private final Layout layout;
  private final byte[] bytes;

  /** What the header has a digest of, with its offset. */
  enum Part {
    FINGERPRINT(20),
    DATA(36),
    PARITY(52),
    CHECKSUMS(100);

    private final int offset;

    Part(int offset) {
      this.offset = offset;
    }
  }

  private Header(Layout layout, byte[] bytes) {
    this.layout = layout;
    this.bytes = bytes;
  }

  static Header of(Layout layout, Map<Part, byte[]> digests, Checksums checksums) {
    byte[] bytes = new byte[BYTES];
    ByteBuffer out = view(bytes).put(COOKIE);
    digests.forEach((part, digest) -> out.put(part.offset, digest));
    out.putLong(DATA_SECTORS, layout.data())
        .putInt(DATA_ROWS, layout.dataRows())
        .putInt(ROOTS, layout.roots());
    out.putInt(CREATOR_VERSION, CREATOR)
        .putInt(NEEDED_VERSION, NEEDED)
        .putInt(FINGERPRINT_PLACE, FINGERPRINT_SECTOR);
    out.putInt(BYTES_IN_LAST_SECTOR, Layout.SECTOR)
        .putLong(ADDED_SECTORS, layout.sectors() - layout.data());
    out.position(Layout.SECTOR);
    for (long sector = layout.firstBlock(); sector < layout.data(); sector += layout.blocks()) {
      out.putInt(checksums.of(sector).orElseThrow());
    }
    out.putInt(OWN_CRC, ownCrc(bytes));
    return new Header(layout, bytes);
  }

  /** Empty unless these bytes are a sound header, and it belongs at that sector. */
  static Optional<Header> parse(byte[] bytes, long sector) {
    ByteBuffer in = view(bytes);
    long data = in.getLong(DATA_SECTORS);
    int roots = in.getInt(ROOTS);
    if (!Arrays.equals(bytes, 0, COOKIE.length, COOKIE, 0, COOKIE.length)
        || in.getInt(OWN_CRC) != ownCrc(bytes)
        || data <= FINGERPRINT_SECTOR
        || data > Layout.MOST_DATA
        || roots < Layout.FEWEST_ROOTS
        || roots > Layout.MOST_ROOTS) {
      return Optional.empty();
    }
    // To fill a disc, dvdisaster fixes the period first, and may then give up some roots.
    Layout usual = Layout.of(data, roots);
    Layout wider = new Layout(data, roots, 2 * usual.period());
    Layout layout =
        wider.sectors() - data == in.getLong(ADDED_SECTORS) && wider.sectors() != usual.sectors()
            ? wider
            : usual;
    return layout.headers().contains(sector)
        ? Optional.of(new Header(layout, bytes))
        : Optional.empty();
  }

  static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("MD5");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has MD5", e);
    }
  }

  Layout layout() {
    return layout;
  }

  byte[] bytes() {
    return bytes.clone();
  }

  boolean matches(Part part, byte[] digest) {
    return Arrays.equals(bytes, part.offset, part.offset + DIGEST_BYTES, digest, 0, digest.length);
  }

  /** Of a data sector in the layout's first block. */
  int checksum(long sector) {
    return view(bytes).getInt(Layout.SECTOR + (int) (sector / layout.blocks()) * Integer.BYTES);
  }

  private static int ownCrc(byte[] bytes) {
    byte[] blanked = bytes.clone();
    view(blanked).putInt(OWN_CRC, Checksums.FILLER);
    return Checksums.crc(blanked, 0, BYTES);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
