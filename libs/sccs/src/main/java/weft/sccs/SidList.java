package weft.sccs;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import weft.sccs.format.Delta;
import weft.sccs.format.DeltaTable;
import weft.sccs.format.SccsException;

/** The deltas that an option such as {@code -i1.2,1.4-1.6} names. */
public final class SidList {
  private SidList() {}

  /** By ascending serial. A range runs from a delta to one that descends from it. */
  public static List<Delta> resolve(String list, SFile file) throws SccsException {
    if (list.isEmpty()) {
      return List.of();
    }
    DeltaTable table = file.header().table();
    Set<Delta> named = new TreeSet<>(Comparator.comparingInt(Delta::serial));
    for (String range : list.split(",", -1)) {
      int dash = range.indexOf('-');
      Delta first = find(dash < 0 ? range : range.substring(0, dash), file);
      Delta at = dash < 0 ? first : find(range.substring(dash + 1), file);
      while (at.serial() > first.serial() && at.predecessor() != 0) {
        named.add(at);
        at = table.delta(table.rank(at.predecessor()));
      }
      if (!at.equals(first)) {
        throw new SccsException("ge4", "in " + range + ", the first is no ancestor of the second");
      }
      named.add(first);
    }
    return named.stream().filter(delta -> !delta.removed()).toList();
  }

  private static Delta find(String sid, SFile file) throws SccsException {
    return SidSpec.parse(sid.strip())
        .select(file)
        .orElseThrow(() -> new SccsException("ge3", "it has no delta " + sid));
  }
}
