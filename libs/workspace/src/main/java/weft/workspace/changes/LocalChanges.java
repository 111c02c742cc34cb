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
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.files.PathFaults;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.history.Checkin;
import weft.workspace.Condition;
import weft.workspace.Progress;
import weft.workspace.StampScan;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/**
 * What a check-in or a stash takes from a workspace.
 *
 * @param unchanged files that have only a lock, or a conflict that was settled
 */
record LocalChanges(
    Workspace workspace, List<Sent> sent, List<Tracked> unchanged, List<Tracked> removed) {
  /** A file as it was when its digest was taken. */
  record Sent(Tracked file, OnDisk found, Checkin.NewContent content) {
    @Nullable TreeEntry earlier() {
      return file.base() == null ? file.origin() : file.base();
    }

    boolean isOnServer() {
      TreeEntry known = earlier();
      return known != null && known.sha256().equals(content.sha256());
    }
  }

  static LocalChanges in(Workspace workspace, PathScope scope) throws IOException {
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
    return new LocalChanges(workspace, sent, unchanged, workspace.removed(scope));
  }

  Checkin named(UUID id, Submission.Remarks remarks) {
    return new Checkin(
        id,
        workspace.id(),
        workspace.line().branch(),
        remarks.comment(),
        sent.stream().map(Sent::content).toList(),
        removed.stream()
            .map(file -> new Checkin.Removal(file.basePath(), file.requireBase().revision()))
            .toList(),
        workspace.state().merge(),
        remarks.mrs(),
        remarks.release());
  }

  /** Returns the other contents that the server needs, each once. */
  List<Sent> sendLarge() throws IOException {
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

  <T> T upload(Checkin checkin, List<Sent> inBundle, Function<Payload, T> route)
      throws IOException {
    Path scratch = workspace.files().own("tmp");
    Trees.delete(scratch);
    Files.createDirectory(scratch);
    return RemoteProject.upload(
        scratch,
        inBundle.stream().mapToLong(each -> each.found().size()).sum(),
        workspace.progress().begin(Progress.Kind.SENDING, null),
        bundle -> pack(checkin, inBundle, bundle),
        route);
  }

  private void pack(Checkin checkin, List<Sent> inBundle, BundleWriter bundle) throws IOException {
    byte[] manifest = Json.write(checkin).getBytes(UTF_8);
    bundle.add(Checkin.MANIFEST, manifest.length, false, out -> out.write(manifest));
    for (Sent each : inBundle) {
      ProjectPath path = each.file().path();
      if (!workspace.files().look(path).equals(each.found())) {
        throw LargeUploads.changed(workspace, path);
      }
      try (InputStream content = workspace.files().open(path)) {
        bundle.add(each.content().sha256(), each.found().size(), false, content::transferTo);
      }
    }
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
}
