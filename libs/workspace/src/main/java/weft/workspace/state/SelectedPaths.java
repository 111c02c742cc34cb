package weft.workspace.state;

import java.util.List;
import weft.files.Platform;
import weft.model.ProjectPath;
import weft.protocol.Problem;

/**
 * The files and folders that a workspace is to have. None is inside another, and an empty list
 * stands for the whole project. A workspace also follows any other file that it has come to track.
 */
public record SelectedPaths(List<ProjectPath> roots) {
  public static final SelectedPaths EVERYTHING = new SelectedPaths(List.of());

  private static final int MOST_ROOTS = 1000;

  /** From paths as people type them, from the project's root. */
  public static SelectedPaths of(List<String> typed) {
    if (typed.size() > MOST_ROOTS) {
      throw Problem.Kind.TOO_LARGE.because(
          "a workspace can be narrowed to 1,000 paths", "name their folders");
    }
    List<String> names =
        typed.stream().map(name -> Platform.WINDOWS ? name.replace('\\', '/') : name).toList();
    if (names.stream().anyMatch(name -> name.matches("[./]/*"))) {
      return EVERYTHING;
    }
    List<ProjectPath> all =
        names.stream()
            .map(name -> new ProjectPath(name.replaceFirst("^/+", "")))
            .distinct()
            .sorted()
            .toList();
    return new SelectedPaths(
        all.stream()
            .filter(
                path ->
                    all.stream().noneMatch(other -> !other.equals(path) && path.isWithin(other)))
            .toList());
  }

  public boolean isEverything() {
    return roots.isEmpty();
  }

  public boolean holds(ProjectPath path) {
    return isEverything() || roots.stream().anyMatch(path::isWithin);
  }

  public boolean covers(SelectedPaths other) {
    return isEverything() || (!other.isEverything() && other.roots.stream().allMatch(this::holds));
  }
}
