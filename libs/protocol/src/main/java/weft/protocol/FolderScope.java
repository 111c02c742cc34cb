package weft.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;

/**
 * The folders of one project that someone's role is on.
 *
 * @param only null for the whole project
 */
public record FolderScope(@Nullable List<ProjectPath> only) {
  public static final FolderScope ALL = new FolderScope(null);

  public boolean coversAll() {
    return only == null;
  }

  public boolean holds(ProjectPath path) {
    return only == null || only.stream().anyMatch(path::isWithin);
  }

  /** Empty for the whole project too. */
  public List<ProjectPath> folders() {
    return requireNonNullElse(only, List.of());
  }

  /** The refusal is the same whether or not a file is there. {@code verb} is read or change. */
  public void require(ProjectPath path, String verb) {
    if (!holds(path)) {
      throw Problem.Kind.FORBIDDEN.because(
          path + " is outside the folders that you may " + verb + ": " + inWords(),
          "ask an administrator for a role on it");
    }
  }

  /** For a message about a file that the user has not named. */
  public String shown(ProjectPath path) {
    return holds(path) ? path.value() : "a path that you may not read";
  }

  public String inWords() {
    return only == null
        ? "the whole project"
        : folders().stream().map(ProjectPath::value).collect(Collectors.joining(", "));
  }
}
