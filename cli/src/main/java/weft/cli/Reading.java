package weft.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.workspace.Line;
import weft.workspace.PathScope;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;

/**
 * What a command reads on the server: the named project's trunk, or what the workspace here
 * follows. The workspace is not held meanwhile, since the output may go to a pager.
 */
record Reading(RemoteProject project, Line line, List<Optional<ProjectPath>> paths) {
  static final String OUTSIDE =
      "For use outside a workspace; paths then start at the project's root.";

  /** In the result, a path is empty for the project's root. */
  static Reading of(Context context, @Nullable ProjectName name, List<Path> paths)
      throws IOException {
    if (name != null) {
      return new Reading(
          context.gateway().project(name),
          new Line(RefName.TRUNK, null),
          paths.stream()
              .map(
                  path ->
                      Optional.of(path.normalize().toString())
                          .filter(text -> !text.isEmpty())
                          .map(ProjectPath::new))
              .toList());
    }
    return Here.read(
        context,
        here -> {
          Workspace workspace = here.workspace();
          List<Optional<ProjectPath>> found = new ArrayList<>();
          for (Path path : paths) {
            found.add(workspace.pathOf(path).map(workspace::basePathOf));
          }
          return new Reading(workspace.connect(), workspace.line(), found);
        });
  }

  static Reading of(Context context, @Nullable ProjectName name, @Nullable Path path)
      throws IOException {
    return of(context, name, path == null ? List.of() : List.of(path));
  }

  static Reading of(Context context, @Nullable ProjectName name) throws IOException {
    return of(context, name, List.of());
  }

  /** Null for the whole project. */
  @Nullable ProjectPath path() {
    return paths.isEmpty() ? null : paths.getFirst().orElse(null);
  }

  ProjectPath file() {
    return paths
        .getFirst()
        .orElseThrow(
            () -> Problem.Kind.INVALID.because("the project's root is a folder", "give a file"));
  }

  PathScope scope() {
    return new PathScope(
        paths.stream().map(path -> path.map(ProjectPath::value).orElse("")).toList());
  }

  /** What the options name, or else the line. */
  String at(When when) {
    return requireNonNullElse(when.at(line.branch()), line.at());
  }

  /**
   * Where a range starts. Empty for a date before the branch began, so that it takes in everything.
   */
  Optional<String> start(String text) {
    String at = When.start(text, line.branch());
    if (!at.equals(text.strip())) {
      project.position(at.substring(0, at.indexOf('@')));
      try {
        project.position(at);
      } catch (ProblemException e) {
        if (e.is(Problem.Kind.NOT_FOUND)) {
          return Optional.empty();
        }
        throw e;
      }
    }
    return Optional.of(at);
  }
}
