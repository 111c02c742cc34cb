package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import weft.files.FileNames;
import weft.protocol.ProblemException;

/** Keeps a copy of a workspace from sharing the original's locks. One that was moved keeps them. */
final class Copying {
  private Copying() {}

  static void separate(Workspace workspace) throws IOException {
    State state = workspace.state;
    if (state.savedAt == null || state.savedAt.equals(FileNames.of(workspace.root()))) {
      return;
    }
    Path original = FileNames.resolve(workspace.root(), state.savedAt);
    if (isStillAt(original, workspace)) {
      state.id = UUID.randomUUID();
      state.unanswered = null;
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
    try {
      return !Files.isSameFile(original, workspace.root())
          && State.load(original).id.equals(workspace.state.id);
    } catch (IOException | ProblemException _) {
      return false;
    }
  }
}
