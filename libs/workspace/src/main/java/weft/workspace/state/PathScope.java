package weft.workspace.state;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.Texts;

/** The files and folders that a command was given. With none, it is the whole workspace. */
public final class PathScope {
  public static final PathScope ALL = new PathScope(List.of());

  /** Each is a project path, or empty for the root. */
  private final List<String> names;

  private final Set<String> lookUp;

  public PathScope(List<String> names) {
    this.names = List.copyOf(names);
    lookUp = names.stream().map(name -> ProjectPath.composed(name)).collect(Collectors.toSet());
  }

  public List<String> names() {
    return names;
  }

  public boolean holds(ProjectPath path) {
    return names.isEmpty() || namesOf(path).anyMatch(lookUp::contains);
  }

  /** By its present or its former path. */
  public boolean holds(Tracked file) {
    return holds(file.path()) || (file.isMoved() && holds(file.basePath()));
  }

  /** Refuses a name that none of {@code known} is at or below, as a slip of the finger. */
  public void requireMatches(Stream<ProjectPath> known, String cause, WorkspaceReason reason) {
    if (names.stream().allMatch(String::isEmpty)) {
      return;
    }
    Set<String> matched =
        known.flatMap(PathScope::namesOf).filter(lookUp::contains).collect(Collectors.toSet());
    List<String> unknown =
        names.stream()
            .filter(name -> !name.isEmpty() && !matched.contains(ProjectPath.composed(name)))
            .map(name -> name + " " + cause)
            .toList();
    if (!unknown.isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(Texts.lines(unknown), reason);
    }
  }

  /** The path, each folder above it, and the root. */
  private static Stream<String> namesOf(ProjectPath path) {
    String text = path.composed();
    return Stream.concat(Stream.of("", text), ProjectPath.foldersOf(text).stream());
  }
}
