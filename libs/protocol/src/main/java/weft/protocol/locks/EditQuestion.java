package weft.protocol.locks;

import java.util.List;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;

/**
 * {@code POST /internal/edits} answers how far each path's lock must reach, or refuses by the
 * s-files' rules.
 */
public record EditQuestion(
    ProjectName project, RefName branch, String user, List<ProjectPath> paths) {
  /** One for each path. */
  public record Answer(List<LockTarget> targets) {}
}
