package weft.workspace;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.Digests;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.workspace.client.RemoteProject;
import weft.workspace.state.Line;
import weft.workspace.state.SeenLog;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;
import weft.workspace.state.WorkspaceState;

/**
 * A server that was restored to an earlier state. Its SIDs and ids may now name other things than
 * the workspace's do.
 */
public final class ServerRollback {
  private static final String SAID =
      "the server was restored to an earlier state: it does not have changeset %d of %s as this workspace knows it";

  private ServerRollback() {}

  static WorkspaceState.Seen seen(RemoteProject project, Position position) {
    return new WorkspaceState.Seen(
        position.changeset(),
        position.digest(),
        position.changeset() == 0 ? "" : project.position("1").digest());
  }

  public static void requireNone(Workspace workspace) throws IOException {
    if (happened(workspace) && !RenamedProject.follow(workspace)) {
      requireSameProject(workspace);
      throw Problem.Kind.CONFLICT.because(
          SAID.formatted(workspace.state().seen().changeset(), workspace.project()),
          WorkspaceReason.SERVER_SET_BACK);
    }
  }

  /**
   * Bases each file that came from a lost changeset on the last state that both share. What was
   * lost then counts as local work, which an update merges with what others have checked in since.
   * Returns the server's newest changeset.
   */
  public static Project adapt(Workspace workspace) throws IOException {
    Project head = workspace.remote().head();
    if (happened(workspace, head)) {
      if (RenamedProject.follow(workspace)) {
        return adapt(workspace);
      }
      requireSameProject(workspace);
      rebase(workspace);
    }
    workspace.state().noteReadable(head.folders());
    return head;
  }

  /** Or the files of a deleted project would be offered to whoever may read its namesake. */
  private static void requireSameProject(Workspace workspace) throws IOException {
    String first = workspace.state().seen().firstDigest();
    RemoteProject project = workspace.remote();
    if (!first.isEmpty()
        && project.head().changeset() > 0
        && !first.equals(project.position("1").digest())) {
      throw Problem.Kind.CONFLICT.because(
          "the server's "
              + workspace.project()
              + " shares no changeset with the project of this workspace, which was deleted or replaced",
          "your files are kept; check the new project out into another folder, and copy over what belongs there");
    }
  }

  private static void rebase(Workspace workspace) throws IOException {
    WorkspaceState state = workspace.state();
    RemoteProject project = workspace.remote();
    workspace.notice(SAID.formatted(state.seen().changeset(), state.project()));
    Position head = project.position(null);
    WorkspaceState.Seen now = seen(project, head);
    Shared shared = shared(workspace, now);
    Map<Long, TreeEntry> then = certainFiles(project, state.line().branch(), shared);
    long asOf = shared.atLeast();
    for (Tracked file : state.files()) {
      TreeEntry base = file.base();
      if (base == null || file.asOf() > asOf) {
        TreeEntry kept = base == null ? null : then.get(base.history());
        state.put(
            kept == null
                ? Tracked.added(file.path(), null).withConflict(file.conflict())
                : file.rebased(kept, asOf));
      }
    }
    for (Tracked file : state.removed()) {
      if (file.asOf() > asOf) {
        state.forgetRemoved(file.requireBase().history());
        Optional.ofNullable(then.get(file.requireBase().history()))
            .ifPresent(kept -> state.putRemoved(file.rebased(kept, asOf)));
      }
    }
    Set<Long> deleted =
        new HashSet<>(workspace.seenLog().deletedAfter(asOf, state.line().branch()));
    state
        .all()
        .map(Tracked::base)
        .filter(Objects::nonNull)
        .forEach(base -> deleted.remove(base.history()));
    deleted.stream()
        .filter(then::containsKey)
        .forEach(history -> state.putRemoved(Tracked.of(requireNonNull(then.get(history)), asOf)));
    if (requireNonNullElse(state.line().changeset(), 0L) > asOf) {
      state.setLine(new Line(state.line().branch(), null));
    }
    state.setMerge(null);
    state.setUnanswered(null);
    state.setSeen(now);
    state.forgetUpdates();
    workspace.seenLog().forgetAfter(asOf);
    workspace.save();
    workspace.notice("your files are kept", WorkspaceReason.WORK_LOST_BY_SERVER);
  }

  static boolean happened(Workspace workspace) throws IOException {
    return happened(workspace, workspace.remote().head());
  }

  private static boolean happened(Workspace workspace, Project head) throws IOException {
    WorkspaceState.Seen seen = workspace.state().seen();
    return seen.changeset() > head.changeset()
        || (seen.changeset() > 0
            && !seen.digest()
                .equals(
                    seen.changeset() == head.changeset()
                        ? head.digest()
                        : workspace.remote().position(String.valueOf(seen.changeset())).digest()));
  }

  /** Bounds on the last changeset that both have. They meet unless the workspace lacks digests. */
  private record Shared(long atLeast, long atMost) {}

  private static Shared shared(Workspace workspace, WorkspaceState.Seen server) throws IOException {
    WorkspaceState.Seen seen = workspace.state().seen();
    if (!seen.firstDigest().isEmpty() && !seen.firstDigest().equals(server.firstDigest())) {
      return new Shared(0, 0);
    }
    long atMost = Math.min(server.changeset(), seen.changeset() - 1);
    Digests page = new Digests(Long.MAX_VALUE, List.of());
    for (Map.Entry<Long, String> known :
        workspace.seenLog().digests().headMap(atMost, true).reversed().entrySet()) {
      long number = known.getKey();
      if (number < page.first()) {
        page = workspace.remote().digests(Math.max(0, number - Digests.PAGE));
      }
      if (SeenLog.prefixOf(page.digests().get((int) (number - page.first())))
          .equals(known.getValue())) {
        return new Shared(number, atMost);
      }
      atMost = number - 1;
    }
    return new Shared(seen.firstDigest().isEmpty() ? 0 : Math.min(1, atMost), atMost);
  }

  /**
   * The files that are the same at both bounds. Any other has no ancestor to merge from, so it
   * conflicts if the two sides differ: a guess could undo either side's work in silence.
   */
  private static Map<Long, TreeEntry> certainFiles(
      RemoteProject project, RefName branch, Shared shared) {
    Map<Long, TreeEntry> files = TreeEntries.byHistory(filesAt(project, branch, shared.atLeast()));
    if (shared.atMost() > shared.atLeast()) {
      files.values().retainAll(new HashSet<>(filesAt(project, branch, shared.atMost())));
    }
    return files;
  }

  /** A branch that was lost and has been made again starts from what it was made of. */
  private static List<TreeEntry> filesAt(RemoteProject project, RefName branch, long changeset) {
    if (!branch.equals(RefName.TRUNK)) {
      Ref ref =
          project
              .refs()
              .filter(each -> each.name().equals(branch))
              .findFirst()
              .orElseThrow(
                  () ->
                      Problem.Kind.NOT_FOUND.because(
                          "the server has lost the branch " + branch,
                          WorkspaceReason.BRANCH_LOST,
                          branch));
      if (ref.number() > changeset) {
        return filesAt(project, ref.branch(), Math.min(changeset, ref.changeset()));
      }
    }
    return changeset == 0 ? List.of() : project.tree(branch + "@" + changeset).entries();
  }
}
