package weft.workspace;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.protocol.Problem;
import weft.protocol.RefName;
import weft.protocol.history.Changeset;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.TreeEntry;
import weft.workspace.client.RemoteProject;

/**
 * A server that was restored to an earlier state. Its SIDs and ids may now name other things than
 * the workspace's do.
 */
final class Rewind {
  private static final String SAID =
      "the server was restored to an earlier state: it does not have changeset %d of %s as this workspace knows it";

  private Rewind() {}

  static State.Seen seen(RemoteProject project, Position position) {
    return new State.Seen(
        position.changeset(),
        position.digest(),
        Instant.now(),
        position.changeset() == 0 ? "" : project.position("1").digest());
  }

  static void requireNone(Workspace workspace) throws IOException {
    if (happened(workspace)) {
      throw Problem.Kind.CONFLICT.because(
          SAID.formatted(workspace.state.seen.changeset(), workspace.project()),
          "your files are untouched; `weft update` keeps them, and offers what the server lost for check-in");
    }
  }

  /**
   * Bases each file that came from a lost changeset on the last state that both share. What was
   * lost then counts as local work, which an update merges with what others have checked in since.
   */
  static void adapt(Workspace workspace) throws IOException {
    if (!happened(workspace)) {
      return;
    }
    State state = workspace.state;
    RemoteProject project = workspace.remote();
    workspace.notice(SAID.formatted(state.seen.changeset(), state.project));
    Position head = project.position(null);
    State.Seen now = seen(project, head);
    long shared =
        state.seen.firstDigest().isEmpty() || state.seen.firstDigest().equals(now.firstDigest())
            ? lastShared(project, state.seen)
            : 0;
    Map<Long, TreeEntry> then =
        Reconciliation.byHistory(filesAt(project, state.line.branch(), shared));
    for (Tracked file : List.copyOf(state.tracked.values())) {
      TreeEntry base = file.base();
      if (base == null || file.asOf() > shared) {
        TreeEntry kept = base == null ? null : then.get(base.history());
        state.put(
            kept == null
                ? Tracked.added(file.path(), null).withConflict(file.conflict())
                : file.rebased(kept, shared));
      }
    }
    for (Tracked file : List.copyOf(state.removed.values())) {
      if (file.asOf() > shared) {
        state.removed.remove(file.requireBase().history());
        Optional.ofNullable(then.get(file.requireBase().history()))
            .ifPresent(kept -> state.putRemoved(file.rebased(kept, shared)));
      }
    }
    if (requireNonNullElse(state.line.changeset(), 0L) > shared) {
      state.line = new Line(state.line.branch(), null);
    }
    state.merge = null;
    state.unanswered = null;
    state.seen = now;
    workspace.save();
    workspace.notice(
        "your files are kept; `weft status` lists what the server lost, and `weft checkin` sends it again");
  }

  private static boolean happened(Workspace workspace) throws IOException {
    State.Seen seen = workspace.state.seen;
    Project head = workspace.remote().head();
    return seen.changeset() > head.changeset()
        || (seen.changeset() > 0
            && !seen.digest()
                .equals(
                    seen.changeset() == head.changeset()
                        ? head.digest()
                        : workspace.remote().position(String.valueOf(seen.changeset())).digest()));
  }

  /**
   * The restore came after the workspace saw its newest changeset, so whatever is older than that
   * is shared.
   */
  private static long lastShared(RemoteProject project, State.Seen seen) {
    return project
        .log(null)
        .filter(
            changeset ->
                changeset.number() < seen.changeset() && !changeset.time().isAfter(seen.since()))
        .findFirst()
        .map(Changeset::number)
        .orElse(0L);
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
                          "make it again with `weft branch "
                              + branch
                              + " --at WHERE`, where WHERE is the changeset or tag that it started from, and run `weft update`; your files are untouched"));
      if (ref.number() > changeset) {
        return filesAt(project, ref.branch(), Math.min(changeset, ref.changeset()));
      }
    }
    return changeset == 0 ? List.of() : project.tree(branch + "@" + changeset).entries();
  }
}
