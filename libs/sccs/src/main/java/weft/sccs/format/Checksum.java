package weft.sccs.format;

import weft.sccs.bytes.Bytes;

/** The 16-bit sum of all bytes after an s-file's first line, in both of its conventions. */
public final class Checksum {
  private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
  private static final long SUM_OF_LANES = 0x0001000100010001L;

  // Both may overflow: only the low 16 bits count.
  private int sum;
  private int highBytes;

  public void add(byte[] bytes, int from, int to) {
    int at = from;
    while (at <= to - Long.BYTES) {
      // The total of 31 words fits a 16-bit lane, and their count of high bits fits a byte.
      int stop = Math.min(to - Long.BYTES, at + 30 * Long.BYTES);
      long lanes = 0;
      long high = 0;
      for (; at <= stop; at += Long.BYTES) {
        long word = Bytes.word(bytes, at);
        lanes += (word & EVEN_BYTES) + ((word >>> 8) & EVEN_BYTES);
        high += (word >>> 7) & Bytes.ONES;
      }
      sum += (int) ((lanes * SUM_OF_LANES) >>> 48);
      highBytes += (int) ((high * Bytes.ONES) >>> 56);
    }
    for (; at < to; at++) {
      sum += bytes[at] & 0xFF;
      highBytes += bytes[at] >>> 31;
    }
  }

  public Checksum copy() {
    Checksum copy = new Checksum();
    copy.sum = sum;
    copy.highBytes = highBytes;
    return copy;
  }

  public int signed() {
    return (sum - 256 * highBytes) & 0xFFFF;
  }

  public int unsigned() {
    return sum & 0xFFFF;
  }
}
