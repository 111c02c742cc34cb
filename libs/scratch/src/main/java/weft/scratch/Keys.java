package weft.scratch;

import java.time.Instant;

/** Keys of several fields, which sort by the first field, then by the second, and so on. */
public final class Keys {
  private static final int BITS_PER_CHAR = 7;

  private Keys() {}

  /**
   * Numbers and instants sort by value, and anything else by its text. The key of some fields is a
   * prefix of every key that begins with the same fields.
   */
  public static String of(Object... fields) {
    StringBuilder key = new StringBuilder();
    for (Object field : fields) {
      switch (field) {
        case Number number -> append(key, number.longValue());
        case Instant time -> {
          append(key, time.getEpochSecond());
          append(key, time.getNano());
        }
        default -> key.append(field).append('\0');
      }
    }
    return key.toString();
  }

  /** The count of digits comes first, so that small numbers are short. */
  private static void append(StringBuilder key, long number) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(number < 0 ? ~number : number);
    int digits = Math.ceilDiv(bits, BITS_PER_CHAR);
    key.append((char) (number < 0 ? 'A' - 1 - digits : 'A' + digits));
    while (digits-- > 0) {
      key.append((char) ((number >> (digits * BITS_PER_CHAR)) & 0x7f));
    }
  }
}
