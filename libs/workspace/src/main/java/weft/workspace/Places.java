package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.Collection;
import java.util.HashSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.workspace.disk.WorkingFiles;

/** Tells whether a file can arrive at a path, given the files that leave theirs. */
public final class Places {
  private final Workspace workspace;
  private final Set<String> vacated;
  private final NavigableSet<String> claimed = new TreeSet<>();

  public Places(Workspace workspace, Collection<ProjectPath> leaving) {
    this.workspace = workspace;
    vacated =
        workspace.files().ignoresCase()
            ? new TreeSet<>(String.CASE_INSENSITIVE_ORDER)
            : new HashSet<>();
    leaving.forEach(path -> vacated.add(path.value()));
  }

  /** The path, or the one of its folders, that something else has. Null if the way is free. */
  public @Nullable ProjectPath obstacle(ProjectPath path) throws IOException {
    ProjectPath tracked = trackedObstacle(path);
    if (tracked != null) {
      return tracked;
    }
    WorkingFiles files = workspace.files();
    ProjectPath above = files.nonFolderAbove(path);
    if (above != null) {
      return vacated.contains(above.value()) ? null : above;
    }
    boolean free =
        vacated.contains(path.value())
            || !Files.exists(files.fileOf(path), LinkOption.NOFOLLOW_LINKS)
            || (files.isFolder(path) && vacated.containsAll(files.below(path)));
    return free ? null : path;
  }

  /** Like {@link #obstacle}, blind to files that the workspace does not know. */
  public @Nullable ProjectPath trackedObstacle(ProjectPath path) {
    for (String folder : ProjectPath.foldersOf(path.value())) {
      if (isTaken(folder)) {
        return new ProjectPath(folder);
      }
    }
    String below = claimed.ceiling(path + "/");
    return isTaken(path.value())
            || (below != null && below.startsWith(path + "/"))
            || workspace.state().pathsBelow(path + "/").anyMatch(other -> !vacated.contains(other))
        ? path
        : null;
  }

  private boolean isTaken(String path) {
    return claimed.contains(path)
        || (!vacated.contains(path) && workspace.state().has(new ProjectPath(path)));
  }

  public void claim(ProjectPath path) {
    claimed.add(path.value());
  }

  /** Claims a path like this one, with a suffix on the name that is in the way. */
  public ProjectPath claimBeside(ProjectPath path, ProjectPath obstacle) {
    String rest = path.value().substring(obstacle.value().length());
    ProjectPath free =
        new ProjectPath(
            workspace
                    .files()
                    .freeName(
                        obstacle,
                        "theirs",
                        name -> trackedObstacle(new ProjectPath(name + rest)) != null)
                + rest);
    claim(free);
    return free;
  }
}
