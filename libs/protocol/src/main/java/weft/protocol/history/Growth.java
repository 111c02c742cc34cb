package weft.protocol.history;

import java.time.Instant;
import java.util.List;
import weft.model.ProjectName;

/** How a project has grown, oldest first. */
public record Growth(ProjectName project, List<Point> points) {
  /** {@code bytes} are those of all revisions up to then, unpacked. */
  public record Point(Instant time, long bytes) {}
}
