package weft.protocol.locks;

import java.util.List;
import weft.protocol.ProjectPath;
import weft.protocol.Texts;

/**
 * {@code POST P/locks} takes all of these paths or none. {@code POST P/locks/release} frees those
 * that this user holds in this workspace. Each answers {@link Locks}.
 */
public record LockRequest(WorkspaceId workspace, List<ProjectPath> paths) {
  public LockRequest {
    Texts.requireFiles(paths);
  }
}
