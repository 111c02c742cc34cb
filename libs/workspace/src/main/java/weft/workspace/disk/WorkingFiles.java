package weft.workspace.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.chunks.Chunk;
import weft.chunks.Chunker;
import weft.chunks.FileScan;
import weft.chunks.Meter;
import weft.chunks.Scan;
import weft.files.Durable;
import weft.files.Permissions;
import weft.files.Platform;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.model.WindowsNames;
import weft.protocol.Problem;
import weft.sccs.diff.Text;

/** The workspace's files on disk. It follows no symbolic link, so it never reaches outside. */
public final class WorkingFiles {
  /** Where a workspace keeps its own files. */
  public static final String OWN_FOLDER = ".weft";

  /** The longest that the kernel's clock for files stands still. */
  private static final Duration TICK = Duration.ofMillis(Platform.WINDOWS ? 17 : 11);

  private static final int TYPE_BITS = 0170000;
  private static final int REGULAR = 0100000;
  private static final int LINK = 0120000;
  private static final int LONGEST_STEM = 230;

  private final Path root;
  private final RecordedModes modes;
  private @Nullable Boolean ignoresCase;
  private Instant newestChange = Instant.EPOCH;
  private @Nullable Path savedFolder;
  private final Map<ProjectPath, Digested> onServer = new HashMap<>();

  private record Digested(String stamp, String sha256) {}

  public WorkingFiles(Path root) {
    this.root = root;
    modes = new RecordedModes(own("modes.json"));
  }

  /** Refuses a name that this system would take for another, such as one with a backslash. */
  public Path fileOf(ProjectPath path) {
    Optional<String> fault = faultOf(path);
    if (fault.isPresent()) {
      throw Problem.Kind.INVALID.because(
          path + " cannot be here: " + fault.get(),
          "rename it, from another system if it is in the project");
    }
    return root.resolve(path.value());
  }

  /** Why this system can hold no file at that path. */
  public static Optional<String> faultOf(ProjectPath path) {
    return Platform.WINDOWS ? WindowsNames.fault(path) : Optional.empty();
  }

  /** Whether names that differ only in case are one file here. */
  public boolean ignoresCase() {
    if (ignoresCase == null) {
      ignoresCase =
          Files.isDirectory(root.resolve(OWN_FOLDER.toUpperCase(Locale.ROOT)), NOFOLLOW_LINKS);
    }
    return ignoresCase;
  }

  /** For a file that has just been put at a path. {@link #saveModes} makes it last. */
  public void recordMode(ProjectPath path, Mode mode) throws IOException {
    if (Platform.WINDOWS) {
      modes.set(path, mode);
    }
  }

  public void saveModes() throws IOException {
    if (Platform.WINDOWS) {
      modes.save();
    }
  }

  /** What the file at a path was last given; null where files show that themselves. */
  public @Nullable Mode recordedMode(ProjectPath path) throws IOException {
    return Platform.WINDOWS ? modes.of(path) : null;
  }

  public boolean isHeldOpen(ProjectPath path) {
    return Platform.isHeldOpen(fileOf(path));
  }

  /**
   * The root from the current directory, if that is inside. The kernel looks up each name of a
   * path.
   */
  public Path shortRoot() {
    Path here = Path.of("").toAbsolutePath();
    return here.startsWith(root) ? here.relativize(root) : root;
  }

  public Path own(String name) {
    return root.resolve(WorkingFiles.OWN_FOLDER).resolve(name);
  }

  public OnDisk look(ProjectPath path) throws IOException {
    return nonFolderAbove(path) == null ? lookAt(path) : OnDisk.BLOCKED;
  }

  private OnDisk lookOnWindows(ProjectPath path) throws IOException {
    DosFileAttributes facts;
    try {
      facts = Files.readAttributes(fileOf(path), DosFileAttributes.class, NOFOLLOW_LINKS);
    } catch (NoSuchFileException _) {
      return OnDisk.MISSING;
    }
    if (facts.isDirectory()) {
      return OnDisk.BLOCKED;
    }
    noteChange(facts.lastModifiedTime().toInstant());
    return facts.isSymbolicLink()
        ? new OnDisk(Mode.SYMLINK, false, Links.read(fileOf(path)).length, Stamps.of(facts))
        : new OnDisk(modes.of(path), false, facts.size(), Stamps.of(facts));
  }

  private void noteChange(Instant changed) {
    if (changed.isAfter(newestChange)) {
      newestChange = changed;
    }
  }

  /** For a file that is known to have only folders above it. */
  public OnDisk lookAt(ProjectPath path) throws IOException {
    if (Platform.WINDOWS) {
      return lookOnWindows(path);
    }
    Map<String, Object> facts;
    try {
      facts =
          Files.readAttributes(
              fileOf(path), "unix:mode,size,ctime,lastModifiedTime", NOFOLLOW_LINKS);
    } catch (NoSuchFileException e) {
      return OnDisk.MISSING;
    }
    int bits = (Integer) requireNonNull(facts.get("mode"));
    if ((bits & TYPE_BITS) != REGULAR && (bits & TYPE_BITS) != LINK) {
      return OnDisk.BLOCKED;
    }
    long size = (Long) requireNonNull(facts.get("size"));

    noteChange(((FileTime) requireNonNull(facts.get("ctime"))).toInstant());
    Mode mode =
        (bits & TYPE_BITS) == LINK
            ? Mode.SYMLINK
            : (bits & 0100) != 0 ? Mode.EXECUTABLE : Mode.FILE;
    return new OnDisk(mode, false, size, Stamps.of(facts));
  }

  /** The file or link that is where one of the path's folders should be. */
  public @Nullable ProjectPath nonFolderAbove(ProjectPath path) {
    for (String folder : ProjectPath.foldersOf(path.value())) {
      Path place = Platform.WINDOWS ? fileOf(new ProjectPath(folder)) : root.resolve(folder);
      if (!Files.isDirectory(place, NOFOLLOW_LINKS)) {
        return Files.exists(place, NOFOLLOW_LINKS) ? new ProjectPath(folder) : null;
      }
    }
    return null;
  }

  public boolean isFolder(ProjectPath path) {
    return nonFolderAbove(path) == null && Files.isDirectory(fileOf(path), NOFOLLOW_LINKS);
  }

  /** Everything below a folder but folders, from the root. */
  public List<String> below(ProjectPath folder) throws IOException {
    try (Stream<Path> paths = Files.walk(fileOf(folder))) {
      return paths
          .filter(path -> !Files.isDirectory(path, NOFOLLOW_LINKS))
          .map(path -> Platform.slashed(root.relativize(path)))
          .toList();
    }
  }

  /** The latest change time among the files looked at. */
  public Instant newestChange() {
    return newestChange;
  }

  /** Waits until any further change to a file would give it a later time than that. */
  public static void awaitTickAfter(Instant change) throws IOException {
    // Whole seconds mean a file system that keeps no more.
    Duration tick =
        change.equals(Instant.ofEpochSecond(change.getEpochSecond())) ? TICK.plusSeconds(1) : TICK;
    Duration left = Duration.between(Instant.now(), change.plus(tick));
    try {
      // A file server's clock may be far ahead.
      if (left.isPositive() && left.compareTo(tick) <= 0) {
        Thread.sleep(left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  public InputStream open(ProjectPath path) throws IOException {
    Path file = fileOf(path);
    return Files.isSymbolicLink(file)
        ? new ByteArrayInputStream(Links.read(file))
        : Files.newInputStream(file, NOFOLLOW_LINKS);
  }

  public byte[] read(ProjectPath path) throws IOException {
    try (InputStream in = open(path)) {
      return in.readAllBytes();
    }
  }

  /** Whether a check-in sends it in chunks. */
  public boolean isLarge(ProjectPath path, OnDisk found) throws IOException {
    return found.size() >= Chunker.LARGE && (isOnServer(path) || !Text.isText(fileOf(path)));
  }

  public Scan scan(ProjectPath path, List<Chunk> earlier, Meter meter) throws IOException {
    awaitTickAfterChangeOf(path);
    meter.expect(look(path).size());
    try (FileChannel file =
        FileChannel.open(fileOf(path), StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS)) {
      return FileScan.of(file, earlier, meter);
    }
  }

  /** The server has the file as it was {@code found}, so {@link #sha256} need not read it. */
  public void noteOnServer(ProjectPath path, OnDisk found, String sha256) {
    onServer.put(path, new Digested(found.stamp(), sha256));
  }

  public boolean isOnServer(ProjectPath path) throws IOException {
    Digested known = onServer.get(path);
    return known != null && known.stamp.equals(look(path).stamp());
  }

  private void awaitTickAfterChangeOf(ProjectPath path) throws IOException {
    awaitTickAfter(
        ((FileTime)
                Files.getAttribute(
                    fileOf(path),
                    Platform.WINDOWS ? "lastModifiedTime" : "unix:ctime",
                    NOFOLLOW_LINKS))
            .toInstant());
  }

  public String sha256(ProjectPath path) throws IOException {
    if (isOnServer(path)) {
      return requireNonNull(onServer.get(path)).sha256;
    }
    awaitTickAfterChangeOf(path);
    try (InputStream in = open(path)) {
      return Sha256.copy(in, OutputStream.nullOutputStream());
    }
  }

  /** Whether the path has the revision's content and mode. */
  public boolean holds(ProjectPath path, TreeEntry revision) throws IOException {
    OnDisk found = look(path);
    return found.mode() == revision.mode()
        && found.size() == revision.size()
        && sha256(path).equals(revision.sha256());
  }

  /** Returns whether that changed anything. */
  public boolean setWritable(ProjectPath path, boolean writable) throws IOException {
    return Permissions.setWritable(fileOf(path), writable);
  }

  /**
   * Makes a new file or link for {@code path} at {@code file}. The user's umask holds. On Windows,
   * a link is a file that holds its target.
   */
  public static void create(
      Path file, ProjectPath path, Mode mode, boolean writable, InputStream content)
      throws IOException {
    if (isLink(mode)) {
      Links.create(file, path, content);
      return;
    }
    String bits = (writable ? "rw" : "r-") + (mode == Mode.EXECUTABLE ? "xr-xr-x" : "-r--r--");
    try (OutputStream out = Permissions.create(file, bits)) {
      content.transferTo(out);
    }
    Permissions.afterCreating(file, bits);
  }

  /** Whether {@link #create} makes a link of it, which cannot be synced. */
  public static boolean isLink(Mode mode) {
    return mode == Mode.SYMLINK && !Platform.WINDOWS;
  }

  /** The first of NAME.suffix, NAME.suffix2 and so on that is neither on disk nor {@code taken}. */
  public ProjectPath freeName(ProjectPath path, String suffix, Predicate<ProjectPath> taken) {
    int start = path.value().lastIndexOf('/') + 1;
    String stem =
        path.value().substring(start).getBytes(UTF_8).length > LONGEST_STEM
            ? path.value().substring(0, path.value().offsetByCodePoints(start, 50))
            : path.value();
    return Stream.iterate(1, n -> n + 1)
        .map(n -> new ProjectPath(stem + "." + suffix + (n == 1 ? "" : n.toString())))
        .filter(name -> !taken.test(name) && !Files.exists(fileOf(name), NOFOLLOW_LINKS))
        .findFirst()
        .orElseThrow();
  }

  /** Copies a file to a free name beside it, durably, and returns that. */
  public ProjectPath saveAside(ProjectPath path) throws IOException {
    ProjectPath copy = freeName(path, "saved", _ -> false);
    copyDurably(fileOf(path), fileOf(copy));
    return copy;
  }

  /**
   * Copies {@code file} to this command's folder under .weft/saved, and returns where, from the
   * root.
   */
  public String keep(Path file, ProjectPath path) throws IOException {
    if (savedFolder == null) {
      Durable.createDirectories(own("saved"));
      savedFolder =
          Files.createTempDirectory(own("saved"), LocalDate.now(ZoneId.systemDefault()) + "-");
      Durable.sync(own("saved"));
    }
    Path copy = savedFolder.resolve(path.value());
    Durable.createDirectories(requireNonNull(copy.getParent()));
    copyDurably(file, copy);
    return Platform.slashed(root.relativize(copy));
  }

  private static void copyDurably(Path file, Path copy) throws IOException {
    Files.copy(file, copy, NOFOLLOW_LINKS);
    if (!Files.isSymbolicLink(copy)) {
      Durable.sync(copy);
    }
    Durable.sync(requireNonNull(copy.getParent()));
  }

  /** Deletes the folders above these paths that are empty, but for the one that the user is in. */
  public void prune(Collection<ProjectPath> paths, Path spared) throws IOException {
    for (Path folder : foldersAbove(paths).reversed()) {
      if (!folder.equals(root) && !folder.equals(spared) && Trees.isAbsentOrEmpty(folder)) {
        Files.delete(folder);
      }
    }
  }

  public void syncFolders(Collection<ProjectPath> paths) throws IOException {
    Durable.syncAll(foldersAbove(paths));
  }

  /** Those that exist and are behind no link, outermost first. */
  private NavigableSet<Path> foldersAbove(Collection<ProjectPath> paths) {
    NavigableSet<Path> folders = new TreeSet<>(Set.of(root));
    paths.stream()
        .flatMap(path -> ProjectPath.foldersOf(path.value()).stream())
        .distinct()
        .filter(folder -> isFolder(new ProjectPath(folder)))
        .map(root::resolve)
        .forEach(folders::add);
    return folders;
  }
}
