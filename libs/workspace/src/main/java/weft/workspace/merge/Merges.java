package weft.workspace.merge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Plural;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Checkin;
import weft.protocol.history.Position;
import weft.protocol.history.Revision;
import weft.protocol.history.Tree;
import weft.sccs.diff.Text;
import weft.workspace.HeldLocks;
import weft.workspace.Locking;
import weft.workspace.Outcome;
import weft.workspace.Rearrangement;
import weft.workspace.ServerRollback;
import weft.workspace.TreeEntries;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** Brings the changes of a branch, a changeset or one delta into the working files. */
public final class Merges {
  private Merges() {}

  /** {@code brought} are the changesets that were new to this branch, oldest first. */
  public record Merged(List<ChangesetSummary> brought, List<Outcome> outcomes) {}

  /**
   * Updates a workspace that has no changes, and merges what is new at {@code at}. The next
   * check-in records it. Empty if nothing is new.
   */
  public static Optional<Merged> branch(Workspace workspace, String at) throws IOException {
    workspace.requireBranch();
    ServerRollback.requireNone(workspace);
    RemoteProject project = workspace.connect();
    workspace.requireNoChanges("merge");
    Tree theirs = project.tree(at);
    Position from = theirs.position().requireChangeset();
    if (from.branch().equals(workspace.line().branch())) {
      throw Problem.Kind.INVALID.because(
          at + " is on " + from.branch() + ", this workspace's own branch",
          WorkspaceReason.MERGE_OF_OWN_BRANCH);
    }
    Tree ours = update(workspace, project);
    CommonAncestor ancestor = new CommonAncestor(project, workspace.contents());
    Map<Long, TreeEntry> before = ancestor.of(List.of(ours.position()), from);
    Map<Long, TreeEntry> after = TreeEntries.byHistory(theirs.entries());
    if (before.equals(after)) {
      return Optional.empty();
    }
    NewChangesets brought = NewChangesets.of(project, from, ours.position());
    NavigableMap<Long, RefName> shared =
        brought.sharedWith(NewChangesets.of(project, ours.position(), from));
    for (Map.Entry<Long, RefName> picked : shared.entrySet()) {
      ancestor.add(before, ChangesetFiles.of(project, picked.getValue(), picked.getKey()));
    }
    return Optional.of(
        new Merged(
            brought.summaries().values().stream()
                .filter(each -> !shared.containsKey(each.number()))
                .toList(),
            combine(
                workspace,
                ours,
                before,
                after,
                from,
                new Checkin.Merge(from.branch(), from.changeset()))));
  }

  /** Applies one changeset to a workspace that has no changes. Empty if that changes nothing. */
  public static List<Outcome> pick(Workspace workspace, String changeset) throws IOException {
    return one(workspace, changeset, false);
  }

  /** Reverses one in the same way. */
  public static List<Outcome> undo(Workspace workspace, String changeset) throws IOException {
    return one(workspace, changeset, true);
  }

  private static List<Outcome> one(Workspace workspace, String changeset, boolean reversed)
      throws IOException {
    if (!changeset.matches("[0-9]{1,18}") && !Changeset.Source.isRevision(changeset)) {
      throw Problem.Kind.INVALID.because(
          "'" + changeset + "' is not one changeset", "give its number, as the log shows it");
    }
    workspace.requireBranch();
    ServerRollback.requireNone(workspace);
    RemoteProject project = workspace.connect();
    workspace.requireNoChanges(reversed ? "undo" : "pick");
    Position from = project.position(changeset).requireChangeset();
    ChangesetFiles files = ChangesetFiles.of(project, from.branch(), from.changeset());
    if (files.histories().isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "changeset " + from.changeset() + " changed no file", "check the number in the log");
    }
    Tree ours = update(workspace, project);
    Set<ProjectPath> held = locked(workspace).map(Tracked::path).collect(Collectors.toSet());
    boolean recorded = !reversed && !from.branch().equals(workspace.line().branch());
    List<Outcome> outcomes =
        combine(
            workspace,
            ours,
            reversed ? files.after() : files.before(),
            reversed ? files.before() : files.after(),
            from,
            recorded ? new Checkin.Merge(from.branch(), from.changeset(), true) : null);
    if (workspace.hasChanges()
        || workspace.state().unusual().anyMatch(file -> file.conflict() != null)) {
      return outcomes;
    }
    List<Tracked> needless = locked(workspace).filter(file -> !held.contains(file.path())).toList();
    HeldLocks.release(workspace, needless);
    workspace.state().setMerge(null);
    HeldLocks.mark(workspace, needless, false);
    return List.of();
  }

  private static Stream<Tracked> locked(Workspace workspace) {
    return workspace.state().unusual().filter(Tracked::locked);
  }

  /** Returns the tip, which the workspace then has. */
  private static Tree update(Workspace workspace, RemoteProject project) throws IOException {
    Tree ours = project.tree(workspace.line().at());
    update(workspace, ours, _ -> false);
    return ours;
  }

  private static void update(Workspace workspace, Tree ours, Predicate<TreeEntry> also)
      throws IOException {
    requireDone(workspace, Update.to(workspace, ours, also));
  }

  static void requireDone(Workspace workspace, Update update) {
    List<String> behind =
        update.outcomes().stream()
            .filter(Outcome::needsUser)
            .map(
                outcome ->
                    workspace.shown(outcome.path()) + " cannot be updated: " + outcome.detail())
            .toList();
    if (!behind.isEmpty()) {
      throw Problem.Kind.CONFLICT.because(
          Texts.lines(behind), "nothing was merged; see to it, and merge again");
    }
  }

  /** A merge is recorded as a whole, so it fetches what it needs from outside the selection. */
  static void reachOutside(
      Workspace workspace, Tree ours, Map<Long, TreeEntry> before, Map<Long, TreeEntry> after)
      throws IOException {
    Set<Long> changed = new ChangesetFiles(before, after).histories();
    changed.removeIf(history -> Objects.equals(before.get(history), after.get(history)));
    Set<String> names =
        changed.stream()
            .map(after::get)
            .filter(Objects::nonNull)
            .map(file -> file.path().folded())
            .collect(Collectors.toSet());
    Predicate<TreeEntry> needed =
        file -> changed.contains(file.history()) || names.contains(file.path().folded());
    long outside =
        Stream.concat(
                ours.entries().stream().filter(needed),
                changed.stream().map(after::get).filter(Objects::nonNull))
            .filter(file -> !workspace.state().selection().holds(file.path()))
            .map(TreeEntry::history)
            .distinct()
            .count();
    if (outside > 0) {
      update(workspace, ours, needed);
      workspace.notice(
          "this reaches "
              + Plural.count(outside, "file")
              + " outside the workspace's paths, which it now has too");
    }
  }

  private static List<Outcome> combine(
      Workspace workspace,
      Tree ours,
      Map<Long, TreeEntry> before,
      Map<Long, TreeEntry> after,
      Position from,
      Checkin.@Nullable Merge record)
      throws IOException {
    if (!workspace.state().selection().isEverything()) {
      reachOutside(workspace, ours, before, after);
    }
    for (TreeEntry file : ours.entries()) {
      // A file that is left out of this workspace would pass for one that was deleted here.
      if (!Objects.equals(before.get(file.history()), after.get(file.history()))
          && !workspace.state().has(file.path())) {
        throw Problem.Kind.CONFLICT.because(
            file.path() + " cannot be merged here, since this system cannot give it its name",
            "nothing was merged; merge on another system");
      }
    }
    Reconciliation reconciliation = new Reconciliation(workspace, from, true);
    pair(workspace, before, after, reconciliation);
    return apply(workspace, reconciliation, record);
  }

  /** Merges the change that one delta made to its parent. It is not recorded. */
  public static List<Outcome> delta(Workspace workspace, ProjectPath path, Sid sid)
      throws IOException {
    workspace.requireBranch();
    workspace.present(new PathScope(List.of(path.value())));
    if (workspace.baseOf(path).isEmpty()) {
      throw Problem.Kind.INVALID.because(
          path + " is not a checked-in file", "give the one file that has the delta");
    }
    ServerRollback.requireNone(workspace);
    RemoteProject project = workspace.connect();
    TreeEntry base = workspace.state().get(path).requireBase();
    Map<Sid, Revision> revisions =
        project
            .revisions(base.path(), workspace.line().at())
            .collect(Collectors.toMap(Revision::sid, each -> each, (newer, _) -> newer));
    Revision picked = revisions.get(sid);
    if (picked == null) {
      throw Problem.Kind.NOT_FOUND.because(
          path + " has no revision " + sid, WorkspaceReason.NO_SUCH_SID, workspace.shown(path));
    }
    Revision parent = picked.parent() == null ? null : revisions.get(picked.parent());
    if (parent == null) {
      throw Problem.Kind.INVALID.because(
          path + " " + sid + " has no parent to compare it with", WorkspaceReason.NO_PARENT, sid);
    }
    new Locking(workspace, Locking.Missing.FETCH)
        .take(List.of(workspace.state().get(path)), false, null);
    Reconciliation reconciliation =
        new Reconciliation(
            workspace, new Position(picked.branch(), picked.changeset(), "", false), true);
    reconciliation.add(
        entry(workspace, base, parent),
        workspace.state().get(path),
        entry(workspace, base, picked));
    return apply(workspace, reconciliation, workspace.state().merge());
  }

  private static TreeEntry entry(Workspace workspace, TreeEntry file, Revision revision)
      throws IOException {
    Function<Boolean, TreeEntry> entry =
        text ->
            new TreeEntry(
                file.path(),
                file.history(),
                revision.sid(),
                file.mode(),
                revision.sha256(),
                revision.size(),
                text);
    return entry.apply(
        revision.size() <= Text.MAX_BYTES
            && Text.isText(workspace.contents().bytes(entry.apply(false))));
  }

  /** By history; or by name, for a file that each branch added by itself. */
  private static void pair(
      Workspace workspace,
      Map<Long, TreeEntry> before,
      Map<Long, TreeEntry> after,
      Reconciliation reconciliation)
      throws IOException {
    Map<Long, Tracked> ours = new HashMap<>();
    workspace.state().files().forEach(file -> ours.put(file.requireBase().history(), file));
    Set<Long> histories = new ChangesetFiles(before, after).histories();
    for (long history : histories) {
      TreeEntry theirs = after.get(history);
      if (!Objects.equals(before.get(history), theirs)) {
        Tracked file = ours.get(history);
        Tracked namesake = theirs == null ? null : workspace.state().find(theirs.path());
        if (file == null
            && namesake != null
            && !histories.contains(namesake.requireBase().history())) {
          file = namesake;
        }
        reconciliation.add(before.get(history), file, theirs);
      }
    }
  }

  private static List<Outcome> apply(
      Workspace workspace, Reconciliation reconciliation, Checkin.@Nullable Merge record)
      throws IOException {
    List<Tracked> leaving = new ArrayList<>();
    List<Tracked> touched = new ArrayList<>();
    for (MergeInputs mergeInputs : reconciliation.plan()) {
      Tracked ours = mergeInputs.ours;
      if (ours != null && ours.base() != null && !isMergedAlready(ours, mergeInputs)) {
        touched.add(ours);
        if (!ours.path().equals(mergeInputs.target)) {
          leaving.add(ours);
        }
      }
    }
    Rearrangement changes;
    try {
      HeldLocks.request(workspace, touched, false, null, true);
      HeldLocks.request(workspace, leaving, true, null);
      changes = reconciliation.stage();
    } catch (IOException | RuntimeException e) {
      Locking.giveBack(workspace, touched, e);
      throw e;
    }
    workspace.state().setMerge(record);
    changes.commit();
    HeldLocks.mark(workspace, touched, true);
    return reconciliation.outcomes();
  }

  private static boolean isMergedAlready(Tracked ours, MergeInputs mergeInputs) {
    TreeEntry base = ours.requireBase();
    return mergeInputs.theirs != null
        && ours.path().equals(mergeInputs.target)
        && mergeInputs.theirs.sha256().equals(base.sha256())
        && mergeInputs.theirs.mode() == base.mode();
  }
}
