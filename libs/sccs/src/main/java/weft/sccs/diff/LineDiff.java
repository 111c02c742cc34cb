package weft.sccs.diff;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.ThreadLocalRandom;
import weft.sccs.bytes.Lines;

/**
 * Compares two streams of lines through a sliding window, at a cost of one bit for each line.
 *
 * <p>Lines are compared by a 64-bit hash, so whoever applies the result must check the lines that
 * it keeps. The seed is random, so no content can make that check fail twice.
 */
public final class LineDiff {
  public static final int WINDOW = 1 << 18;

  /** Deleted lines are numbered in the old text and inserted ones in the new, from 0. */
  public record Edits(BitSet deleted, BitSet inserted, int unchanged) {}

  private LineDiff() {}

  public static Edits between(InputStream oldText, InputStream newText, int window)
      throws IOException {
    long seed = ThreadLocalRandom.current().nextLong();
    Side before = new Side(oldText, window, seed);
    Side after = new Side(newText, window, seed);
    int unchanged = 0;
    while (true) {
      long[] a = before.fill();
      long[] b = after.fill();
      if (a.length == 0 && b.length == 0) {
        return new Edits(before.changed, after.changed, unchanged);
      }
      Alignment alignment = Alignment.of(a, b);
      int stopA = before.trusted();
      int stopB = after.trusted();
      int i = 0;
      int j = 0;
      while ((i < a.length || j < b.length) && i < stopA && j < stopB) {
        boolean delete = i < a.length && !alignment.keepsOld(i);
        boolean insert = j < b.length && !alignment.keepsNew(j);
        if (delete) {
          before.changed.set(before.passed + i++);
        }
        if (insert) {
          after.changed.set(after.passed + j++);
        }
        if (!delete && !insert) {
          i++;
          j++;
          unchanged++;
        }
      }
      before.pass(i);
      after.pass(j);
    }
  }

  private static final class Side {
    private final Lines lines;
    private final int window;
    private final long seed;
    private final BitSet changed = new BitSet();
    private long[] hashes = new long[256];
    private int count;
    private int passed;

    Side(InputStream text, int window, long seed) {
      this.lines = new Lines(text);
      this.window = window;
      this.seed = seed;
    }

    long[] fill() throws IOException {
      while (count < window && lines.hasMore()) {
        if (count == hashes.length) {
          hashes = Arrays.copyOf(hashes, 2 * count);
        }
        hashes[count++] = lines.hash(seed);
      }
      return Arrays.copyOf(hashes, count);
    }

    /** The end of a window may match lines that are not read yet, so it is compared again. */
    int trusted() throws IOException {
      return lines.hasMore() ? window - window / 4 : Integer.MAX_VALUE;
    }

    void pass(int lineCount) {
      count -= lineCount;
      passed += lineCount;
      System.arraycopy(hashes, lineCount, hashes, 0, count);
    }
  }
}
