package weft.disc.iso;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.stream.Stream;

/** The numbers and limits that the ISO 9660 writer and reader share. */
public final class Iso {
  public static final int SECTOR = 2048;
  public static final int FIRST_DESCRIPTOR = 16;
  static final String MAGIC = "CD001";

  static final int MAX_NAME_BYTES = 255;

  /** Linux shows a longer name cut short. */
  public static final int MAX_MOUNTED_NAME_BYTES = 253;

  public static final int MAX_PATH_BYTES = 8192;
  public static final int MAX_FILES = 10_000_000;
  static final long MAX_BYTES_OF_ALL_PATHS = 2L << 30;

  /** More than any disc holds. */
  public static final long MAX_BYTES_OF_ALL_FILES = 120L << 30;

  /** A directory record has 32 bits for a size, so a larger file has several records. */
  static final long MAX_EXTENT_BYTES = 0xFFFF_F800L;

  static final int MORE_EXTENTS = 0x80;

  static final int MAX_TARGET_BYTES = 1000;

  /** With the longest name, it still fits into one continuation area. */
  static final int MAX_TARGET_ENTRY_BYTES = 1700;

  static final int TYPE_BITS = 0170000;
  public static final int DIRECTORY = 0040000;
  public static final int REGULAR = 0100000;
  public static final int SYMBOLIC_LINK = 0120000;

  /** A path table has 16 bits for a directory's number. */
  public static final int MAX_DIRECTORIES = 0xFFFF;

  private Iso() {}

  public static long sectorsFor(long bytes) {
    return Math.ceilDiv(bytes, SECTOR);
  }

  /** Whether a text can be one step of a path, and so cannot lead out of its directory. */
  public static boolean isName(String name) {
    for (int at = 0; at < name.length(); ) {
      int c = name.codePointAt(at);
      if (c == '/' || c == 0 || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
        return false;
      }
      at += Character.charCount(c);
    }
    return !name.isEmpty()
        && !name.equals(".")
        && !name.equals("..")
        && name.getBytes(UTF_8).length <= MAX_NAME_BYTES;
  }

  /** Whether the path has a name that a disc can hold, and that Linux would show cut short. */
  public static boolean isCutWhenMounted(String path) {
    return path.length() > MAX_MOUNTED_NAME_BYTES / 3
        && Stream.of(path.split("/", -1))
            .anyMatch(name -> name.getBytes(UTF_8).length > MAX_MOUNTED_NAME_BYTES && isName(name));
  }

  /** Appends 32 bits, little-endian and then big-endian. */
  public static void putBoth32(ByteBuffer out, long value) {
    out.putInt(Integer.reverseBytes((int) value)).putInt((int) value);
  }

  static void putBoth16(ByteBuffer out, int value) {
    out.putShort(Short.reverseBytes((short) value)).putShort((short) value);
  }

  /** Reads a number in both byte orders. The second copy shows damage to either. */
  static long both32(ByteBuffer in, int at) throws Unreadable {
    if (at + 8 > in.limit() || Integer.reverseBytes(in.getInt(at)) != in.getInt(at + 4)) {
      throw new Unreadable("a directory entry is damaged");
    }
    return Integer.toUnsignedLong(in.getInt(at + 4));
  }
}
