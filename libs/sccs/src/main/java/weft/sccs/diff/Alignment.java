package weft.sccs.diff;

import java.util.Arrays;
import java.util.BitSet;

/**
 * A common subsequence of two lists of line hashes, found in near-linear time.
 *
 * <p>Lines that only one side has are set aside first. If the rest differ by few edits, the result
 * is the longest possible. Otherwise lines that occur once on each side anchor it, as in patience
 * diff, and a search of bounded cost fills the gaps.
 */
public final class Alignment {
  private final BitSet keptOld = new BitSet();
  private final BitSet keptNew = new BitSet();

  private Alignment() {}

  public static Alignment of(long[] a, long[] b) {
    Alignment alignment = new Alignment();
    int from = Arrays.mismatch(a, b);
    from = from < 0 ? a.length : from;
    int toA = a.length;
    int toB = b.length;
    while (toA > from && toB > from && a[toA - 1] == b[toB - 1]) {
      toA--;
      toB--;
    }
    alignment.keptOld.set(0, from);
    alignment.keptNew.set(0, from);
    alignment.keptOld.set(toA, a.length);
    alignment.keptNew.set(toB, b.length);
    if (toA > from && toB > from) {
      Ids ids = new Ids(toA - from + toB - from);
      alignment.alignMiddle(ids.of(a, from, toA), ids.of(b, from, toB), ids.count, from);
    }
    return alignment;
  }

  public boolean keepsOld(int line) {
    return keptOld.get(line);
  }

  public boolean keepsNew(int line) {
    return keptNew.get(line);
  }

  private void alignMiddle(int[] idsA, int[] idsB, int idCount, int offset) {
    int[] inA = occurrences(idsA, idCount);
    int[] inB = occurrences(idsB, idCount);
    int[] linesA = shared(idsA, inB);
    int[] linesB = shared(idsB, inA);
    int[] a = select(idsA, linesA);
    int[] b = select(idsB, linesB);
    Myers myers =
        new Myers(
            a,
            b,
            (i, j) -> {
              keptOld.set(offset + linesA[i]);
              keptNew.set(offset + linesB[j]);
            });
    if (myers.alignIfClose()) {
      return;
    }
    int[] uniqueInB = new int[idCount];
    for (int j = 0; j < b.length; j++) {
      uniqueInB[b[j]] = inA[b[j]] == 1 && inB[b[j]] == 1 ? j : -1;
    }
    int[] partner = select(uniqueInB, a);
    int i = 0;
    int j = 0;
    for (int anchor : longestRisingRun(partner)) {
      myers.align(i, anchor, j, partner[anchor]);
      i = anchor + 1;
      j = partner[anchor] + 1;
      myers.align(anchor, i, j - 1, j);
    }
    myers.align(i, a.length, j, b.length);
  }

  private static int[] occurrences(int[] ids, int idCount) {
    int[] counts = new int[idCount];
    for (int id : ids) {
      counts[id]++;
    }
    return counts;
  }

  private static int[] shared(int[] ids, int[] inOther) {
    int[] lines = new int[ids.length];
    int count = 0;
    for (int line = 0; line < ids.length; line++) {
      if (inOther[ids[line]] > 0) {
        lines[count++] = line;
      }
    }
    return Arrays.copyOf(lines, count);
  }

  private static int[] select(int[] values, int[] indexes) {
    int[] selected = new int[indexes.length];
    for (int at = 0; at < indexes.length; at++) {
      selected[at] = values[indexes[at]];
    }
    return selected;
  }

  /** The indexes of a longest increasing subsequence of the values that are not negative. */
  private static int[] longestRisingRun(int[] values) {
    int[] endValues = new int[values.length];
    int[] endIndexes = new int[values.length];
    int[] previous = new int[values.length];
    int length = 0;
    for (int at = 0; at < values.length; at++) {
      if (values[at] >= 0) {
        int place = -Arrays.binarySearch(endValues, 0, length, values[at]) - 1;
        endValues[place] = values[at];
        endIndexes[place] = at;
        previous[at] = place == 0 ? -1 : endIndexes[place - 1];
        length = Math.max(length, place + 1);
      }
    }
    int[] run = new int[length];
    for (int place = length - 1; place >= 0; place--) {
      run[place] = place == length - 1 ? endIndexes[place] : previous[run[place + 1]];
    }
    return run;
  }

  /** Numbers distinct hashes from 0. */
  private static final class Ids {
    private final long[] hashes;
    private final int[] slots;
    private int count;

    Ids(int capacity) {
      hashes = new long[capacity];
      slots = new int[Integer.highestOneBit(capacity) * 4];
    }

    int[] of(long[] lines, int from, int to) {
      int[] ids = new int[to - from];
      int mask = slots.length - 1;
      for (int at = from; at < to; at++) {
        int slot = (int) lines[at] & mask;
        while (slots[slot] != 0 && hashes[slots[slot] - 1] != lines[at]) {
          slot = (slot + 1) & mask;
        }
        if (slots[slot] == 0) {
          hashes[count++] = lines[at];
          slots[slot] = count;
        }
        ids[at - from] = slots[slot] - 1;
      }
      return ids;
    }
  }
}
