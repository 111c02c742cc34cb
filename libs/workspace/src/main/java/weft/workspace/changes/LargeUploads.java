package weft.workspace.changes;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.chunks.Chunk;
import weft.chunks.ChunkException;
import weft.chunks.ChunkSender;
import weft.chunks.Scan;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.workspace.Progress;
import weft.workspace.Workspace;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.Tracked;

/** Sends a check-in's large files ahead of it, as the chunks that the server lacks. */
final class LargeUploads {
  private LargeUploads() {}

  /** The server digests a file as it reads it back, so this machine only has to cut it. */
  static void sendIfTouched(Workspace workspace, Tracked file) throws IOException {
    OnDisk found = workspace.files().look(file.path());
    if (found.size() > Limits.FILE_BYTES
        || found.stamp().equals(file.stamp())
        || !workspace.files().isLarge(file.path(), found)) {
      return;
    }
    TreeEntry earlier = file.base() == null ? file.origin() : file.base();
    List<Chunk> stored =
        earlier != null && BaseContents.isLarge(earlier)
            ? workspace.remote().chunks().ofEarlier(earlier.revision())
            : List.of();
    // Only its digest can tell whether it equals a revision that is not in chunks.
    if (earlier == null || !stored.isEmpty() || earlier.size() != found.size()) {
      workspace
          .files()
          .noteOnServer(file.path(), found, send(workspace, file.path(), found, earlier, stored));
    }
  }

  /** {@code found} is how the file was when it had that digest. */
  static void send(
      Workspace workspace,
      ProjectPath path,
      OnDisk found,
      String sha256,
      @Nullable TreeEntry earlier)
      throws IOException {
    if (!(workspace.files().isOnServer(path)
            ? workspace.files().sha256(path)
            : send(workspace, path, found, earlier, List.of()))
        .equals(sha256)) {
      throw changed(workspace, path);
    }
  }

  /** Returns its SHA-256. {@code stored} are the chunks of {@code earlier}, if they are known. */
  private static String send(
      Workspace workspace,
      ProjectPath path,
      OnDisk found,
      @Nullable TreeEntry earlier,
      List<Chunk> stored)
      throws IOException {
    Scan scan =
        workspace
            .files()
            .scan(path, stored, workspace.progress().begin(Progress.Kind.READING, path));
    if (!workspace.files().look(path).equals(found)) {
      throw changed(workspace, path);
    } else if (earlier != null && scan.chunks().equals(stored)) {
      return earlier.sha256();
    }
    try (FileChannel file =
        FileChannel.open(
            workspace.files().fileOf(path), StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS)) {
      return ChunkSender.send(
          file,
          scan,
          stored,
          workspace.remote().chunks().store(earlier == null ? null : earlier.sha256()),
          workspace.progress().begin(Progress.Kind.SENDING, path));
    } catch (IOException | ProblemException e) {
      if (!workspace.files().look(path).equals(found)) {
        throw changed(workspace, path);
      } else if (e instanceof ProblemException refusal && refusal.is(Problem.Kind.UNAVAILABLE)) {
        throw Problem.Kind.UNAVAILABLE.because(
            refusal.problem().detail(),
            "run the same check-in again when the server is back; it goes on from what has arrived");
      } else if (e instanceof ChunkException) {
        throw Problem.Kind.INTERNAL.because(
            workspace.shown(path) + " cannot be stored: " + e.getMessage(),
            ServerReason.STORAGE_FAULT);
      }
      throw e;
    }
  }

  static ProblemException changed(Workspace workspace, ProjectPath path) {
    return Problem.Kind.CONFLICT.because(
        workspace.shown(path) + " changed during the check-in",
        "nothing was committed; check in again");
  }
}
