package weft.workspace;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import weft.protocol.Problem;
import weft.protocol.ProjectPath;

/** Keeps out a path that some file systems could not tell from another. */
final class Lookalikes {
  private final Map<String, ProjectPath> taken = new HashMap<>();

  Lookalikes(Stream<ProjectPath> paths) {
    paths.forEach(path -> taken.put(path.folded(), path));
  }

  void claim(ProjectPath path) {
    ProjectPath other = taken.put(path.folded(), path);
    if (other != null) {
      throw Problem.Kind.CONFLICT.because(
          path
              + " cannot be put beside "
              + other
              + ": their names differ only in case or in how accents are encoded",
          "choose another name");
    }
  }
}
