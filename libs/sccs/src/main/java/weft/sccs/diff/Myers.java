package weft.sccs.diff;

/**
 * Myers's greedy search for a shortest edit script, cut into rounds of bounded cost.
 *
 * <p>A round that runs out of edits keeps the path that got furthest, and the next starts there. So
 * the time is at most the length times {@link #ROUND}, whatever the input.
 */
final class Myers {
  private static final int ROUND = 128;

  /** The first try may cost more, since it is made only once. */
  private static final int FIRST_TRY = 1024;

  /** Is told each pair of lines that match, in no particular order. */
  @FunctionalInterface
  interface Matches {
    void add(int i, int j);
  }

  private final int[] a;
  private final int[] b;
  private final Matches matches;

  // reach[d][n]: lines of a passed after d edits, n of them deletions; -1 if that is impossible.
  private final int[][] reach = new int[FIRST_TRY + 1][];

  private int fromA;
  private int fromB;
  private int lengthA;
  private int lengthB;

  Myers(int[] a, int[] b, Matches matches) {
    this.a = a;
    this.b = b;
    this.matches = matches;
  }

  /** Aligns everything if few edits do it, and otherwise nothing. */
  boolean alignIfClose() {
    select(0, a.length, 0, b.length);
    return round(FIRST_TRY, false);
  }

  void align(int startA, int endA, int startB, int endB) {
    select(startA, endA, startB, endB);
    while (lengthA > 0 && lengthB > 0) {
      round(ROUND, true);
    }
  }

  private void select(int startA, int endA, int startB, int endB) {
    fromA = startA;
    fromB = startB;
    lengthA = endA - startA;
    lengthB = endB - startB;
  }

  private boolean round(int maxEdits, boolean keepPartial) {
    int furthest = -1;
    int bestEdits = 0;
    int bestDeletions = 0;
    for (int edits = 0; edits <= maxEdits; edits++) {
      if (reach[edits] == null) {
        reach[edits] = new int[edits + 1];
      }
      for (int deletions = 0; deletions <= edits; deletions++) {
        int x =
            edits == 0 ? 0 : Math.max(byDeleting(edits, deletions), byInserting(edits, deletions));
        int y = x + edits - 2 * deletions;
        while (x >= 0 && x < lengthA && y < lengthB && a[fromA + x] == b[fromB + y]) {
          x++;
          y++;
        }
        reach[edits][deletions] = x;
        if (x == lengthA && y == lengthB) {
          keep(edits, deletions);
          return true;
        }
        if (x >= 0 && x + y > furthest) {
          furthest = x + y;
          bestEdits = edits;
          bestDeletions = deletions;
        }
      }
    }
    if (keepPartial) {
      keep(bestEdits, bestDeletions);
    }
    return false;
  }

  private int byDeleting(int edits, int deletions) {
    int x = deletions == 0 ? -1 : reach[edits - 1][deletions - 1];
    return x < 0 || x == lengthA ? -1 : x + 1;
  }

  private int byInserting(int edits, int deletions) {
    int x = deletions == edits ? -1 : reach[edits - 1][deletions];
    return x < 0 || x + edits - 2 * deletions > lengthB ? -1 : x;
  }

  /** Reports the matches on the path to a point, and moves the start of the search there. */
  private void keep(int lastEdits, int lastDeletions) {
    int deletions = lastDeletions;
    for (int edits = lastEdits; edits >= 0; edits--) {
      int deleting = edits == 0 ? 0 : byDeleting(edits, deletions);
      int inserting = edits == 0 ? 0 : byInserting(edits, deletions);
      for (int x = Math.max(deleting, inserting); x < reach[edits][deletions]; x++) {
        matches.add(fromA + x, fromB + x + edits - 2 * deletions);
      }
      if (deleting > inserting) {
        deletions--;
      }
    }
    int x = reach[lastEdits][lastDeletions];
    int y = x + lastEdits - 2 * lastDeletions;
    select(fromA + x, fromA + lengthA, fromB + y, fromB + lengthB);
  }
}
