package weft.chunks;

import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Finds the stored chunks that new bytes resemble, by a sample of the 32-byte strings in them. The
 * sample depends on the strings alone, so it finds them wherever they have moved.
 */
final class Resemblance {
  private static final int USUAL_GAP_BITS = 8;
  private static final int MOST_TABLE_BITS = 21;

  private final int gapBits;

  /**
   * A string's hash in the upper half, and its chunk's number from 1 in the lower. A later one
   * wins.
   */
  private final long[] table;

  /** For chunks of about that many bytes in all. */
  Resemblance(long bytes) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(Math.max(bytes, Chunker.LARGE));
    gapBits = Math.max(USUAL_GAP_BITS, bits + 1 - MOST_TABLE_BITS);
    table = new long[1 << (bits + 1 - gapBits)];
  }

  void add(int number, byte[] chunk, int size) {
    sample(
        chunk,
        size,
        hash -> table[hash & (table.length - 1)] = (long) hash << Integer.SIZE | (number + 1));
  }

  /** Counts, by their numbers, the strings that this shares with each chunk. */
  void vote(byte[] chunk, int size, Map<Integer, Integer> votes) {
    sample(
        chunk,
        size,
        hash -> {
          long entry = table[hash & (table.length - 1)];
          if (entry != 0 && (int) (entry >>> Integer.SIZE) == hash) {
            votes.merge((int) entry - 1, 1, Integer::sum);
          }
        });
  }

  private void sample(byte[] bytes, int size, IntConsumer taker) {
    long hash = 0;
    for (int at = 0; at < size; at++) {
      hash = (hash << 2) + Chunker.GEAR[bytes[at] & 0xFF];
      if (hash >>> (Long.SIZE - gapBits) == 0) {
        taker.accept(Long.hashCode(hash));
      }
    }
  }
}
