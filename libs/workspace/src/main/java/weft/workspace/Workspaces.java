package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.protocol.Problem;
import weft.protocol.history.Position;
import weft.workspace.client.RemoteProject;
import weft.workspace.client.Transfers;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.Line;
import weft.workspace.state.SelectedPaths;
import weft.workspace.state.WorkspaceReason;
import weft.workspace.state.WorkspaceState;

/** Makes, finds and opens workspaces. */
public final class Workspaces {
  private Workspaces() {}

  /**
   * Makes an empty workspace in an absent or empty directory, or opens the one that the same call
   * made. An update fills it.
   */
  public static Workspace create(Path directory, RemoteProject project, @Nullable String at)
      throws IOException {
    return create(directory, project, at, SelectedPaths.EVERYTHING, _ -> {});
  }

  /** The same, and {@code waiting} is told whom it waits for. */
  public static Workspace create(
      Path directory,
      RemoteProject project,
      @Nullable String at,
      SelectedPaths selection,
      Consumer<String> waiting)
      throws IOException {
    Position position = project.position(at);
    if (!Files.exists(directory.resolve(WorkspaceState.FILE))) {
      if (!holdsOnlyItsOwnFolder(directory)) {
        Transfers.requireRoom(directory);
      }
      WorkspaceState state =
          new WorkspaceState(
              UUID.randomUUID(),
              project.name(),
              Line.of(position),
              ServerRollback.seen(project, position));
      state.select(selection);
      Durable.createDirectories(directory.resolve(WorkingFiles.OWN_FOLDER));
      state.save(directory);
    }
    Workspace workspace = open(directory, _ -> project, waiting);
    if (!workspace.project().equals(project.name())
        || !workspace.state().selection().equals(selection)
        || !workspace.line().equals(Line.of(position))) {
      workspace.close();
      throw Problem.Kind.CONFLICT.because(
          directory
              + " is a workspace already, of "
              + workspace.project()
              + " at "
              + workspace.line().at()
              + (workspace.state().selection().equals(selection) ? "" : ", with other paths"),
          WorkspaceReason.WORKSPACE_EXISTS);
    }
    return workspace;
  }

  /** As a checkout leaves it that is killed at once. */
  public static boolean holdsOnlyItsOwnFolder(Path directory) throws IOException {
    if (!Files.isDirectory(directory.resolve(WorkingFiles.OWN_FOLDER), LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.count() == 1;
    }
  }

  /** The root of the workspace that holds {@code directory}. */
  public static Optional<Path> rootOf(Path directory) throws IOException {
    return Stream.iterate(directory.toRealPath(), Objects::nonNull, Path::getParent)
        .filter(folder -> Files.isRegularFile(folder.resolve(WorkspaceState.FILE)))
        .findFirst();
  }

  /** Like {@link #openToRead}, for work that needs no server. */
  public static Workspace open(Path directory) throws IOException {
    return openToRead(
        directory,
        name -> {
          throw new IllegalStateException(name + " was opened with no server");
        },
        _ -> {});
  }

  public static Workspace open(Path directory, Workspace.Server server) throws IOException {
    return open(directory, server, _ -> {});
  }

  /**
   * Opens the workspace that holds {@code directory}, and finishes what was interrupted in it. If
   * another command has it for long, {@code waiting} is told which.
   */
  public static Workspace open(Path directory, Workspace.Server server, Consumer<String> waiting)
      throws IOException {
    Path root = requireRoot(directory);
    for (int round = 0; ; round++) {
      Optional<WorkspaceLock> lock = WorkspaceLock.tryTake(root);
      if (lock.isPresent()) {
        return held(root, directory, lock.get(), server);
      }
      WorkspaceLock.pause(root, round, waiting);
    }
  }

  /**
   * The same if it is free. Otherwise it is shown as last saved, and cannot be changed. This waits
   * only while the other command is renaming files.
   */
  public static Workspace openToRead(
      Path directory, Workspace.Server server, Consumer<String> waiting) throws IOException {
    Path root = requireRoot(directory);
    for (int round = 0; ; round++) {
      Optional<WorkspaceLock> lock = WorkspaceLock.tryTake(root);
      if (lock.isPresent()) {
        return held(root, directory, lock.get(), server);
      }
      Optional<WorkspaceState> state = WorkspaceState.loadIfSettled(root);
      if (state.isPresent()) {
        return new Workspace(root, directory, null, state.get(), server);
      }
      WorkspaceLock.pause(root, round, waiting);
    }
  }

  private static Workspace held(
      Path root, Path directory, WorkspaceLock lock, Workspace.Server server) throws IOException {
    try {
      Workspace workspace = new Workspace(root, directory, lock, WorkspaceState.load(root), server);
      CopiedWorkspace.separate(workspace);
      Rearrangement.finish(workspace);
      return workspace;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static Path requireRoot(Path directory) throws IOException {
    return rootOf(directory)
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    directory + " is not in a workspace", WorkspaceReason.NO_WORKSPACE));
  }
}
