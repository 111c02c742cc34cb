package weft.history.imports;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.Seal;
import weft.protocol.locks.WorkspaceId;
import weft.service.http.RequestMemory;

/**
 * The locks that a repeated import must not pass over: those that a check-in of the same files
 * would need.
 */
final class ImportSeals {
  private static final int MEMORY_PER_LOCK = 600;

  private final Map<RefName, Map<ProjectPath, LockTarget>> targets = new LinkedHashMap<>();
  private final Set<Long> onAllBranches = new HashSet<>();
  private int files;

  private ImportSeals() {}

  static List<Seal> of(UUID id, ImportSessions.Session session, Iterable<Changeset> changesets) {
    ImportSeals seals = new ImportSeals();
    Set<RefName> begun = new HashSet<>();
    for (Changeset changeset : changesets) {
      if (changeset.link() != null && changeset.link().kind() == Changeset.LinkKind.BRANCH) {
        begun.add(changeset.branch());
      }
      for (Changeset.Change change : changeset.changes()) {
        // Nobody has a lock on a new branch, but one on a file that is no text holds there too.
        if ((change.fillsPath() || change.kind() == Changeset.Kind.DELETE)
            && !(begun.contains(changeset.branch()) && change.entry().text())) {
          seals.add(changeset.branch(), change);
        }
      }
    }
    WorkspaceId importer = new WorkspaceId(id, "an import");
    return seals.targets.entrySet().stream()
        .map(
            branch ->
                new Seal(
                    id,
                    session.project(),
                    branch.getKey(),
                    session.user(),
                    importer,
                    List.copyOf(branch.getValue().values())))
        .toList();
  }

  private void add(RefName branch, Changeset.Change change) {
    TreeEntry entry = change.entry();
    Lock.Reach reach =
        !entry.text() && onAllBranches.add(entry.history())
            ? Lock.Reach.ALL_BRANCHES
            : Lock.Reach.JOINT;
    LockTarget target = new LockTarget(entry.path(), entry.history(), reach);
    add(branch, change.fillsPath() ? target : target.exclusively());
    if (change.from() != null) {
      add(branch, new LockTarget(change.from(), entry.history(), Lock.Reach.EXCLUSIVE));
    }
  }

  private void add(RefName branch, LockTarget target) {
    Map<ProjectPath, LockTarget> paths =
        targets.computeIfAbsent(branch, _ -> new LinkedHashMap<>());
    if (!paths.containsKey(target.path())) {
      if (++files > Limits.FILES_PER_REQUEST) {
        throw Problem.Kind.TOO_LARGE.because(
            "a repeated import can change 250,000 files, and this one would change more",
            "import it as a new project, or a part of it at a time");
      }
      RequestMemory.keep(MEMORY_PER_LOCK + 2L * target.path().value().length());
    }
    paths.merge(
        target.path(),
        target,
        (first, second) -> first.reach().compareTo(second.reach()) < 0 ? second : first);
  }
}
