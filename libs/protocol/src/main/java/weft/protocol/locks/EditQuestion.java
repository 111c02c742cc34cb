package weft.protocol.locks;

import java.util.List;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;

/** Lock-service asks this of history-service before it grants locks. */
public record EditQuestion(
    ProjectName project, RefName branch, String user, List<ProjectPath> paths) {
  /** One for each path. */
  public record Answer(List<LockTarget> targets) {}
}
