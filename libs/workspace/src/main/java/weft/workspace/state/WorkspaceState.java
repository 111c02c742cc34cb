package weft.workspace.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.files.FileNames;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Json;
import weft.protocol.JsonRecord;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Checkin;
import weft.protocol.history.Position;
import weft.workspace.disk.WorkingFiles;

/** What a workspace remembers, in {@code .weft/state.json}. */
public final class WorkspaceState implements Closeable {
  public static final String FILE = WorkingFiles.OWN_FOLDER + "/state.json";

  /** Version 1 had no table, and 2 had the client's time in place of the {@link SeenLog}. */
  private static final int VERSION = 3;

  private UUID id;
  private ProjectName project;

  /** Those that its user could read at the last update; null for all. */
  private @Nullable List<ProjectPath> readable;

  private final TrackedFiles tracked = new TrackedFiles();

  /** The files that the next check-in deletes, by history. */
  private final Map<Long, Tracked> removed = new TreeMap<>();

  private Line line;
  private SelectedPaths selection = SelectedPaths.EVERYTHING;
  private Seen seen;
  private long updatedTo;

  /** The bytes of the root's path when this was saved, by which a copy knows that it is one. */
  private @Nullable String savedAt;

  private Checkin.@Nullable Merge merge;

  /** A check-in that was sent and not answered, so that sending it again commits it once. */
  private @Nullable Unanswered unanswered;

  /** What must still happen on disk for the rest of this state to be true. */
  private List<PendingStep> steps = List.of();

  public record Unanswered(UUID id, String fingerprint) {}

  /**
   * The newest changeset that it has seen. A server without it was set back. {@code firstDigest}
   * tells that from another project of the same name.
   */
  public record Seen(long changeset, String digest, String firstDigest) {}

  @JsonRecord
  record Versioned(int version) {}

  @JsonRecord
  record Stored(
      int version,
      UUID id,
      ProjectName project,
      Line line,
      Seen seen,
      Checkin.@Nullable Merge merge,
      @Nullable Unanswered unanswered,
      List<PendingStep> steps,
      List<Tracked> removed,
      List<Tracked> files,
      @Nullable UUID table,
      @Nullable List<ProjectPath> dropped,
      @Nullable String root,
      @Nullable Long updatedTo,
      @Nullable List<ProjectPath> only,
      @Nullable List<ProjectPath> readable) {}

  public WorkspaceState(UUID id, ProjectName project, Line line, Seen seen) {
    this.id = id;
    this.project = project;
    this.line = line;
    this.seen = seen;
  }

  public static WorkspaceState load(Path root) throws IOException {
    Path file = root.resolve(FILE);
    byte[] bytes = Files.readAllBytes(file);
    Stored stored;
    try {
      stored = Json.read(new ByteArrayInputStream(bytes), Stored.class);
      requireKnown(file, stored.version());
    } catch (IOException _) {
      try {
        requireKnown(file, Json.read(new ByteArrayInputStream(bytes), Versioned.class).version());
      } catch (IOException _) {
        // It is no state of any release.
      }
      throw damaged(file);
    }
    WorkspaceState state =
        new WorkspaceState(stored.id(), stored.project(), stored.line(), stored.seen());
    state.selection =
        stored.only() == null ? SelectedPaths.EVERYTHING : new SelectedPaths(stored.only());
    state.readable = stored.readable();
    state.merge = stored.merge();
    state.unanswered = stored.unanswered();
    state.steps = stored.steps();
    state.savedAt = stored.root();
    state.updatedTo = requireNonNullElse(stored.updatedTo(), 0L);
    stored.removed().forEach(state::putRemoved);
    if (stored.table() != null) {
      state.tracked.openTable(
          root.resolve(WorkingFiles.OWN_FOLDER),
          stored.table(),
          requireNonNullElse(stored.dropped(), List.of()));
    }
    stored.files().forEach(state::put);
    return state;
  }

  /** For a reader without the lock: empty while the files or the table are being replaced. */
  public static Optional<WorkspaceState> loadIfSettled(Path root) throws IOException {
    byte[] before = Files.readAllBytes(root.resolve(FILE));
    try {
      WorkspaceState state = load(root);
      if (state.steps.isEmpty()) {
        return Optional.of(state);
      }
      state.close();
      return Optional.empty();
    } catch (ProblemException e) {
      if (Arrays.equals(before, Files.readAllBytes(root.resolve(FILE)))) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private static void requireKnown(Path file, int version) {
    if (version < 1 || version > VERSION) {
      throw Problem.Kind.INVALID.because(
          file + " was written by a later release of Weft", "use that release");
    }
  }

  static ProblemException damaged(Path file) {
    return Problem.Kind.INVALID.because(
        file + " is damaged", "check the project out afresh, and copy your changes there");
  }

  public void save(Path root) throws IOException {
    tracked.renewTable(root.resolve(WorkingFiles.OWN_FOLDER));
    Stored stored =
        new Stored(
            VERSION,
            id,
            project,
            line,
            seen,
            merge,
            unanswered,
            steps,
            List.copyOf(removed.values()),
            tracked.listed(),
            tracked.tableId(),
            tracked.dropped(),
            FileNames.of(root),
            updatedTo,
            selection.isEverything() ? null : selection.roots(),
            readable);
    Durable.replace(
        root.resolve(FILE), "rw-r--r--", out -> out.write(Json.write(stored).getBytes(UTF_8)));
    tracked.deleteOtherTables(root.resolve(WorkingFiles.OWN_FOLDER));
  }

  public UUID id() {
    return id;
  }

  public ProjectName project() {
    return project;
  }

  public void rename(ProjectName name) {
    project = name;
  }

  /** Other folders than before change the files without any changeset. */
  public void noteReadable(@Nullable List<ProjectPath> folders) {
    if (!Objects.equals(readable, folders)) {
      readable = folders;
      forgetUpdates();
    }
  }

  public @Nullable String savedAt() {
    return savedAt;
  }

  public Line line() {
    return line;
  }

  public void setLine(Line line) {
    this.line = line;
  }

  public SelectedPaths selection() {
    return selection;
  }

  public void select(SelectedPaths wanted) {
    selection = wanted;
    forgetUpdates();
  }

  public Seen seen() {
    return seen;
  }

  public void setSeen(Seen seen) {
    this.seen = seen;
  }

  public Checkin.@Nullable Merge merge() {
    return merge;
  }

  public void setMerge(Checkin.@Nullable Merge merge) {
    this.merge = merge;
  }

  public @Nullable Unanswered unanswered() {
    return unanswered;
  }

  public void setUnanswered(@Nullable Unanswered unanswered) {
    this.unanswered = unanswered;
  }

  public List<PendingStep> steps() {
    return steps;
  }

  public void setSteps(List<PendingStep> steps) {
    this.steps = steps;
  }

  /** Makes this another workspace to the server, which holds no lock and has sent nothing. */
  public void renewId() {
    id = UUID.randomUUID();
    unanswered = null;
  }

  public boolean isEmpty() {
    return tracked.isEmpty() && removed.isEmpty();
  }

  /** Whether it has so few files that {@code state.json} lists them all. */
  public boolean isSmall() {
    return tracked.tableId() == null;
  }

  /** Names the files that are not {@link #listed}. While it stays, no file joins those. */
  public String tableKey() {
    return String.valueOf(tracked.tableId());
  }

  /** The files that are here, sorted by path. */
  public List<Tracked> files() {
    return within(PathScope.ALL);
  }

  /** How many are here. */
  public int size() {
    return tracked.size();
  }

  /** By their present or their former path, in no order. They are read as the stream is. */
  public Stream<Tracked> stream(PathScope scope) {
    return tracked.stream(scope);
  }

  /** The paths that start with {@code prefix}, which is empty or ends in a slash. */
  public Stream<String> pathsBelow(String prefix) {
    return tracked.pathsBelow(prefix);
  }

  /**
   * The files and folders directly there. A folder's path ends in a slash, and it may have lost its
   * last file.
   */
  public Set<String> childrenOf(String prefix) {
    return tracked.childrenOf(prefix);
  }

  /**
   * The changeset up to which every change of its branch has arrived here; 0 if that is not known.
   */
  public long updatedTo() {
    return updatedTo;
  }

  /**
   * Notes that every change up to that position has arrived. One between two deltas is that of no
   * changeset.
   */
  public void noteUpdated(Position position) {
    updatedTo = position.time() == null ? position.changeset() : 0;
  }

  /** Has the next update compare every file. */
  public void forgetUpdates() {
    updatedTo = 0;
  }

  /** The files that are here, less those that are simply at their base. */
  public List<Tracked> listed() {
    return tracked.listed();
  }

  /** By their present or their former path. */
  public List<Tracked> within(PathScope scope) {
    return stream(scope).sorted(Tracked.BY_PATH).toList();
  }

  /** The same, without those files that are simply at their base and that a filter lets go. */
  public List<Tracked> within(PathScope scope, Supplier<? extends RowFilter> filters)
      throws IOException {
    return tracked.within(scope, filters);
  }

  public @Nullable Tracked find(ProjectPath path) {
    return tracked.get(path);
  }

  public boolean has(ProjectPath path) {
    return tracked.containsKey(path);
  }

  public void remove(ProjectPath path) {
    tracked.remove(path);
  }

  /** The files that the next check-in deletes. */
  public List<Tracked> removed() {
    return List.copyOf(removed.values());
  }

  public boolean isRemoved(long history) {
    return removed.containsKey(history);
  }

  public @Nullable Tracked forgetRemoved(long history) {
    return removed.remove(history);
  }

  @Override
  public void close() throws IOException {
    tracked.close();
  }

  /**
   * For a state that {@link #isEmpty}. It holds few of the files in memory, if they come nearly
   * sorted.
   */
  public void fill(Path root, FileSource files) throws IOException {
    tracked.fill(root.resolve(WorkingFiles.OWN_FOLDER), files);
  }

  public Tracked get(ProjectPath path) {
    return requireNonNull(tracked.get(path));
  }

  public void put(Tracked file) {
    tracked.put(file);
  }

  public void putRemoved(Tracked file) {
    removed.put(file.requireBase().history(), file.at(file.basePath()).withConflict(null));
  }

  /** The files that are here, and then those that are being removed. */
  public Stream<Tracked> all() {
    return Stream.concat(stream(PathScope.ALL), removed.values().stream());
  }

  /** Like {@link #all}, less files that are simply at their base. */
  public Stream<Tracked> unusual() {
    return Stream.concat(tracked.listed().stream(), removed.values().stream());
  }

  /** Changes the files, here or being removed, that have one of these composed base paths. */
  public void replace(Set<String> basePaths, UnaryOperator<Tracked> change) {
    withBasePaths(basePaths).stream().map(change).forEach(tracked::put);
    removed.replaceAll(
        (_, file) -> basePaths.contains(file.basePath().composed()) ? change.apply(file) : file);
  }

  public List<Tracked> withBasePaths(Set<String> composed) {
    return composed.isEmpty()
        ? List.of()
        : within(new PathScope(List.copyOf(composed))).stream()
            .filter(file -> composed.contains(file.basePath().composed()))
            .toList();
  }

  public void saw(long changeset, String digest) {
    if (changeset > seen.changeset()) {
      seen = new Seen(changeset, digest, seen.firstDigest());
    }
  }
}
