package weft.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Sha256;
import weft.protocol.ProjectPath;
import weft.protocol.history.TreeEntry;

/** The workspace's files on disk. It follows no symbolic link, so it never writes outside. */
final class WorkingFiles {
  private final Path root;
  private final FileTime stateSaved;

  WorkingFiles(Path root) throws IOException {
    this.root = root;
    stateSaved = Files.getLastModifiedTime(root.resolve(State.FILE));
  }

  /** How a path on disk compares with a revision. */
  enum Condition {
    SAME,
    DIFFERENT,
    MISSING,
    /** A folder or link is there, or a file or link is where one of its folders should be. */
    BLOCKED
  }

  Path fileOf(ProjectPath path) {
    return root.resolve(path.value());
  }

  Path scratch() {
    return root.resolve(State.FOLDER).resolve("tmp");
  }

  /** Reads the file only if it may have been touched. */
  Condition condition(Tracked file) throws IOException {
    return condition(file.base(), file.stamp());
  }

  Condition condition(TreeEntry revision) throws IOException {
    return condition(revision, "");
  }

  private Condition condition(TreeEntry revision, String stamp) throws IOException {
    Path file = fileOf(revision.path());
    if (isBlocked(file)) {
      return Condition.BLOCKED;
    }
    if (!Files.exists(file)) {
      return Condition.MISSING;
    }
    // A change within the clock tick in which the state was saved would leave the stamp as it was.
    if (stamp.equals(stamp(revision.path())) && changed(file).compareTo(stateSaved) < 0) {
      return Condition.SAME;
    }
    boolean same =
        Files.size(file) == revision.size()
            && isExecutable(revision.path()) == revision.executable()
            && Sha256.of(file).equals(revision.sha256());
    return same ? Condition.SAME : Condition.DIFFERENT;
  }

  boolean isRegular(ProjectPath path) {
    return !isBlocked(fileOf(path)) && Files.exists(fileOf(path));
  }

  /** The inode's change time, unlike the modification time, cannot be set back. */
  String stamp(ProjectPath path) throws IOException {
    return Files.size(fileOf(path)) + " " + changed(fileOf(path));
  }

  boolean isExecutable(ProjectPath path) throws IOException {
    return Files.getPosixFilePermissions(fileOf(path)).contains(PosixFilePermission.OWNER_EXECUTE);
  }

  void setWritable(ProjectPath path, boolean writable) throws IOException {
    if (isRegular(path)) {
      setMode(fileOf(path), writable, false);
    }
  }

  /** Writes a revision to a scratch file, and checks it. */
  Path receive(TreeEntry revision, InputStream content, boolean writable) throws IOException {
    Path file = scratch().resolve(UUID.randomUUID().toString());
    try (OutputStream out = Files.newOutputStream(file)) {
      if (!Sha256.copy(content, out).equals(revision.sha256())) {
        throw new IOException(
            "what the server sent for " + revision.path() + " does not match its SHA-256");
      }
    }
    setMode(file, writable, revision.executable());
    return file;
  }

  void install(Path scratchFile, ProjectPath path) throws IOException {
    Files.createDirectories(fileOf(path).getParent());
    Files.move(scratchFile, fileOf(path), StandardCopyOption.ATOMIC_MOVE);
  }

  /** Copies a file to a free name beside it, durably, and returns that. */
  Path saveAside(ProjectPath path) throws IOException {
    Path file = fileOf(path);
    String name = file.getFileName().toString();
    String stem =
        name.getBytes(UTF_8).length > 230
            ? name.substring(0, name.offsetByCodePoints(0, 50))
            : name;
    Path copy = file.resolveSibling(stem + ".saved");
    for (int n = 2; Files.exists(copy, LinkOption.NOFOLLOW_LINKS); n++) {
      copy = file.resolveSibling(stem + ".saved" + n);
    }
    Files.copy(file, copy);
    Durable.syncAll(List.of(copy, requireNonNull(copy.getParent())));
    return copy;
  }

  /** Syncs the folders that lead to these paths. */
  void syncFolders(Collection<ProjectPath> paths) throws IOException {
    Set<Path> folders = new HashSet<>();
    for (ProjectPath path : paths) {
      Stream.iterate(
              fileOf(path).getParent(),
              folder -> folder != null && folder.startsWith(root),
              Path::getParent)
          .forEach(folders::add);
    }
    Durable.syncAll(folders);
  }

  private boolean isBlocked(Path file) {
    for (Path folder = file.getParent();
        folder != null && !folder.equals(root);
        folder = folder.getParent()) {
      if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
          && Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
        return true;
      }
    }
    return !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && Files.exists(file, LinkOption.NOFOLLOW_LINKS);
  }

  /** Starts from the bits that the file has, so the user's umask holds. */
  private static void setMode(Path file, boolean writable, boolean addExecute) throws IOException {
    char[] mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(file)).toCharArray();
    for (int who = 0; who < mode.length; who += 3) {
      mode[who + 1] = writable && who == 0 ? 'w' : '-';
      if (addExecute && mode[who] == 'r') {
        mode[who + 2] = 'x';
      }
    }
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(new String(mode)));
  }

  private static FileTime changed(Path file) throws IOException {
    return (FileTime) Files.getAttribute(file, "unix:ctime");
  }
}
