package weft.sccs;

import java.util.BitSet;

/** The insert and delete blocks that are open at a point of the weave, by their delta's rank. */
final class Blocks {
  private final BitSet inserts = new BitSet();
  private final BitSet deletes = new BitSet();
  private final int[] depthAtStart;
  private int depth;
  private boolean overlapped;

  Blocks(int deltas) {
    depthAtStart = new int[deltas];
  }

  boolean isOpen(int rank) {
    return depthAtStart[rank] != 0;
  }

  void open(int rank, boolean insert) {
    (insert ? inserts : deletes).set(rank);
    depthAtStart[rank] = ++depth;
  }

  void close(int rank) {
    (inserts.get(rank) ? inserts : deletes).clear(rank);
    overlapped |= depthAtStart[rank] != depth--;
    depthAtStart[rank] = 0;
  }

  /** The delta that inserted the text here, which is the newest open insert; or -1. */
  int owner() {
    return inserts.length() - 1;
  }

  /** Any open block, or -1. */
  int anyOpen() {
    return Math.max(inserts.length(), deletes.length()) - 1;
  }

  boolean overlapped() {
    return overlapped;
  }

  /** The revisions that hold the text here: they apply its owner, and no later delete of it. */
  long holders(long[] applied) {
    int owner = owner();
    long holders = applied[owner];
    for (int rank = deletes.nextSetBit(owner);
        rank >= 0 && holders != 0;
        rank = deletes.nextSetBit(rank + 1)) {
      holders &= ~applied[rank];
    }
    return holders;
  }
}
