package weft.workspace.changes;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Checkin;
import weft.protocol.history.Stash;
import weft.workspace.ServerRollback;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.PathScope;
import weft.workspace.state.WorkspaceReason;

/** Puts a workspace's changes aside on the server. */
public final class Stashing {
  private Stashing() {}

  /** Once the server has them, the files go back to their bases, and their locks are freed. */
  public static Stash run(Workspace workspace, @Nullable String comment) throws IOException {
    ServerRollback.requireNone(workspace);
    RemoteProject project = workspace.connect();
    if (workspace.pendingMerge().isPresent()) {
      throw Problem.Kind.CONFLICT.because(
          workspace.pendingMerge().get().inWords() + " cannot be put aside",
          "check it in, or give it up and make it again later");
    }
    LocalChanges changes = LocalChanges.in(workspace, PathScope.ALL);
    List<String> paths =
        Stream.concat(
                changes.sent().stream().map(LocalChanges.Sent::file), changes.removed().stream())
            .map(file -> file.path().value())
            .sorted()
            .toList();
    if (paths.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "there is nothing to put aside", WorkspaceReason.NOTHING_TO_CHECK_IN);
    }
    String said =
        comment != null
            ? comment
            : "Work on "
                + paths.getFirst()
                + (paths.size() == 1 ? "" : " and " + (paths.size() - 1) + " more");
    Checkin work = changes.named(UUID.randomUUID(), new Submission.Remarks(said, List.of(), null));
    Stash stash =
        changes.upload(
            work,
            changes.sendLarge(),
            bundle -> project.history().addStash(project.name(), bundle));
    Map<ProjectPath, OnDisk> stashed = new HashMap<>();
    changes.sent().forEach(each -> stashed.put(each.file().path(), each.found()));
    try {
      Reversion.revert(workspace, PathScope.ALL, stashed);
    } catch (IOException | ProblemException e) {
      workspace.notice(
          "the work is on the server as stash "
              + stash.number()
              + ", but this workspace may still have it too");
      throw e;
    }
    return stash;
  }
}
