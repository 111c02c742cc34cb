package weft.sccs.weave;

/** The insert and delete blocks that are open at a point of the weave, by their delta's rank. */
public final class Blocks {
  private final RankSet inserts;
  private final RankSet deletes;

  /** Negative for a delete block. */
  private final int[] depthAtStart;

  private int depth;
  private boolean overlapped;

  public Blocks(int deltas) {
    inserts = new RankSet(deltas);
    deletes = new RankSet(deltas);
    depthAtStart = new int[deltas];
  }

  boolean isOpen(int rank) {
    return depthAtStart[rank] != 0;
  }

  public void open(int rank, boolean insert) {
    (insert ? inserts : deletes).add(rank);
    depth++;
    depthAtStart[rank] = insert ? depth : -depth;
  }

  public void close(int rank) {
    (depthAtStart[rank] > 0 ? inserts : deletes).remove(rank);
    overlapped |= Math.abs(depthAtStart[rank]) != depth--;
    depthAtStart[rank] = 0;
  }

  /** The delta that inserted the text here, which is the newest open insert; or -1. */
  public int owner() {
    return inserts.highest;
  }

  /** Any open block, or -1. */
  int anyOpen() {
    return Math.max(inserts.highest, deletes.highest);
  }

  boolean overlapped() {
    return overlapped;
  }

  /** The revisions that hold the text here: they apply its owner, and no later delete of it. */
  public long holders(long[] applied) {
    int owner = owner();
    long holders = applied[owner];
    for (int rank = deletes.highest; rank > owner && holders != 0; rank = deletes.below(rank)) {
      holders &= ~applied[rank];
    }
    return holders;
  }

  /** Ranks in a list that is linked downward, since blocks mostly open and close at its head. */
  private static final class RankSet {
    private final long[] members;
    private final int[] lower;
    private int highest = -1;

    RankSet(int deltas) {
      members = new long[(deltas >>> 6) + 1];
      lower = new int[deltas];
    }

    int below(int rank) {
      return lower[rank];
    }

    void add(int rank) {
      members[rank >>> 6] |= 1L << rank;
      if (rank > highest) {
        lower[rank] = highest;
        highest = rank;
      } else {
        int higher = above(rank);
        lower[rank] = lower[higher];
        lower[higher] = rank;
      }
    }

    void remove(int rank) {
      members[rank >>> 6] &= ~(1L << rank);
      if (rank == highest) {
        highest = lower[rank];
      } else {
        lower[above(rank)] = lower[rank];
      }
    }

    /** There must be one. */
    private int above(int rank) {
      int index = rank >>> 6;
      long word = members[index] & (-2L << rank);
      while (word == 0) {
        word = members[++index];
      }
      return index * Long.SIZE + Long.numberOfTrailingZeros(word);
    }
  }
}
