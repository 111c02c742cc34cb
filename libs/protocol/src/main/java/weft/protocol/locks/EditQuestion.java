package weft.protocol.locks;

import java.util.List;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;

/**
 * Lock-service asks this of history-service before it grants locks.
 *
 * @param editing the user is to change the contents, and is not merging, moving or removing
 */
public record EditQuestion(
    ProjectName project,
    RefName branch,
    String user,
    boolean administrator,
    boolean editing,
    List<ProjectPath> paths) {
  /** One for each path. */
  public record Answer(List<LockTarget> targets) {}
}
