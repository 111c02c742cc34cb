package weft.sccs;

import java.io.IOException;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Delta;
import weft.sccs.format.DeltaTable;
import weft.sccs.weave.Weave;

/**
 * Finds where an included or excluded delta meets other changes to the same lines.
 *
 * <p>Each list is a three-way merge, of which the weave holds all sides: the revision asked for,
 * the part of it that the listed deltas knew, and that part with them forced in or out.
 */
public final class Conflicts {
  private static final long RESULT = 1;
  private static final long OURS = 2;
  private static final long COMMON = 4;
  private static final long THEIRS = 8;
  private static final long SIDES = OURS | COMMON | THEIRS;

  /** Lines of the retrieved text, from 1. If none is left there, {@code last} is below first. */
  public record Range(long first, long last) {}

  private Conflicts() {}

  public static List<Range> in(Selection selection) throws IOException {
    if (selection.included().isEmpty() && selection.excluded().isEmpty()) {
      return List.of();
    }
    Set<Range> found =
        new TreeSet<>(Comparator.comparingLong(Range::first).thenComparingLong(Range::last));
    if (!selection.included().isEmpty()) {
      scan(selection.file(), sides(selection, true), found);
    }
    if (!selection.excluded().isEmpty()) {
      scan(selection.file(), sides(selection, false), found);
    }
    return List.copyOf(found);
  }

  private static long[] sides(Selection selection, boolean including) {
    DeltaTable table = selection.table();
    long[] ours = table.applied(List.of(selection.base()));
    List<Delta> forced =
        (including ? selection.included() : selection.excluded())
            .stream()
                .filter(delta -> (ours[table.rank(delta.serial())] == 0) == including)
                .toList();
    BitSet known = new BitSet();
    // What followed the oldest excluded delta may lean on it.
    List<Delta> witnesses = including || forced.isEmpty() ? forced : forced.subList(0, 1);
    for (int from = 0; from < witnesses.size(); from += Long.SIZE) {
      long[] theirs =
          table.applied(witnesses.subList(from, Math.min(from + Long.SIZE, witnesses.size())));
      IntStream.range(0, theirs.length).filter(rank -> theirs[rank] != 0).forEach(known::set);
    }
    long[] sides = selection.applied().clone();
    for (int rank = 0; rank < sides.length; rank++) {
      if (ours[rank] != 0) {
        sides[rank] |= known.get(rank) ? SIDES : OURS;
      }
    }
    for (Delta delta : forced) {
      int rank = table.rank(delta.serial());
      sides[rank] = (sides[rank] & RESULT) | (including ? THEIRS : OURS | COMMON);
    }
    return sides;
  }

  private static void scan(SFile file, long[] sides, Set<Range> found) throws IOException {
    long lines = 0;
    long settled = 0;
    boolean weChanged = false;
    boolean theyChanged = false;
    try (Weave weave = file.openWeave()) {
      while (weave.next()) {
        long holders = weave.isText() ? weave.holders(sides) : 0;
        boolean agreed = (holders & SIDES) == SIDES;
        if (agreed && weChanged && theyChanged) {
          found.add(new Range(settled + 1, lines));
        }
        if ((holders & RESULT) != 0) {
          lines += Bytes.countNewlines(weave.bytes(), weave.rawStart(), weave.rawEnd());
        }
        boolean common = (holders & COMMON) != 0;
        weChanged = !agreed && (weChanged || common != ((holders & OURS) != 0));
        theyChanged = !agreed && (theyChanged || common != ((holders & THEIRS) != 0));
        settled = agreed ? lines : settled;
      }
    }
    if (weChanged && theyChanged) {
      found.add(new Range(settled + 1, lines));
    }
  }
}
