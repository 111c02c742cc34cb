package weft.scsi.reading;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The state of each byte of an image, from 0 up to {@link #size}, in the terms of GNU ddrescue. */
final class RescueMap {
  static final char UNTRIED = '?';
  static final char BAD = '-';
  static final char FINISHED = '+';

  /** By where each starts. Neighbours differ. */
  private final NavigableMap<Long, Character> states = new TreeMap<>();

  private long size;

  record Block(long start, long end, char state) {}

  long size() {
    return size;
  }

  /** New bytes are untried. */
  void growTo(long end) {
    if (end > size) {
      if (states.isEmpty() || states.lastEntry().getValue() != UNTRIED) {
        states.put(size, UNTRIED);
      }
      size = end;
    }
  }

  void cutTo(long end) {
    states.tailMap(end, true).clear();
    size = Math.min(size, end);
  }

  void mark(long start, long end, char state) {
    if (start == end) {
      return;
    }
    growTo(end);
    char after = stateAt(end);
    states.subMap(start, true, end, true).clear();
    if (start == 0 || stateAt(start) != state) {
      states.put(start, state);
    }
    if (end < size && after != state) {
      states.put(end, after);
    }
  }

  /** Those between two positions, cut to fit. */
  List<Block> blocks(long from, long to) {
    List<Block> blocks = new ArrayList<>();
    for (long start = from; start < Math.min(to, size); start = blocks.getLast().end()) {
      blocks.add(
          new Block(
              start,
              Math.min(to, requireNonNullElse(states.higherKey(start), size)),
              stateAt(start)));
    }
    return blocks;
  }

  List<Block> blocks() {
    return blocks(0, size);
  }

  /** Where the last finished block ends. */
  long finishedEnd() {
    return blocks().stream()
        .filter(block -> block.state() == FINISHED)
        .mapToLong(Block::end)
        .max()
        .orElse(0);
  }

  boolean isFinished(long from, long to) {
    return blocks(from, to).stream().allMatch(block -> block.state() == FINISHED);
  }

  private char stateAt(long position) {
    return requireNonNull(states.floorEntry(position)).getValue();
  }
}
