package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import weft.files.FileNames;
import weft.protocol.ProblemException;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceState;

/** Keeps a copy of a workspace from sharing the original's locks. One that was moved keeps them. */
final class CopiedWorkspace {
  private CopiedWorkspace() {}

  static void separate(Workspace workspace) throws IOException {
    WorkspaceState state = workspace.state();
    if (state.savedAt() == null || state.savedAt().equals(FileNames.of(workspace.root()))) {
      return;
    }
    Path original = FileNames.resolve(workspace.root(), state.savedAt());
    if (isStillAt(original, workspace)) {
      state.renewId();

      Set<String> locked =
          state.unusual().filter(Tracked::locked).map(HeldLocks::key).collect(Collectors.toSet());
      state.replace(locked, file -> file.withLock(false));
      if (!locked.isEmpty()) {
        workspace.notice("this is a copy of the workspace " + original + ", which keeps its locks");
      }
    }
    workspace.save();
  }

  private static boolean isStillAt(Path original, Workspace workspace) {
    try (WorkspaceState there = WorkspaceState.load(original)) {
      return !Files.isSameFile(original, workspace.root())
          && there.id().equals(workspace.state().id());
    } catch (IOException | ProblemException _) {
      return false;
    }
  }
}
