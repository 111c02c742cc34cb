package weft.sccs.comb;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.SidSpec;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;

/** Chooses the revisions that stay. */
public final class KeptRevisions {
  private KeptRevisions() {}

  /** The end of the trunk and of each branch, and whatever else no revision was made from. */
  public static List<Delta> leaves(SFile file) {
    List<Delta> revisions = file.revisions();
    Set<Integer> parents = new HashSet<>();
    Map<Sid, Delta> ends = new HashMap<>();
    for (Delta delta : revisions) {
      parents.add(delta.predecessor());
      Sid sid = delta.sid();
      Sid line = sid.isTrunk() ? Sid.FIRST : new Sid(sid.release(), sid.level(), sid.branch(), 1);
      ends.merge(line, delta, (a, b) -> a.sid().compareTo(b.sid()) > 0 ? a : b);
    }
    List<Delta> leaves = new ArrayList<>(ends.values());
    revisions.stream().filter(delta -> !parents.contains(delta.serial())).forEach(leaves::add);
    return leaves;
  }

  /** That revision and all that were made after it. */
  public static List<Delta> since(SFile file, String sid) throws SccsException {
    int oldest = find(file, sid).serial();
    return file.revisions().stream().filter(delta -> delta.serial() >= oldest).toList();
  }

  /** A list such as {@code 1.2,1.5-1.8}. A range runs along the trunk or along one branch. */
  public static List<Delta> listed(SFile file, String list) throws SccsException {
    List<Delta> chosen = new ArrayList<>();
    for (String item : list.split(",", -1)) {
      String[] ends = item.strip().split("-", 2);
      Delta first = find(file, ends[0]);
      if (ends.length == 1) {
        chosen.add(first);
        continue;
      }
      Sid from = first.sid();
      Sid to = find(file, ends[1]).sid();
      if (from.compareTo(to) > 0 || !onOneLine(from, to)) {
        throw new SccsException("cb2", item + " does not run up the trunk or up one branch");
      }
      file.revisions().stream()
          .filter(
              it ->
                  onOneLine(from, it.sid())
                      && it.sid().compareTo(from) >= 0
                      && it.sid().compareTo(to) <= 0)
          .forEach(chosen::add);
    }
    return chosen;
  }

  private static boolean onOneLine(Sid a, Sid b) {
    return a.branch() == b.branch()
        && (a.isTrunk() || (a.release() == b.release() && a.level() == b.level()));
  }

  private static Delta find(SFile file, String sid) throws SccsException {
    return SidSpec.parse(sid)
        .select(file)
        .orElseThrow(() -> new SccsException("pr2", "the SID " + sid + " does not exist"));
  }

  /**
   * Adds what the history needs to go on working, and sorts by serial: the revision that the d flag
   * names, the trunk revision that each branch is named after, and each fork.
   */
  static List<Delta> withSupport(SFile file, List<Delta> chosen) {
    List<Delta> wanted = new ArrayList<>(chosen);
    byDefault(file).ifPresent(wanted::add);
    Set<Integer> kept = new HashSet<>();
    for (Delta delta : wanted) {
      kept.add(delta.serial());
      file.revision(new Sid(delta.sid().release(), delta.sid().level(), 0, 0))
          .ifPresent(root -> kept.add(root.serial()));
    }
    Map<Integer, Integer> keptLines = new HashMap<>();
    for (Delta delta : bySerial(file).reversed()) {
      int lines = keptLines.getOrDefault(delta.serial(), 0);
      if (lines > 1) {
        kept.add(delta.serial());
      }
      if (lines > 0 || kept.contains(delta.serial())) {
        keptLines.merge(delta.predecessor(), 1, Integer::sum);
      }
    }
    return file.revisions().stream().filter(delta -> kept.contains(delta.serial())).toList();
  }

  /** One delta for each serial, ascending. Where a serial was used again, the live one. */
  static List<Delta> bySerial(SFile file) {
    Map<Integer, Delta> deltas = new HashMap<>();
    file.deltas().forEach(delta -> deltas.put(delta.serial(), delta));
    file.liveDeltas().forEach(delta -> deltas.put(delta.serial(), delta));
    return deltas.values().stream().sorted(Comparator.comparingInt(Delta::serial)).toList();
  }

  private static Optional<Delta> byDefault(SFile file) {
    try {
      return SidSpec.parse(file.flags().getOrDefault('d', "").strip()).select(file);
    } catch (SccsException _) {
      // No flag, or one that get could not follow before either.
      return Optional.empty();
    }
  }
}
