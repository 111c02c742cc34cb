package weft.workspace;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Trees;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Project;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;
import weft.workspace.client.RemoteProject;
import weft.workspace.client.Transfers;

/** An open workspace. One command at a time has it; the next waits. */
public final class Workspace implements Closeable {
  final State state;
  final WorkingFiles files;

  private final Path root;
  private final FileChannel turn;

  private Workspace(Path root, FileChannel turn) throws IOException {
    this.root = root;
    this.turn = turn;
    state = State.load(root);
    files = new WorkingFiles(root);
    Trees.delete(files.scratch());
    Files.createDirectories(files.scratch());
  }

  /** Makes an empty workspace in an absent or empty directory. An update fills it. */
  public static Workspace create(Path directory, RemoteProject project) throws IOException {
    if (Files.exists(directory.resolve(State.FILE))) {
      throw Problem.Kind.CONFLICT.because(
          directory + " is a workspace already", "run `weft update` in it");
    }
    Transfers.requireRoom(directory);
    project.head();
    Durable.createDirectories(directory.resolve(State.FOLDER));
    new State(UUID.randomUUID(), project.name()).save(directory);
    return open(directory);
  }

  /** Opens the workspace that holds {@code directory}. */
  public static Workspace open(Path directory) throws IOException {
    Path root = directory.toRealPath();
    while (!Files.isRegularFile(root.resolve(State.FILE))) {
      root = root.getParent();
      if (root == null) {
        throw Problem.Kind.NOT_FOUND.because(
            directory + " is not in a workspace",
            "make one with `weft checkout PROJECT DIR`, and run this inside it");
      }
    }
    FileChannel turn =
        FileChannel.open(
            root.resolve(State.FOLDER).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    try {
      turn.lock();
      return new Workspace(root, turn);
    } catch (IOException | RuntimeException e) {
      turn.close();
      throw e;
    }
  }

  public ProjectName project() {
    return state.project;
  }

  public Path root() {
    return root;
  }

  /** {@code paths} are absolute. */
  public Scope scope(List<Path> paths) throws IOException {
    List<String> names = new ArrayList<>();
    for (Path path : paths) {
      names.add(pathOf(path).map(ProjectPath::value).orElse(""));
    }
    return new Scope(names);
  }

  /** Empty for the root. {@code path} is absolute, and may reach the root through links. */
  public Optional<ProjectPath> pathOf(Path path) throws IOException {
    Path given = path.normalize();
    for (Path above = given; above != null; above = above.getParent()) {
      if (Files.isDirectory(above) && Files.isSameFile(above, root)) {
        return above.equals(given)
            ? Optional.empty()
            : Optional.of(new ProjectPath(above.relativize(given).toString()));
      }
    }
    throw Problem.Kind.INVALID.because(
        given + " is outside the workspace " + root, "give a path inside it");
  }

  /** The tracked files in scope. Each name must match a tracked or an added file. */
  List<Tracked> tracked(Scope scope) {
    scope.requireMatches(
        Stream.concat(state.tracked.keySet().stream(), state.added.stream()),
        "is not a file of " + state.project + " in this workspace",
        "check the path; `weft add` stages a new file, and `weft update` fetches other people's");
    return state.tracked.values().stream().filter(file -> scope.holds(file.path())).toList();
  }

  List<ProjectPath> added(Scope scope) {
    return state.added.stream().filter(scope::holds).toList();
  }

  WorkspaceId id() {
    return new WorkspaceId(state.id, hostName() + ":" + root);
  }

  /** Frees those of the paths that this workspace holds. */
  void release(RemoteProject project, Collection<ProjectPath> paths) {
    if (!paths.isEmpty()) {
      project.release(new LockRequest(id(), List.copyOf(paths)));
    }
  }

  /** On a server that was set back, a SID may name other content than this workspace's base. */
  void requireSameHistory(RemoteProject project) {
    Project head = project.head();
    long seen = state.changeset;
    if (seen > 0
        && (seen > head.changeset()
            || !(seen == head.changeset() ? head.digest() : project.changeset(seen).digest())
                .equals(state.digest))) {
      throw Problem.Kind.CONFLICT.because(
          "the server does not have changeset "
              + seen
              + " of "
              + state.project
              + " as this workspace knows it: it was restored to an earlier state, or is another server",
          "your files are untouched; check the project out afresh, and copy your work there");
    }
  }

  void save() throws IOException {
    state.save(root);
  }

  @Override
  public void close() throws IOException {
    turn.close();
  }

  /** From the kernel, since InetAddress would ask the name service. */
  private static String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException e) {
      return "localhost";
    }
  }
}
