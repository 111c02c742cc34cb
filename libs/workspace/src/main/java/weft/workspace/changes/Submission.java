package weft.workspace.changes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Checkin;
import weft.workspace.HeldLocks;
import weft.workspace.ServerRollback;
import weft.workspace.Workspace;
import weft.workspace.changes.LocalChanges.Sent;
import weft.workspace.client.RemoteProject;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;
import weft.workspace.state.WorkspaceState;

/** What a check-in did. {@code released} were locked but unchanged, and are free again. */
public record Submission(
    Changeset changeset, List<ProjectPath> released, List<ProjectPath> stillLocked) {
  private static final int IDS_TO_TRY = 3;

  /** To read this much again takes less time than to save its stamps and wait for the clock. */
  private static final int FEW_FILES = 10;

  private static final long FEW_BYTES = 256 << 10;

  /** What the user says of a check-in, as in {@link Checkin}. */
  public record Remarks(String comment, List<String> mrs, @Nullable Integer release) {}

  /** Commits every change in scope as one changeset. */
  public static Submission run(Workspace workspace, PathScope scope, Remarks remarks)
      throws IOException {
    workspace.requireBranch();
    workspace.requireTracked(scope);
    ServerRollback.requireNone(workspace);
    WorkspaceState state = workspace.state();
    if (state.unanswered() != null
        || state.unusual().anyMatch(file -> file.locked() && !scope.holds(file))) {
      workspace.connect();
      return submit(workspace, scope, remarks);
    }
    // Success ends every lock of this workspace, so only a refusal needs to know how they stand.
    try {
      return submit(workspace, scope, remarks);
    } catch (ProblemException e) {
      if (!e.is(Problem.Kind.UNAVAILABLE)) {
        workspace.connect();
      }
      throw e;
    }
  }

  private static Submission submit(Workspace workspace, PathScope scope, Remarks remarks)
      throws IOException {
    LocalChanges changes = LocalChanges.in(workspace, scope);
    List<Sent> sent = changes.sent();
    List<Tracked> unchanged = changes.unchanged();
    List<Tracked> removed = changes.removed();
    requireWhole(workspace, scope, sent);
    if (sent.isEmpty() && removed.isEmpty() && workspace.state().merge() == null) {
      throw Problem.Kind.INVALID.because(
          "there is nothing to check in", WorkspaceReason.NOTHING_TO_CHECK_IN);
    }
    Changeset changeset = commit(workspace, remarks, changes);
    unchanged.forEach(
        file -> workspace.state().put(workspace.state().get(file.path()).withConflict(null)));
    record(workspace, changeset, sent, removed);
    List<Tracked> idle = unchanged.stream().filter(Tracked::locked).toList();
    List<ProjectPath> paths = idle.stream().map(Tracked::path).toList();
    if (idle.isEmpty()) {
      return new Submission(changeset, List.of(), List.of());
    }
    try {
      HeldLocks.release(workspace, idle);
    } catch (ProblemException e) {
      // The changeset stands, so this must not look like a check-in that failed.
      return new Submission(changeset, List.of(), paths);
    }
    HeldLocks.mark(workspace, idle, false);
    return new Submission(changeset, paths, List.of());
  }

  /**
   * A merge is recorded for the whole branch, and a name can be reused only with the change that
   * frees it.
   */
  private static void requireWhole(Workspace workspace, PathScope scope, List<Sent> sent)
      throws IOException {
    Set<ProjectPath> arriving =
        sent.stream()
            .filter(each -> each.file().base() == null || each.file().isMoved())
            .map(each -> each.file().path())
            .collect(Collectors.toSet());
    Stream<Tracked> others =
        workspace.state().merge() == null ? workspace.state().unusual() : workspace.suspects();
    for (Tracked file : others.filter(each -> !scope.holds(each)).toList()) {
      if (workspace.state().merge() != null
          && (workspace.isRemoved(file) || workspace.isChanged(file))) {
        throw Problem.Kind.INVALID.because(
            "a merge is checked in whole, and this leaves out " + workspace.shown(file.path()),
            WorkspaceReason.MERGE_INCOMPLETE);
      }
      if (arriving.contains(file.basePath())) {
        throw Problem.Kind.INVALID.because(
            workspace.shown(file.basePath())
                + " is free only once "
                + workspace.shown(file.path())
                + " is checked in",
            "check both in together");
      }
    }
  }

  /** The id is on disk before it is sent, so the same command after any failure commits once. */
  private static Changeset commit(Workspace workspace, Remarks remarks, LocalChanges changes)
      throws IOException {
    WorkspaceState state = workspace.state();
    Function<UUID, Checkin> named = id -> changes.named(id, remarks);
    String fingerprint = Sha256.of(Json.write(named.apply(state.id())).getBytes(UTF_8));
    List<Sent> inBundle = changes.sendLarge();
    for (int tries = 1; ; tries++) {
      WorkspaceState.Unanswered earlier = state.unanswered();
      UUID id =
          tries == 1 && earlier != null && earlier.fingerprint().equals(fingerprint)
              ? earlier.id()
              : UUID.randomUUID();
      state.setUnanswered(new WorkspaceState.Unanswered(id, fingerprint));
      workspace.save();
      try {
        RemoteProject project = workspace.remote();
        return changes.upload(
            named.apply(id), inBundle, bundle -> project.history().checkIn(project.name(), bundle));
      } catch (ProblemException e) {
        if (e.is(Problem.Kind.UNAVAILABLE)) {
          throw Problem.Kind.UNAVAILABLE.because(
              e.problem().detail(),
              "run the same check-in again when the server is back; it commits once");
        }
        if (!e.is(Problem.Kind.ABORTED) || tries == IDS_TO_TRY) {
          throw e;
        }
      }
    }
  }

  /** A file that was changed again on its way no longer has the stamp, so it shows as modified. */
  private static void record(
      Workspace workspace, Changeset changeset, List<Sent> sent, List<Tracked> removed)
      throws IOException {
    WorkspaceState state = workspace.state();
    Map<ProjectPath, String> stamps =
        sent.stream()
            .collect(Collectors.toMap(each -> each.file().path(), each -> each.found().stamp()));
    List<TreeEntry> entries =
        changeset.changes().stream()
            .filter(change -> change.kind() != Changeset.Kind.DELETE)
            .map(Changeset.Change::entry)
            .toList();
    entries.forEach(
        entry ->
            state.put(
                Tracked.of(entry, changeset.number())
                    .withStamp(stamps.getOrDefault(entry.path(), ""))));
    removed.forEach(file -> state.forgetRemoved(file.requireBase().history()));
    state.saw(changeset.number(), changeset.digest());
    state.setMerge(null);
    state.setUnanswered(null);
    workspace.save();
    try {
      workspace
          .seenLog()
          .noteDeleted(
              changeset.number(),
              changeset.branch(),
              removed.stream().map(file -> file.requireBase().history()).toList());
      workspace.saw(changeset.number(), changeset.digest());
      for (TreeEntry entry : entries) {
        workspace.protect(entry.path());
      }
      if (entries.size() > FEW_FILES
          || entries.stream().mapToLong(TreeEntry::size).sum() > FEW_BYTES) {
        workspace.saveStamps();
      }
      workspace.contents().adopt(entries, workspace.files());
      workspace.reclaimIfDue();
    } catch (IOException e) {
      workspace.notice(
          "the check-in stands, but tidying up after it failed: " + IoErrors.describe(e));
    }
  }
}
