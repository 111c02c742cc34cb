package weft.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/**
 * The projects that someone may read. The gateway sends it with a question about all projects, and
 * the answer is as if there were no others.
 *
 * @param only null for all
 */
@JsonRecord
public record Scope(@Nullable List<ProjectName> only) {
  public static final Scope ALL = new Scope(null);

  public boolean includes(ProjectName project) {
    return only == null || only.contains(project);
  }

  public boolean coversAll() {
    return only == null;
  }

  /** An SQL condition on a column of project names, which takes {@link #values}. */
  public String condition(String column) {
    return only == null ? "true" : column + " in (''" + ", ?".repeat(only.size()) + ")";
  }

  public List<ProjectName> values() {
    return requireNonNullElse(only, List.of());
  }
}
