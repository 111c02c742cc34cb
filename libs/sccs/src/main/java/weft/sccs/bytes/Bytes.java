package weft.sccs.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches and conversions on raw bytes. Searches test eight bytes at a time. */
public final class Bytes {
  /** The byte that starts a control line, shown as ^A. */
  public static final byte CONTROL = 1;

  public static final int BUFFER = 64 * 1024;
  public static final long ONES = 0x0101010101010101L;

  private static final long HIGH_BITS = 0x8080808080808080L;
  private static final int QUOTED_LENGTH = 60;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Bytes() {}

  public static long word(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  /** Where the next newline is, or {@code to}. */
  public static int findNewline(byte[] bytes, int from, int to) {
    return find('\n', bytes, from, to);
  }

  /** Where an ASCII character next is, or {@code to}. */
  public static int find(char wanted, byte[] bytes, int from, int to) {
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long word = word(bytes, at) ^ (wanted * ONES);
      long hits = (word - ONES) & ~word & HIGH_BITS;
      if (hits != 0) {
        return at + firstOf(hits);
      }
    }
    while (at < to && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  /** Where the next NUL or ^A is, or {@code to}. */
  public static int findNulOrControl(byte[] bytes, int from, int to) {
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long word = word(bytes, at);
      long hits = (word - 2 * ONES) & ~word & HIGH_BITS;
      if (hits != 0) {
        return at + firstOf(hits);
      }
    }
    while (at < to && (bytes[at] & ~1) != 0) {
      at++;
    }
    return at;
  }

  /** The first byte whose high bit is set. The quick compiler has no instruction for bit counts. */
  private static int firstOf(long hits) {
    return (int) ((((hits & -hits) >>> 7) * 0x0001020304050607L) >>> 56);
  }

  public static int countNewlines(byte[] bytes, int from, int to) {
    int count = 0;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long word = word(bytes, at) ^ ('\n' * ONES);
      long hits = ~(((word & ~HIGH_BITS) + ~HIGH_BITS) | word) & HIGH_BITS;
      count += (int) (((hits >>> 7) * ONES) >>> 56);
    }
    for (; at < to; at++) {
      count += bytes[at] == '\n' ? 1 : 0;
    }
    return count;
  }

  /** The value of a run of ASCII digits, or -1 if it is anything else or too large. */
  public static int number(String text, int from, int to) {
    long value = 0;
    for (int at = from; at < to; at++) {
      int digit = text.charAt(at) - '0';
      value = value * 10 + digit;
      if (digit < 0 || digit > 9 || value > Integer.MAX_VALUE) {
        return -1;
      }
    }
    return from < to ? (int) value : -1;
  }

  public static int number(String text) {
    return number(text, 0, text.length());
  }

  /** With zeros in front. {@link String#format} would add 10 ms to a command's start. */
  public static String padded(int number, int width) {
    String digits = Integer.toString(number);
    return "0".repeat(Math.max(0, width - digits.length())).concat(digits);
  }

  /** One char for each byte, so that nothing is lost. */
  public static String latin1(byte[] bytes, int from, int to) {
    return new String(bytes, from, to - from, ISO_8859_1);
  }

  /** The start of some text, made safe for a one-line message. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int at = 0; at < Math.min(text.length(), QUOTED_LENGTH); at++) {
      char c = text.charAt(at);
      if (c < ' ') {
        quoted.append('^').append((char) (c + '@'));
      } else {
        quoted.append(Character.isISOControl(c) ? '?' : c);
      }
    }
    return quoted.append(text.length() > QUOTED_LENGTH ? "...\"" : "\"").toString();
  }
}
