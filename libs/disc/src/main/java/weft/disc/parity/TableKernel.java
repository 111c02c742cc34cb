package weft.disc.parity;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;

/**
 * Multiplies sectors by exclusive or alone, which runs at the full width of any processor.
 *
 * <p>A factor is four digits of two bits. For two rows a and b, a table holds the sixteen sums of a
 * digit times a and a digit times b. Each result has a plane for each digit's place, which gathers
 * entries of the tables, and Horner's rule joins the planes at the end.
 */
class TableKernel implements Kernel {
  private static final int WORDS = Layout.SECTOR / Long.BYTES;
  private static final int PLANES = 4;
  private static final int TABLES = 4;
  private static final int ENTRIES = 16;
  private static final long TOP_BITS = 0x8080_8080_8080_8080L;
  private static final long REMAINDERS = 0x0101_0101_0101_0101L * Field.times(0x80, 2);

  /** Each thread's rows stay in its core's cache. */
  private static final ThreadLocal<Room> ROOM = ThreadLocal.withInitial(Room::new);

  private static final class Room {
    final long[][][] tables = new long[TABLES][ENTRIES][WORDS];
    long[][] planes = {};
  }

  @Override
  public final void addProducts(byte[][] factors, byte[][] from, byte[][] to) {
    if (from.length == 0 || from[0].length != Layout.SECTOR) {
      SCALAR.addProducts(factors, from, to);
      return;
    }
    Room room = ROOM.get();
    if (room.planes.length < PLANES * to.length) {
      room.planes = new long[PLANES * to.length][WORDS];
    }
    for (int i = 0; i < PLANES * to.length; i++) {
      Arrays.fill(room.planes[i], 0);
    }
    // The last rows may not fill the tables. Whatever else those hold then has factors of zero.
    byte[][] padded = Arrays.copyOf(factors, from.length + 2 * TABLES);
    Arrays.fill(padded, from.length, padded.length, new byte[to.length]);
    for (int first = 0; first < from.length; first += 2 * TABLES) {
      for (int row = first; row < Math.min(from.length, first + 2 * TABLES); row += 2) {
        fill(room.tables[(row - first) / 2], from[row], from[Math.min(row + 1, from.length - 1)]);
      }
      for (int j = 0; j < to.length; j++) {
        gather(room, padded, first, j);
      }
    }
    for (int j = 0; j < to.length; j++) {
      join(room.planes, PLANES * j, to[j]);
    }
  }

  private static void fill(long[][] table, byte[] a, byte[] b) {
    words(a).get(table[1]);
    words(b).get(table[4]);
    twice(table[1], table[2]);
    twice(table[4], table[8]);
    for (int entry = 3; entry < ENTRIES; entry++) {
      int lowest = Integer.lowestOneBit(entry);
      if (lowest != entry) {
        sum(table[lowest], table[entry - lowest], table[entry]);
      }
    }
  }

  private void gather(Room room, byte[][] factors, int first, int j) {
    long[][][] tables = room.tables;
    for (int plane = 0; plane < PLANES; plane++) {
      addFour(
          tables[0][entry(factors, first, j, plane)],
          tables[1][entry(factors, first + 2, j, plane)],
          tables[2][entry(factors, first + 4, j, plane)],
          tables[3][entry(factors, first + 6, j, plane)],
          room.planes[PLANES * j + plane]);
    }
  }

  private static int entry(byte[][] factors, int row, int j, int plane) {
    int shift = 2 * plane;
    return ((factors[row][j] >> shift) & 3) | (((factors[row + 1][j] >> shift) & 3) << 2);
  }

  private static void join(long[][] planes, int first, byte[] to) {
    long[] result = planes[first + PLANES - 1];
    for (int plane = PLANES - 2; plane >= 0; plane--) {
      twice(result, result);
      twice(result, result);
      sum(result, planes[first + plane], result);
    }
    words(to).get(planes[first]);
    sum(result, planes[first], result);
    words(to).put(result);
  }

  /** The loop that takes most of the time. */
  void addFour(long[] a, long[] b, long[] c, long[] d, long[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] ^= a[i] ^ b[i] ^ c[i] ^ d[i];
    }
  }

  private static void sum(long[] a, long[] b, long[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] = a[i] ^ b[i];
    }
  }

  /** Of each of a word's eight bytes. */
  private static void twice(long[] from, long[] to) {
    for (int i = 0; i < to.length; i++) {
      long top = from[i] & TOP_BITS;
      to[i] = ((from[i] ^ top) << 1) ^ (((top - (top >>> 7)) | top) & REMAINDERS);
    }
  }

  private static LongBuffer words(byte[] row) {
    return ByteBuffer.wrap(row).order(ByteOrder.nativeOrder()).asLongBuffer();
  }
}
