package weft.cli.options;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.cli.context.Context;
import weft.cli.context.WorkspaceSession;
import weft.files.Platform;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.state.Line;
import weft.workspace.state.PathScope;

/**
 * What a command reads on the server: the named project's trunk, or what the workspace here
 * follows. The workspace is not held meanwhile, since the output may go to a pager.
 */
public record ReadTarget(RemoteProject project, Line line, List<Optional<ProjectPath>> paths) {
  public static final String OUTSIDE =
      "For use outside a workspace; paths then start at the project's root.";

  /** In the result, a path is empty for the project's root. */
  public static ReadTarget of(Context context, @Nullable ProjectName name, List<Path> paths)
      throws IOException {
    if (name != null) {
      return new ReadTarget(
          context.gateway().project(name),
          new Line(RefName.TRUNK, null),
          paths.stream()
              .map(
                  path ->
                      Optional.of(Platform.slashed(path.normalize()))
                          .filter(text -> !text.isEmpty())
                          .map(ProjectPath::new))
              .toList());
    }
    return WorkspaceSession.read(
        context,
        here -> {
          Workspace workspace = here.workspace();
          List<Optional<ProjectPath>> found = new ArrayList<>();
          for (Path path : paths) {
            found.add(workspace.pathOf(path).map(workspace::basePathOf));
          }
          return new ReadTarget(workspace.connect(), workspace.line(), found);
        });
  }

  public static ReadTarget of(Context context, @Nullable ProjectName name, @Nullable Path path)
      throws IOException {
    return of(context, name, path == null ? List.of() : List.of(path));
  }

  public static ReadTarget of(Context context, @Nullable ProjectName name) throws IOException {
    return of(context, name, List.of());
  }

  /** Null for the whole project. */
  public @Nullable ProjectPath path() {
    return paths.isEmpty() ? null : paths.getFirst().orElse(null);
  }

  public ProjectPath file() {
    return paths
        .getFirst()
        .orElseThrow(
            () -> Problem.Kind.INVALID.because("the project's root is a folder", "give a file"));
  }

  public PathScope scope() {
    return new PathScope(
        paths.stream().map(path -> path.map(ProjectPath::value).orElse("")).toList());
  }

  /** What the options name, or else the line. */
  public String at(PointOptions when) {
    return requireNonNullElse(when.at(line.branch()), line.at());
  }

  /**
   * Where a range starts. Empty for a date before the branch began, so that it takes in everything.
   */
  public Optional<String> start(String text) {
    String at = PointOptions.start(text, line.branch());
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
