package weft.history.checkin;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.StoredRevision;
import weft.model.RefName;
import weft.model.Sid;

/** A history's revisions, which decide what its next delta is made from and is called. */
final class Lineage {
  private final Map<Sid, ProjectTables.Made> revisions = new HashMap<>();

  Lineage(List<ProjectTables.Made> all) {
    all.forEach(made -> revisions.put(made.revision().sid(), made));
  }

  Optional<StoredRevision> find(Sid sid) {
    return Optional.ofNullable(revisions.get(sid)).map(ProjectTables.Made::revision);
  }

  /**
   * Classic {@code get} takes the highest trunk SID for the tip, so the trunk always goes on from
   * there.
   */
  StoredRevision parentOn(RefName branch, StoredRevision start) {
    return branch.equals(RefName.TRUNK)
        ? revisions.values().stream()
            .map(ProjectTables.Made::revision)
            .filter(revision -> revision.sid().isTrunk())
            .max(Comparator.comparing(StoredRevision::sid))
            .orElse(start)
        : start;
  }

  Sid nextOnTrunk(Sid parent, int release) {
    return release > parent.release() || !parent.isTrunk()
        ? new Sid(release, 1, 0, 0)
        : parent.next();
  }

  /**
   * A branch goes on with the SCCS branch that it began, and otherwise begins the next free one.
   */
  Sid nextOn(RefName branch, Sid parent) {
    if (!parent.isTrunk()
        && parent.sequence() < Short.MAX_VALUE
        && requireNonNull(revisions.get(parent)).branch().equals(branch)
        && !revisions.containsKey(parent.next())) {
      return parent.next();
    }
    int last =
        revisions.keySet().stream()
            .filter(sid -> sid.release() == parent.release() && sid.level() == parent.level())
            .mapToInt(Sid::branch)
            .max()
            .orElse(0);
    return new Sid(parent.release(), parent.level(), last + 1, 1);
  }

  /** The sizes of that s-file's revisions, added up. */
  long bytesIn(Part part) {
    return revisions.values().stream()
        .map(ProjectTables.Made::revision)
        .filter(revision -> revision.part().number() == part.number())
        .mapToLong(StoredRevision::size)
        .sum();
  }

  int nextPart() {
    return revisions.values().stream()
            .mapToInt(made -> made.revision().part().number())
            .max()
            .orElse(0)
        + 1;
  }
}
