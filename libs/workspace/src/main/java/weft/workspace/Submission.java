package weft.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.Checkin;
import weft.protocol.history.Checkin.NewContent;
import weft.protocol.history.RevisionId;
import weft.workspace.WorkingFiles.Condition;
import weft.workspace.client.RemoteProject;

/** What a check-in did. {@code released} were locked but unchanged, and are free again. */
public record Submission(
    Changeset changeset, List<ProjectPath> released, List<ProjectPath> stillLocked) {
  private static final int IDS_TO_TRY = 3;

  /** Commits every changed and added file in scope as one changeset. */
  public static Submission run(
      Workspace workspace, RemoteProject project, Scope scope, String comment) throws IOException {
    List<NewContent> files = new ArrayList<>();
    List<ProjectPath> unchanged = new ArrayList<>();
    for (Tracked file : workspace.tracked(scope)) {
      Condition condition = workspace.files.condition(file);
      if (condition == Condition.DIFFERENT || (file.locked() && condition != Condition.SAME)) {
        files.add(content(workspace, file.path(), file.revision()));
      } else if (file.locked()) {
        unchanged.add(file.path());
      }
    }
    for (ProjectPath path : workspace.added(scope)) {
      files.add(content(workspace, path, null));
    }
    if (files.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "there is nothing to check in",
          "`weft add` stages a new file, and `weft unedit` frees a lock");
    }
    workspace.requireSameHistory(project);
    Changeset changeset = commit(workspace, project, comment, files);
    record(workspace, changeset);
    try {
      workspace.release(project, unchanged);
    } catch (ProblemException e) {
      // The changeset stands, so this must not look like a check-in that failed.
      return new Submission(changeset, List.of(), unchanged);
    }
    for (ProjectPath path : unchanged) {
      workspace.files.setWritable(path, false);
      workspace.state.tracked.computeIfPresent(path, (_, file) -> file.withLock(false));
    }
    if (!unchanged.isEmpty()) {
      workspace.save();
    }
    return new Submission(changeset, unchanged, List.of());
  }

  private static NewContent content(
      Workspace workspace, ProjectPath path, @Nullable RevisionId base) throws IOException {
    if (!workspace.files.isRegular(path)) {
      throw Problem.Kind.INVALID.because(
          path + " is open, but its file is missing",
          "put the file back, or give it up with `weft unedit`");
    }
    Limits.requireSize(path.value(), Files.size(workspace.files.fileOf(path)));
    return new NewContent(
        path, base, workspace.files.isExecutable(path), Sha256.of(workspace.files.fileOf(path)));
  }

  /** The id is on disk before it is sent, so the same command after any failure commits once. */
  private static Changeset commit(
      Workspace workspace, RemoteProject project, String comment, List<NewContent> files)
      throws IOException {
    String fingerprint =
        Sha256.of(Json.write(List.of(workspace.id(), comment, files)).getBytes(UTF_8));
    for (int tries = 1; ; tries++) {
      State.Unanswered earlier = workspace.state.unanswered;
      UUID id =
          tries == 1 && earlier != null && earlier.fingerprint().equals(fingerprint)
              ? earlier.id()
              : UUID.randomUUID();
      Checkin checkin = new Checkin(id, workspace.id(), comment, files);
      workspace.state.unanswered = new State.Unanswered(id, fingerprint);
      workspace.save();
      try {
        return project.checkIn(
            workspace.files.scratch(), bundle -> pack(workspace, checkin, bundle));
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

  private static void pack(Workspace workspace, Checkin checkin, BundleWriter bundle)
      throws IOException {
    byte[] manifest = Json.write(checkin).getBytes(UTF_8);
    bundle.add(Checkin.MANIFEST, manifest.length, false, out -> out.write(manifest));
    Set<String> sent = new HashSet<>();
    for (NewContent file : checkin.files()) {
      if (sent.add(file.sha256())) {
        bundle.add(file.sha256(), workspace.files.fileOf(file.path()));
      }
    }
  }

  /** With no stamp: the file may have been changed again while it was on its way. */
  private static void record(Workspace workspace, Changeset changeset) throws IOException {
    changeset
        .changes()
        .forEach(change -> workspace.state.put(new Tracked(change.entry(), false, "")));
    workspace.state.saw(changeset.number(), changeset.digest());
    workspace.state.unanswered = null;
    workspace.save();
    for (Changeset.Change change : changeset.changes()) {
      workspace.files.setWritable(change.entry().path(), false);
    }
  }
}
