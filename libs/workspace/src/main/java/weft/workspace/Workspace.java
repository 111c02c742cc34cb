package weft.workspace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.files.FileNames;
import weft.files.Platform;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.history.Checkin;
import weft.protocol.locks.WorkspaceId;
import weft.workspace.client.RemoteProject;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.OnDisk;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.Line;
import weft.workspace.state.PathScope;
import weft.workspace.state.SeenLog;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;
import weft.workspace.state.WorkspaceState;

/** An open workspace. One command at a time can change it, and others can read it meanwhile. */
public final class Workspace implements Closeable {
  private final WorkspaceState state;
  private final WorkingFiles files;
  private final BaseContents contents;
  private static final String PURGED = "purged";

  private final SeenLog seenLog;
  private final Progress progress = new Progress();
  private @Nullable LargeFiles largeFiles;
  private final Path root;
  private final Path directory;
  private final @Nullable WorkspaceLock lock;
  private final Server server;
  private final List<Notice> notices = new ArrayList<>();
  private @Nullable RemoteProject remote;
  private boolean stampsChanged;

  /** A stamp that was saved must not fit a file that is changed just after this command. */
  private Instant newestSavedChange = Instant.EPOCH;

  /** Asked only by work that needs the server. */
  @FunctionalInterface
  public interface Server {
    RemoteProject project(ProjectName name) throws IOException;
  }

  /** Without the lock, it is only for reading. */
  Workspace(
      Path root, Path directory, @Nullable WorkspaceLock lock, WorkspaceState state, Server server)
      throws IOException {
    this.root = root;
    this.directory = directory.toRealPath();
    this.lock = lock;
    this.state = state;
    this.server = server;
    files = new WorkingFiles(root);
    contents = new BaseContents(files.own("base"), this::remote, lock == null);
    seenLog = new SeenLog(files.own("seen"));
  }

  public ProjectName project() {
    return state.project();
  }

  public WorkspaceState state() {
    return state;
  }

  public WorkingFiles files() {
    return files;
  }

  public BaseContents contents() {
    return contents;
  }

  public LargeFiles largeFiles() {
    if (largeFiles == null) {
      largeFiles = new LargeFiles(this);
    }
    return largeFiles;
  }

  public Progress progress() {
    return progress;
  }

  /** Has these revisions at hand, so that files can be changed with no further wait. */
  public void fetch(Collection<TreeEntry> revisions) throws IOException {
    fetch(revisions, null);
  }

  /** The watcher is shown the small ones. */
  public void fetch(Collection<TreeEntry> revisions, BaseContents.@Nullable Watcher watcher)
      throws IOException {
    if (!revisions.isEmpty()) {
      contents.fetch(
          revisions.stream().filter(revision -> !BaseContents.isLarge(revision)).toList(),
          watcher,
          progress.begin(Progress.Kind.FETCHING, null));
      for (TreeEntry revision : revisions.stream().filter(BaseContents::isLarge).toList()) {
        largeFiles().fetch(revision);
      }
    }
  }

  public SeenLog seenLog() {
    return seenLog;
  }

  public Path root() {
    return root;
  }

  public Line line() {
    return state.line();
  }

  /** The merge that the next check-in records. */
  public Optional<Checkin.Merge> pendingMerge() {
    return Optional.ofNullable(state.merge());
  }

  /** What the user must be told besides a command's own result, even if that fails. */
  public List<Notice> notices() {
    return List.copyOf(notices);
  }

  /** How a path from the root looks from the directory that this was opened in. */
  public String shown(Object path) {
    // Windows could not even spell some names.
    return path instanceof ProjectPath name && WorkingFiles.faultOf(name).isPresent()
        ? name.value()
        : directory.relativize(root.resolve(path.toString())).toString();
  }

  /** {@code paths} are absolute, or start at the directory that this was opened in. */
  public PathScope scope(List<Path> paths) throws IOException {
    List<String> names = new ArrayList<>();
    Spellings spellings = new Spellings(this);
    for (Path path : paths) {
      names.add(asTyped(path).map(spellings::of).map(ProjectPath::value).orElse(""));
    }
    return new PathScope(names);
  }

  /** For the target of a move, which may be a new spelling of its source. */
  public PathScope target(Path path, PathScope sources) throws IOException {
    Optional<ProjectPath> known = pathOf(path);
    if (known.isPresent() && sources.names().contains(known.get().value())) {
      return new PathScope(
          List.of(
              FileNames.folderOf(known.get().value())
                  + FileNames.baseName(asTyped(path).orElseThrow().value())));
    }
    return new PathScope(List.of(known.map(ProjectPath::value).orElse("")));
  }

  /** Empty for the root. An absolute path may reach the root through links. */
  public Optional<ProjectPath> pathOf(Path path) throws IOException {
    return asTyped(path).map(new Spellings(this)::of);
  }

  private Optional<ProjectPath> asTyped(Path path) throws IOException {
    Path given = directory.resolve(path).normalize();
    List<Path> above =
        given.startsWith(root)
            ? List.of(root)
            : Stream.iterate(given, Objects::nonNull, Path::getParent).toList().reversed();
    for (Path folder : above) {
      if (Files.isDirectory(folder) && Files.isSameFile(folder, root)) {
        return folder.equals(given)
            ? Optional.empty()
            : Optional.of(new ProjectPath(Platform.slashed(folder.relativize(given))));
      }
    }
    throw Problem.Kind.INVALID.because(
        given + " is outside the workspace " + root, "give a path inside it");
  }

  /** Whether that is a tracked file's path, or on this system another spelling of one. */
  public boolean isKnownAs(ProjectPath path) {
    return state.has(path)
        || (files.ignoresCase()
            && Files.exists(files.fileOf(path))
            && state.has(new Spellings(this).of(path)));
  }

  /** The server's name for a file, which differs while it is being moved. */
  public ProjectPath basePathOf(ProjectPath path) {
    Tracked file = state.find(path);
    return file == null ? path : file.basePath();
  }

  /** The revision that the file at this path came from. */
  public Optional<TreeEntry> baseOf(ProjectPath path) {
    return Optional.ofNullable(state.find(path)).map(Tracked::base);
  }

  /** The project, once this workspace has heard of any lock that it lost. */
  public RemoteProject connect() throws IOException {
    if (lock != null) {
      HeldLocks.refresh(this);
    }
    return remote();
  }

  public RemoteProject remote() throws IOException {
    if (remote == null) {
      remote = server.project(state.project());
    }
    return remote;
  }

  /** From now on, it is a workspace of that project. */
  void rename(RemoteProject project) throws IOException {
    state.rename(project.name());
    remote = project;
    save();
  }

  Path directory() {
    return directory;
  }

  public void notice(String text) {
    notices.add(new Notice(text, null));
  }

  public void notice(String text, WorkspaceReason reason) {
    notices.add(new Notice(text, reason));
  }

  /** Each name must match a file, by its present or its former path, or a removed one. */
  public void requireTracked(PathScope scope) {
    scope.requireMatches(
        Stream.concat(state.stream(scope), state.removed().stream())
            .flatMap(file -> Stream.of(file.path(), file.basePath())),
        "is not a file of " + state.project() + " in this workspace",
        WorkspaceReason.NOT_TRACKED);
  }

  /** The files in scope, after {@link #requireTracked}. */
  public List<Tracked> tracked(PathScope scope) {
    requireTracked(scope);
    return state.within(scope);
  }

  /** Every file that may differ from its base, and then those that are being removed. */
  public Stream<Tracked> suspects() throws IOException {
    return Stream.concat(
        new StampScan(this, PathScope.ALL).suspects().stream(), state.removed().stream());
  }

  /** Like {@link #tracked}, by their present path alone. */
  public List<Tracked> present(PathScope scope) {
    List<Tracked> found = tracked(scope).stream().filter(file -> scope.holds(file.path())).toList();
    scope.requireMatches(
        found.stream().map(Tracked::path),
        "has been removed or moved in this workspace",
        WorkspaceReason.REMOVED_HERE);
    return found;
  }

  public List<Tracked> removed(PathScope scope) {
    return state.removed().stream().filter(scope::holds).toList();
  }

  /** Reads the file only if it may have been touched, and remembers if it was not changed. */
  public Condition condition(Tracked file) throws IOException {
    OnDisk found = files.look(file.path());
    if (!found.isPresent()) {
      return found.blocked() ? Condition.BLOCKED : Condition.MISSING;
    }
    Tracked known = Objects.requireNonNullElse(state.find(file.path()), file);
    if (found.stamp().equals(known.stamp())) {
      return Condition.SAME;
    }
    try {
      if (known.base() == null || !files.holds(file.path(), known.base())) {
        return Condition.DIFFERENT;
      }
    } catch (FileSystemException e) {
      // A program that lets nobody read the file is most likely changing it.
      if (files.isHeldOpen(file.path())) {
        return Condition.DIFFERENT;
      }
      throw e;
    }
    stamp(file.path(), found.stamp());
    return Condition.SAME;
  }

  /** Whether a check-in or a revert would have anything to do with it. */
  public boolean isChanged(Tracked file) throws IOException {
    return file.base() == null
        || file.isMoved()
        || condition(file) == Condition.DIFFERENT
        || hasOpenConflict(file);
  }

  public boolean isRemoved(Tracked file) {
    return file.base() != null && state.isRemoved(file.base().history());
  }

  public boolean hasOpenConflict(Tracked file) throws IOException {
    return file.conflict() != null && file.conflict().isOpen(files, file.path());
  }

  /** Makes a locked file writable, and an unchanged one without a lock read-only. */
  public void protect(ProjectPath path) throws IOException {
    Tracked file = state.get(path);
    Condition condition = condition(file);
    boolean same = condition == Condition.SAME;
    if ((same || (file.locked() && condition == Condition.DIFFERENT))
        && !Files.isSymbolicLink(files.fileOf(path))
        && files.setWritable(path, file.locked())
        && same) {
      // A file that is about to be edited gets no stamp, which would have to be waited for.
      stamp(path, file.locked() ? "" : files.look(path).stamp());
    }
  }

  private void stamp(ProjectPath path, String stamp) {
    Tracked file = state.find(path);
    if (file != null) {
      state.put(file.withStamp(stamp));
    }
    stampsChanged = true;
  }

  public void requireBranch() {
    if (state.line().changeset() != null) {
      throw Problem.Kind.INVALID.because(
          "this workspace shows "
              + state.line().branch()
              + " as of changeset "
              + state.line().changeset()
              + ", which cannot be changed",
          WorkspaceReason.NOT_AT_TIP,
          state.line().branch());
    }
  }

  /** Whether any file is added, changed, moved or removed. */
  public boolean hasChanges() throws IOException {
    for (Tracked file : suspects().toList()) {
      if (isRemoved(file) || isChanged(file)) {
        return true;
      }
    }
    return false;
  }

  /** {@code doing} completes "before you". */
  public void requireNoChanges(String doing) throws IOException {
    List<String> changed = new ArrayList<>();
    pendingMerge().ifPresent(merge -> changed.add(merge.inWords() + " is not checked in"));
    for (Tracked file : suspects().toList()) {
      if (isRemoved(file) || isChanged(file)) {
        changed.add(shown(file.path()) + " has changes that are not checked in");
      }
    }
    if (!changed.isEmpty()) {
      throw Problem.Kind.CONFLICT.because(
          Texts.lines(changed), WorkspaceReason.UNCOMMITTED_CHANGES, doing);
    }
  }

  public WorkspaceId id() {
    return new WorkspaceId(state.id(), Platform.hostName() + ":" + root);
  }

  /** In a large workspace it is too much work for each check-in or update. */
  public void reclaimIfDue() throws IOException {
    if (state.isSmall() || contents.isWorthReclaiming()) {
      reclaim();
    }
  }

  public void reclaim() throws IOException {
    reclaim(false);
  }

  /** Whether an update has followed the purge of that changeset. */
  public boolean hasFollowedPurge(long changeset) throws IOException {
    Path file = files.own(PURGED);
    return Files.exists(file) && Files.readString(file, ISO_8859_1).equals(changeset + "\n");
  }

  /** Deletes every content that no file is based on, however little room it takes. */
  public void followedPurge(long changeset) throws IOException {
    contents.reindex();
    reclaim(true);
    Durable.replace(files.own(PURGED), (changeset + "\n").getBytes(ISO_8859_1));
  }

  /** Has the next update do that again, since purged lines may have come back with a stash. */
  public void forgetFollowedPurge() throws IOException {
    Files.deleteIfExists(files.own(PURGED));
  }

  private void reclaim(boolean thoroughly) throws IOException {
    contents.reclaim(
        thoroughly,
        state
            .all()
            .flatMap(
                file ->
                    Stream.of(
                        file.base(),
                        file.origin(),
                        file.conflict() == null ? null : file.conflict().theirs()))
            .filter(Objects::nonNull));
  }

  /** Notes a changeset that the files are about to be based on. */
  public void saw(long changeset, String digest) throws IOException {
    if (changeset >= state.seen().changeset()) {
      seenLog.catchUp(remote(), changeset, digest);
    }
    state.saw(changeset, digest);
  }

  public void save() throws IOException {
    if (lock == null) {
      throw new IllegalStateException(root + " was opened for reading");
    }
    newestSavedChange = files.newestChange();
    state.save(root);
    stampsChanged = false;
  }

  /** Ends a command that succeeded: keeps the stamps that it refreshed. */
  public void saveStamps() throws IOException {
    if (stampsChanged && lock != null) {
      save();
    }
  }

  @Override
  public void close() throws IOException {
    try (lock;
        contents;
        state) {
      WorkingFiles.awaitTickAfter(newestSavedChange);
    }
  }
}
