package weft.workspace.changes;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import weft.files.PathFaults;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.workspace.Lookalikes;
import weft.workspace.Untracked;
import weft.workspace.Workspace;
import weft.workspace.disk.IgnoreRules;
import weft.workspace.disk.Links;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** Stages new files. It needs no server, which checks the same again at the check-in. */
public final class Additions {
  private static final Pattern COPY = Pattern.compile("(?s)(.*[^/.])\\.(saved|theirs)[0-9]*");

  private Additions() {}

  /**
   * Stages the files in scope that are new, all or none, and returns them. Ignored ones only by
   * {@code force}.
   */
  public static List<ProjectPath> add(Workspace workspace, PathScope scope, boolean force)
      throws IOException {
    workspace.requireBranch();
    Lookalikes lookalikes =
        new Lookalikes(
            workspace,
            workspace.state().removed().stream()
                .map(Tracked::path)
                .filter(path -> !workspace.state().has(path))
                .toList());
    Set<ProjectPath> removed =
        workspace.state().removed().stream().map(Tracked::path).collect(Collectors.toSet());
    Predicate<ProjectPath> known = path -> workspace.state().has(path) || removed.contains(path);
    PathFaults faults = new PathFaults();
    Untracked untracked = new Untracked(workspace, !force, faults);
    List<ProjectPath> added = new ArrayList<>();
    List<String> ignored = new ArrayList<>();
    for (String name : scope.names()) {
      if (!name.isEmpty()) {
        requireNew(workspace, new ProjectPath(name));
      }
      if (untracked.isIgnored(name)) {
        ignored.add(workspace.shown(name) + " is ignored by a " + IgnoreRules.FILE);
      }
      for (String found : untracked.below(name)) {
        ProjectPath path = new ProjectPath(found);
        Matcher copy = COPY.matcher(found);
        // What a command left beside a file is added only by its own name.
        if (found.equals(name) || !copy.matches() || !known.test(new ProjectPath(copy.group(1)))) {
          lookalikes.claim(path);
          faults.attempt(() -> requireAddable(workspace, path));
          workspace.state().put(Tracked.added(path, null));
          workspace.files().recordMode(path, Mode.FILE);
          added.add(path);
        }
      }
    }
    faults.throwIfAny();
    if (added.isEmpty() && !ignored.isEmpty()) {
      throw Problem.Kind.INVALID.because(Texts.lines(ignored), WorkspaceReason.IGNORED);
    }
    ignored.forEach(workspace::notice);
    workspace.files().saveModes();
    workspace.save();
    return added;
  }

  private static void requireNew(Workspace workspace, ProjectPath path) throws IOException {
    if (workspace.baseOf(path).isPresent()) {
      throw Problem.Kind.CONFLICT.because(
          path + " is in the project already", WorkspaceReason.TRACKED_ALREADY);
    }
    if (!workspace.files().isFolder(path)) {
      requireAddable(workspace, path);
    }
  }

  /** Also for the check-in, since the file may have changed by then. */
  static void requireAddable(Workspace workspace, ProjectPath path) throws IOException {
    OnDisk found = workspace.files().look(path);
    if (found.blocked()) {
      throw Problem.Kind.INVALID.because(
          path + " is behind a symbolic link, or is a special file",
          "nothing was added; Weft keeps files and links, and follows no link");
    }
    if (!found.isPresent()) {
      throw new NoSuchFileException(workspace.shown(path));
    }
    if (found.mode() == Mode.SYMLINK) {
      Links.requireText(path, workspace.files().read(path));
    }
    Limits.requireSize(path.value(), found.size());
  }
}
