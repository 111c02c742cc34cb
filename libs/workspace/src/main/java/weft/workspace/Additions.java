package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ProjectPath;
import weft.workspace.client.LocalTree;

/** Stages new files. It needs no server, which checks the same again at the check-in. */
public final class Additions {
  private Additions() {}

  /** Stages the files in scope that are new, all or none, and returns them. */
  public static List<ProjectPath> add(Workspace workspace, Scope scope) throws IOException {
    Map<String, ProjectPath> taken = new HashMap<>();
    Stream.concat(workspace.state.tracked.keySet().stream(), workspace.state.added.stream())
        .forEach(path -> taken.put(path.folded(), path));
    List<ProjectPath> added = new ArrayList<>();
    for (String name : scope.names()) {
      for (ProjectPath path : filesAt(workspace, name)) {
        if (workspace.state.tracked.containsKey(path)) {
          if (path.value().equals(name)) {
            throw Problem.Kind.CONFLICT.because(
                path + " is in the project already", "to change it, run `weft edit` on it");
          }
        } else if ((path.value().equals(name) || !isSavedCopy(workspace, path))
            && workspace.state.added.add(path)) {
          requireAddable(workspace, path, taken.put(path.folded(), path));
          added.add(path);
        }
      }
    }
    workspace.save();
    return added;
  }

  /** What {@code unedit} left beside a file is added only by its own name. */
  private static boolean isSavedCopy(Workspace workspace, ProjectPath path) {
    Matcher saved = Pattern.compile("(?s)(.*[^/.])\\.saved[0-9]*").matcher(path.value());
    return saved.matches() && workspace.state.tracked.containsKey(new ProjectPath(saved.group(1)));
  }

  private static List<ProjectPath> filesAt(Workspace workspace, String name) throws IOException {
    LocalTree tree = LocalTree.scan(workspace.root().resolve(name));
    if (!tree.notRegular().isEmpty()) {
      throw notRegular(workspace.root().relativize(tree.notRegular().getFirst()));
    }
    return tree.files().stream()
        .map(file -> new ProjectPath(workspace.root().relativize(file).toString()))
        .toList();
  }

  private static void requireAddable(
      Workspace workspace, ProjectPath path, @Nullable ProjectPath lookalike) throws IOException {
    if (lookalike != null) {
      throw Problem.Kind.CONFLICT.because(
          path
              + " cannot be added beside "
              + lookalike
              + ": their names differ only in case or in how accents are encoded",
          "rename the new file");
    }
    if (!workspace.files.isRegular(path)) {
      throw notRegular(path);
    }
    Limits.requireSize(path.value(), Files.size(workspace.files.fileOf(path)));
  }

  private static ProblemException notRegular(Object path) {
    return Problem.Kind.INVALID.because(
        path + " is a symbolic link, is behind one, or is a special file",
        "nothing was added; Weft keeps regular files only, so name those");
  }
}
