package weft.workspace.changes;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.workspace.HeldLocks;
import weft.workspace.Locking;
import weft.workspace.Lookalikes;
import weft.workspace.Outcome;
import weft.workspace.Places;
import weft.workspace.Rearrangement;
import weft.workspace.ServerRollback;
import weft.workspace.Workspace;
import weft.workspace.disk.OnDisk;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** Stages renames. A file's history follows it. */
public final class Moves {
  private Moves() {}

  /**
   * Locks and moves files and folders, all or none, as mv does. What the user has moved already is
   * only recorded. {@code intoFolder} if the target can only be a folder.
   */
  public static List<Outcome> move(
      Workspace workspace, PathScope sources, PathScope target, boolean intoFolder)
      throws IOException {
    workspace.requireBranch();
    List<Tracked> files = workspace.present(sources);
    Map<String, ProjectPath> renames = new HashMap<>();
    for (String source : sources.names()) {
      if (source.isEmpty()) {
        throw Problem.Kind.INVALID.because(
            "the workspace's root cannot be moved", "name the files and folders in it");
      }
      ProjectPath from = new ProjectPath(source);
      renames.put(
          from.composed(),
          destination(
              workspace,
              from,
              target.names().getFirst(),
              intoFolder || sources.names().size() > 1));
    }
    Map<ProjectPath, ProjectPath> moves = new TreeMap<>();
    files.forEach(file -> moves.put(file.path(), renamed(file.path(), renames)));
    Set<ProjectPath> done = check(workspace, moves);
    lock(workspace, sources, List.copyOf(moves.keySet()));
    Rearrangement changes = new Rearrangement(workspace, false);
    List<Outcome> outcomes = new ArrayList<>();
    for (Map.Entry<ProjectPath, ProjectPath> move : moves.entrySet()) {
      ProjectPath from = move.getKey();
      ProjectPath to = move.getValue();
      Tracked file = workspace.state().get(from);
      if (done.contains(from)) {
        changes.follow(file, file.at(to));
      } else {
        changes.carry(file, file.at(to));
      }
      outcomes.add(new Outcome(Outcome.Kind.MOVED, to, " (from " + workspace.shown(from) + ")"));
    }
    changes.commit();
    for (String source : sources.names()) {
      ProjectPath folder = new ProjectPath(source);
      bringUntracked(workspace, folder, requireNonNull(renames.get(folder.composed())));
    }

    return outcomes;
  }

  /** Takes exclusive locks on files that are to leave their paths. */
  static void lock(Workspace workspace, PathScope scope, List<ProjectPath> paths)
      throws IOException {
    if (paths.stream().anyMatch(path -> workspace.baseOf(path).isPresent())) {
      ServerRollback.requireNone(workspace);
      workspace.connect();
      HeldLocks.requireNoneBelow(workspace, scope);
      new Locking(workspace, Locking.Missing.CHANGED)
          .take(
              paths.stream()
                  .map(workspace.state()::get)
                  .filter(file -> file.base() != null)
                  .toList(),
              true,
              null);
    }
  }

  private static ProjectPath destination(
      Workspace workspace, ProjectPath source, String target, boolean intoFolder)
      throws IOException {
    WorkingFiles files = workspace.files();
    ProjectPath inside =
        new ProjectPath(
            "./" + target + "/" + source.value().substring(source.value().lastIndexOf('/') + 1));
    boolean folderRenamedAlready =
        !workspace.state().has(source)
            && files.look(source).equals(OnDisk.MISSING)
            && !files.isFolder(inside);
    boolean respelt = files.ignoresCase() && target.equalsIgnoreCase(source.value());
    ProjectPath to =
        target.isEmpty()
                || (files.isFolder(new ProjectPath(target))
                    ? !folderRenamedAlready && !respelt
                    : intoFolder)
            ? inside
            : new ProjectPath(target);
    if (to.equals(source) || to.value().startsWith(source + "/")) {
      throw Problem.Kind.INVALID.because(
          source + " cannot be moved onto or into itself", "give another target");
    }
    return to;
  }

  private static ProjectPath renamed(ProjectPath path, Map<String, ProjectPath> renames) {
    for (String folder : ProjectPath.foldersOf(path.value())) {
      ProjectPath to = renames.get(new ProjectPath(folder).composed());
      if (to != null) {
        return new ProjectPath(to + path.value().substring(folder.length()));
      }
    }
    return requireNonNull(renames.get(path.composed()));
  }

  /** Returns the files that are at their targets already. */
  private static Set<ProjectPath> check(Workspace workspace, Map<ProjectPath, ProjectPath> moves)
      throws IOException {
    Places places = new Places(workspace, moves.keySet());
    Lookalikes lookalikes = new Lookalikes(workspace, moves.keySet());
    Set<ProjectPath> done = new HashSet<>();
    for (Map.Entry<ProjectPath, ProjectPath> move : moves.entrySet()) {
      ProjectPath to = move.getValue();
      if (!workspace.files().look(move.getKey()).isPresent()) {
        if (!workspace.files().look(to).isPresent()) {
          throw Problem.Kind.NOT_FOUND.because(
              move.getKey() + " is missing, and is not at " + to + " either",
              WorkspaceReason.MOVED_FILE_MISSING);
        }
        done.add(move.getKey());
      }
      ProjectPath obstacle =
          done.contains(move.getKey()) ? places.trackedObstacle(to) : places.obstacle(to);
      if (obstacle != null) {
        throw Problem.Kind.CONFLICT.because(
            move.getKey() + " cannot be moved to " + to + ": " + obstacle + " is in the way",
            "nothing was moved; move or remove that first");
      }
      places.claim(to);
      lookalikes.claim(to);
    }
    return done;
  }

  /** Build products and the like go with their folder. */
  private static void bringUntracked(Workspace workspace, ProjectPath from, ProjectPath to)
      throws IOException {
    if (workspace.files().isFolder(from) && workspace.files().isFolder(to)) {
      moveEntries(workspace.files().fileOf(from), workspace.files().fileOf(to));
    }
  }

  private static void moveEntries(Path from, Path to) throws IOException {
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.toList()) {
        Path target = to.resolve(entry.getFileName());
        if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
          Files.move(entry, target);
        } else if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
            && Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)) {
          moveEntries(entry, target);
        }
      }
    }
    if (Trees.isAbsentOrEmpty(from)) {
      Files.delete(from);
    }
  }
}
