package weft.sccs.comb;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.format.Delta;

/**
 * The order in which kept revisions are checked in again. No classic command can give a delta any
 * SID it likes, so they go into a scratch history under the SIDs that {@code get -e} hands out.
 */
final class CombPlan {
  /**
   * One check-in, which gets the next serial.
   *
   * @param parent a serial of the scratch history, or 0
   * @param scratchSid what {@code get -e} of the parent will call it
   */
  record Step(Delta delta, int parent, Sid scratchSid) {}

  private final List<Step> steps = new ArrayList<>();
  private final Set<Integer> parents = new HashSet<>();
  private final Map<Integer, Integer> branchesAtLevel = new HashMap<>();

  private CombPlan() {}

  /**
   * {@code byRelease} bases each on the last trunk revision of its release, not on its ancestor.
   */
  static List<Step> of(SFile file, List<Delta> kept, boolean byRelease) {
    CombPlan plan = new CombPlan();
    Set<Delta> toKeep = new HashSet<>(kept);
    Map<Integer, Integer> nearestKept = new HashMap<>();
    TreeMap<Integer, Integer> lastOfRelease = new TreeMap<>();
    for (Delta delta : KeptRevisions.bySerial(file)) {
      int nearest = nearestKept.getOrDefault(delta.predecessor(), 0);
      if (toKeep.contains(delta)) {
        var release = lastOfRelease.floorEntry(delta.sid().release());
        int parent = byRelease && release != null ? release.getValue() : nearest;
        plan.add(delta, parent == 0 ? plan.steps.size() : parent);
        nearest = plan.steps.size();
        if (delta.sid().isTrunk()) {
          lastOfRelease.put(delta.sid().release(), nearest);
        }
      }
      nearestKept.put(delta.serial(), nearest);
    }
    return plan.steps;
  }

  private void add(Delta delta, int parent) {
    Sid sid = Sid.FIRST;
    if (parent != 0) {
      Sid base = steps.get(parent - 1).scratchSid();
      sid =
          parents.add(parent)
              ? base.next()
              : new Sid(1, base.level(), branchesAtLevel.merge(base.level(), 1, Integer::sum), 1);
    }
    steps.add(new Step(delta, parent, sid));
  }
}
