package weft.workspace.changes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.PathFaults;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.Texts;
import weft.protocol.history.Checkin;
import weft.workspace.Condition;
import weft.workspace.HeldLocks;
import weft.workspace.Progress;
import weft.workspace.ServerRollback;
import weft.workspace.StampScan;
import weft.workspace.Workspace;
import weft.workspace.disk.OnDisk;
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

  /** A file as it was when its digest was taken. */
  private record Sent(Tracked file, OnDisk found, Checkin.NewContent content) {
    @Nullable TreeEntry earlier() {
      return file.base() == null ? file.origin() : file.base();
    }

    boolean isOnServer() {
      TreeEntry known = earlier();
      return known != null && known.sha256().equals(content.sha256());
    }
  }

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
    requireResolved(workspace, scope);
    List<Sent> sent = new ArrayList<>();
    List<Tracked> unchanged = new ArrayList<>();
    PathFaults faults = new PathFaults();
    for (Tracked file : new StampScan(workspace, scope).suspects()) {
      faults.attempt(
          () -> {
            LargeUploads.sendIfTouched(workspace, file);
            Condition condition = workspace.condition(file);
            if (file.base() == null
                || file.isMoved()
                || condition == Condition.DIFFERENT
                || (file.locked() && condition != Condition.SAME)) {
              sent.add(read(workspace, file, condition));
            } else if (file.locked() || file.conflict() != null) {
              unchanged.add(file);
            }
          });
    }
    faults.throwIfAny();
    List<Tracked> removed = workspace.removed(scope);
    requireWhole(workspace, scope, sent);
    if (sent.isEmpty() && removed.isEmpty() && workspace.state().merge() == null) {
      throw Problem.Kind.INVALID.because(
          "there is nothing to check in", WorkspaceReason.NOTHING_TO_CHECK_IN);
    }
    Changeset changeset = commit(workspace, remarks, sent, removed);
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

  private static void requireResolved(Workspace workspace, PathScope scope) throws IOException {
    List<String> open = new ArrayList<>();
    for (Tracked file : workspace.state().listed()) {
      if (scope.holds(file) && workspace.hasOpenConflict(file)) {
        open.add(
            workspace.shown(file.path())
                + " has an unresolved conflict: "
                + requireNonNull(file.conflict()).cause());
      }
    }
    if (!open.isEmpty()) {
      throw Problem.Kind.CONFLICT.because(Texts.lines(open), WorkspaceReason.UNRESOLVED_CONFLICTS);
    }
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

  private static Sent read(Workspace workspace, Tracked file, Condition condition)
      throws IOException {
    OnDisk found = workspace.files().look(file.path());
    if (!found.isPresent()) {
      throw Problem.Kind.INVALID.because(
          file.path() + " is open, but its file is missing", WorkspaceReason.OPEN_FILE_MISSING);
    }
    Additions.requireAddable(workspace, file.path());
    TreeEntry base = file.base();
    boolean asBase =
        base != null
            && condition == Condition.SAME
            && found.stamp().equals(workspace.state().get(file.path()).stamp());
    return new Sent(
        file,
        found,
        new Checkin.NewContent(
            file.path(),
            base == null ? null : base.revision(),
            found.requireMode(),
            asBase ? file.requireBase().sha256() : workspace.files().sha256(file.path()),
            file.isMoved() ? file.basePath() : null,
            file.origin() == null ? null : file.origin().revision()));
  }

  /** The id is on disk before it is sent, so the same command after any failure commits once. */
  private static Changeset commit(
      Workspace workspace, Remarks remarks, List<Sent> sent, List<Tracked> removed)
      throws IOException {
    WorkspaceState state = workspace.state();
    List<Checkin.NewContent> files = sent.stream().map(Sent::content).toList();
    List<Checkin.Removal> removals =
        removed.stream()
            .map(file -> new Checkin.Removal(file.basePath(), file.requireBase().revision()))
            .toList();
    Function<UUID, Checkin> named =
        id ->
            new Checkin(
                id,
                workspace.id(),
                state.line().branch(),
                remarks.comment(),
                files,
                removals,
                state.merge(),
                remarks.mrs(),
                remarks.release());
    String fingerprint = Sha256.of(Json.write(named.apply(state.id())).getBytes(UTF_8));
    List<Sent> inBundle = sendLarge(workspace, sent);
    long bytes = inBundle.stream().mapToLong(each -> each.found().size()).sum();
    Path scratch = workspace.files().own("tmp");
    Trees.delete(scratch);
    Files.createDirectory(scratch);
    for (int tries = 1; ; tries++) {
      WorkspaceState.Unanswered earlier = state.unanswered();
      UUID id =
          tries == 1 && earlier != null && earlier.fingerprint().equals(fingerprint)
              ? earlier.id()
              : UUID.randomUUID();
      state.setUnanswered(new WorkspaceState.Unanswered(id, fingerprint));
      workspace.save();
      try {
        return workspace
            .remote()
            .checkIn(
                scratch,
                bytes,
                workspace.progress().begin(Progress.Kind.SENDING, null),
                bundle -> pack(workspace, named.apply(id), inBundle, bundle));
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

  /** Returns the other contents that the server needs, each once. */
  private static List<Sent> sendLarge(Workspace workspace, List<Sent> sent) throws IOException {
    List<Sent> others = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Sent each : sent) {
      if (each.isOnServer() || !seen.add(each.content().sha256())) {
        continue;
      }
      if (workspace.files().isLarge(each.file().path(), each.found())) {
        LargeUploads.send(
            workspace, each.file().path(), each.found(), each.content().sha256(), each.earlier());
      } else {
        others.add(each);
      }
    }
    return others;
  }

  private static void pack(
      Workspace workspace, Checkin checkin, List<Sent> sent, BundleWriter bundle)
      throws IOException {
    byte[] manifest = Json.write(checkin).getBytes(UTF_8);
    bundle.add(Checkin.MANIFEST, manifest.length, false, out -> out.write(manifest));
    for (Sent each : sent) {
      ProjectPath path = each.file().path();
      if (!workspace.files().look(path).equals(each.found())) {
        throw LargeUploads.changed(workspace, path);
      }
      try (InputStream content = workspace.files().open(path)) {
        bundle.add(each.content().sha256(), each.found().size(), false, content::transferTo);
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
