package weft.workspace;

import java.io.IOException;
import java.util.Optional;
import weft.workspace.client.RemoteProject;
import weft.workspace.state.WorkspaceState;

/** Lets a workspace follow its project to a new name. */
public final class RenamedProject {
  private RenamedProject() {}

  /**
   * It follows only to a project that has the changeset which it last saw. Returns whether it did.
   */
  public static boolean follow(Workspace workspace) throws IOException {
    WorkspaceState.Seen seen = workspace.state().seen();
    Optional<RemoteProject> renamed =
        workspace
            .remote()
            .renamed()
            .filter(
                project ->
                    seen.changeset() > 0
                        && seen.changeset() <= project.head().changeset()
                        && project
                            .position(String.valueOf(seen.changeset()))
                            .digest()
                            .equals(seen.digest()));
    if (renamed.isPresent()) {
      workspace.notice(
          workspace.project()
              + " is now called "
              + renamed.get().name()
              + ", and this workspace follows it");
      workspace.rename(renamed.get());
    }
    return renamed.isPresent();
  }
}
