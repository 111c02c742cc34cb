package weft.history.checkin;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.history.projects.BranchTree;
import weft.history.projects.Folders;
import weft.history.projects.Positions;
import weft.history.projects.ProjectTables;
import weft.history.rules.PolicyChecks;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.Texts;
import weft.protocol.accounts.Rights;
import weft.protocol.history.Checkin;
import weft.protocol.history.Project;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;

/** What must hold of a branch for a check-in to lose nobody's update. */
final class Preconditions {
  private final Checkin checkin;
  private final BranchTree tree;
  private final FolderScope readable;
  private final PolicyChecks policies;
  private final Map<ProjectPath, TreeEntry> entries;

  /**
   * Paths whose file is edited, moved away or removed, and the revision that the client saw there.
   */
  private final Map<ProjectPath, RevisionId> bases = new LinkedHashMap<>();

  private final Set<ProjectPath> vacated = new HashSet<>();

  /** Refuses the whole check-in unless each touched entry is as its client last saw it. */
  Preconditions(ProjectTables tables, Project head, Checkin checkin, Rights rights) {
    readable = rights.readable();
    this.checkin = checkin;
    Positions positions = tables.positions(head);
    tree = tables.tree(positions.tip(checkin.branchOrTrunk()));
    Checkin.Merge merge = checkin.merge();
    if (merge != null
        && positions
            .pinned(merge.branch(), merge.changeset())
            .branch()
            .equals(checkin.branchOrTrunk())) {
      throw Problem.Kind.INVALID.because(merge.branch() + " cannot be merged into itself");
    }
    Set<ProjectPath> touched = new HashSet<>();
    for (Checkin.NewContent file : checkin.files()) {
      requireOnce(file.path(), touched.add(file.path()));
      if (file.base() != null) {
        expect(sourceOf(file), file.base(), file.from() != null);
      }
    }
    checkin.removed().forEach(removal -> expect(removal.path(), removal.base(), true));
    touched.addAll(bases.keySet());
    entries = tree.lookUp(touched);
    requireCurrent();
    requireRoom();
    requireOneSpellingOfEachFolder();
    policies = new PolicyChecks(tables, positions, checkin.branchOrTrunk(), rights.administrator());
    policies.requireAll(checkin, this::before);
  }

  /** The entry that a file of the check-in has now. */
  @Nullable TreeEntry before(Checkin.NewContent file) {
    return file.base() == null ? null : entries.get(sourceOf(file));
  }

  TreeEntry before(Checkin.Removal removal) {
    return requireNonNull(entries.get(removal.path()));
  }

  /** Joint editors do not stand in the way of an edit, but they do of a move or a removal. */
  List<LockTarget> lockTargets() {
    return Stream.concat(
            bases.keySet().stream(), checkin.files().stream().map(Checkin.NewContent::path))
        .distinct()
        .map(
            path -> {
              TreeEntry entry = entries.get(path);
              LockTarget target =
                  entry == null
                      ? new LockTarget(path, 0, Lock.Reach.JOINT)
                      : new LockTarget(
                          path,
                          entry.history(),
                          policies.canMerge(entry) ? Lock.Reach.JOINT : Lock.Reach.ALL_BRANCHES);
              return vacated.contains(path) ? target.exclusively() : target;
            })
        .toList();
  }

  private void expect(ProjectPath path, RevisionId base, boolean leaves) {
    requireOnce(path, bases.put(path, base) == null);
    if (leaves) {
      vacated.add(path);
    }
  }

  private void requireCurrent() {
    List<String> outdated = new ArrayList<>();
    bases.forEach(
        (path, base) -> {
          TreeEntry tip = entries.get(path);
          if (tip == null || tip.history() != base.history()) {
            outdated.add(
                path
                    + tree.ofHistory(base.history())
                        .filter(moved -> readable.holds(moved.path()))
                        .map(moved -> " has been moved to " + moved.path())
                        .orElse(" is not on " + checkin.branchOrTrunk() + " any more"));
          } else if (!tip.sid().equals(base.sid())) {
            outdated.add(
                path + " is now at " + tip.sid() + ", but this change was made to " + base.sid());
          }
        });
    Set<Long> joining = new HashSet<>();
    for (Checkin.NewContent file : arriving()) {
      TreeEntry tip = entries.get(file.path());
      if (tip != null && !vacated.contains(file.path())) {
        outdated.add(file.path() + " is in the project already, at " + tip.sid());
      } else if (file.origin() != null) {
        requireOnce(file.path(), joining.add(file.origin().history()));
        tree.ofHistory(file.origin().history())
            .ifPresent(
                there ->
                    outdated.add(
                        file.path()
                            + " is on "
                            + checkin.branchOrTrunk()
                            + " already, as "
                            + readable.shown(there.path())));
      }
    }
    if (!outdated.isEmpty()) {
      throw Problem.Kind.OUTDATED.because(Texts.lines(outdated), ServerReason.BASE_OUTDATED);
    }
  }

  /** Each new name must fit beside the others, also on a file system that is blind to case. */
  private void requireRoom() {
    Map<String, ProjectPath> added = new HashMap<>();
    for (Checkin.NewContent file : arriving()) {
      refuseClash(file.path(), added.put(file.path().folded(), file.path()));
      refuseClash(
          file.path(), tree.clashWith(file.path(), other -> !vacated.contains(other)).orElse(null));
    }
    added.forEach(
        (folded, path) ->
            Folders.selfAndAbove(folded).stream()
                .skip(1)
                .forEach(folder -> refuseClash(path, added.get(folder))));
  }

  /** A folder that is there may be used, since an import keeps both {@code Doc} and {@code doc}. */
  private void requireOneSpellingOfEachFolder() {
    Map<String, ProjectPath> folders = new TreeMap<>();
    for (Checkin.NewContent file : arriving()) {
      Folders.selfAndAbove(file.path().value()).stream()
          .skip(1)
          .forEach(folder -> folders.putIfAbsent(folder, file.path()));
    }
    Map<String, List<String>> spellings =
        folders.keySet().stream()
            .collect(
                Collectors.groupingBy(
                    folder -> new ProjectPath(folder).folded(), TreeMap::new, Collectors.toList()));
    spellings.forEach(
        (folded, used) -> {
          for (String folder : used) {
            if (!tree.hasFolder(folder)) {
              used.stream()
                  .filter(other -> !other.equals(folder))
                  .map(folders::get)
                  .findFirst()
                  .or(() -> tree.fileBelow(folded, other -> !vacated.contains(other)))
                  .ifPresent(
                      other -> {
                        throw Problem.Kind.CONFLICT.because(
                            folders.get(folder)
                                + " cannot be added beside "
                                + readable.shown(other)
                                + ": their folders' names differ only in case or in how accents are encoded",
                            "spell the folder alike, or give it another name");
                      });
            }
          }
        });
  }

  private List<Checkin.NewContent> arriving() {
    return checkin.files().stream()
        .filter(file -> file.base() == null || file.from() != null)
        .toList();
  }

  private static ProjectPath sourceOf(Checkin.NewContent file) {
    return Objects.requireNonNullElse(file.from(), file.path());
  }

  private static void requireOnce(ProjectPath path, boolean first) {
    if (!first) {
      throw Problem.Kind.INVALID.because(path + " is in the check-in twice");
    }
  }

  private void refuseClash(ProjectPath path, @Nullable ProjectPath other) {
    if (other != null) {
      String cause =
          other.folded().equals(path.folded())
              ? "their names differ only in case or in how accents are encoded"
              : "one name would be both a file and a folder";
      throw Problem.Kind.CONFLICT.because(
          path + " cannot be added beside " + readable.shown(other) + ": " + cause,
          "rename the new file");
    }
  }
}
