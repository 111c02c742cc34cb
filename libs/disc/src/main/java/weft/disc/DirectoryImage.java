package weft.disc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.Set;
import weft.disc.iso.FileTree;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoFile;
import weft.disc.iso.IsoImage;
import weft.files.Durable;
import weft.files.PathFaults;
import weft.scratch.Scratch;

/** An image of any directory, with nothing added to its tree. */
public final class DirectoryImage {
  private static final int OWNER_READ = 0400;

  /** Their names are kept in memory, which is much quicker. */
  private static final int MOST_FILES = 1_000_000;

  /** In the order of their bits, from the highest. */
  private static final List<PosixFilePermission> PERMISSIONS =
      List.of(PosixFilePermission.values());

  private static final Set<OpenOption> READING =
      Set.of(StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS);

  private final Path root;
  private final FileTree entries = new FileTree(Scratch.inMemory());
  private int count;
  private int files;
  private final byte[] buffer = new byte[1 << 18];

  private record Folder(Path path, String prefix) {}

  /** How many files and links the image holds, and its size with the parity. */
  public record Built(long files, long sectors) {}

  private DirectoryImage(Path root) {
    this.root = root;
  }

  /** The image gets its name once it is synced, read back and checked. */
  public static Built build(Path directory, Path image, int parityPercent, Instant made)
      throws IOException {
    Path root = directory.toRealPath();
    Path folder = requireNonNull(image.toAbsolutePath().getParent()).toRealPath();
    if (!Files.isDirectory(root)) {
      throw new IOException(directory + " is not a directory");
    } else if (Files.exists(image, LinkOption.NOFOLLOW_LINKS)) {
      throw new IOException(image + " is there already; remove it, or give another name");
    } else if (folder.startsWith(root)) {
      throw new IOException(image + " would be inside " + directory + "; put it elsewhere");
    }
    DirectoryImage tree = new DirectoryImage(root);
    tree.addAll();
    IsoImage iso = new IsoImage(labelOf(root), made, tree.entries, tree::copy, parityPercent);
    Path partial =
        Files.createTempFile(
            folder,
            ".weft-",
            ".tmp",
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-rw-rw-")));
    partial.toFile().deleteOnExit();
    try {
      if (Files.getFileStore(folder).getUsableSpace() < iso.sectorsWithParity() * Iso.SECTOR) {
        throw new IOException(
            image
                + " needs "
                + Math.ceilDiv(iso.sectorsWithParity() * Iso.SECTOR, 1_000_000)
                + " MB, and its file system has less free");
      }
      iso.writeTo(partial);
      Files.move(partial, image);
      Durable.sync(folder);
    } finally {
      Files.deleteIfExists(partial);
    }
    return new Built(tree.files, iso.sectorsWithParity());
  }

  private static String labelOf(Path root) {
    String label =
        String.valueOf(root.getFileName()).toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    return label.substring(0, Math.min(label.length(), 16));
  }

  private void addAll() throws IOException {
    PathFaults faults = new PathFaults();
    Queue<Folder> waiting = new ArrayDeque<>(List.of(new Folder(root, "")));
    while (!waiting.isEmpty() && count <= MOST_FILES) {
      Folder folder = waiting.remove();
      List<IsoFile> found = new ArrayList<>();
      faults.attempt(() -> list(folder, found, waiting, faults));
      for (IsoFile entry : found) {
        entries.add(entry);
        files += entry.isDirectory() ? 0 : 1;
      }
    }
    faults.throwIfAny();
    if (count > MOST_FILES) {
      throw new IOException(
          root + " has over 1,000,000 files; make an image of each of its folders");
    }
  }

  private void list(Folder folder, List<IsoFile> found, Queue<Folder> waiting, PathFaults faults)
      throws IOException {
    try (DirectoryStream<Path> paths = Files.newDirectoryStream(folder.path())) {
      for (Path path : paths) {
        faults.attempt(
            () -> {
              IsoFile entry = entry(path, folder.prefix().concat(text(path, path.getFileName())));
              found.add(entry);
              if (entry.isDirectory()) {
                waiting.add(new Folder(path, entry.path().concat("/")));
              }
            });
        if (++count > MOST_FILES) {
          return;
        }
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }

  private IsoFile entry(Path path, String name) throws IOException {
    PosixFileAttributes before =
        Files.readAttributes(path, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (before.isOther()) {
      throw new IOException(
          path + " is a device, pipe or socket, which an image cannot hold; move it away");
    } else if (Iso.isCutWhenMounted(String.valueOf(path.getFileName()))) {
      throw new IOException(
          path
              + ": Linux cuts a name of over "
              + Iso.MAX_MOUNTED_NAME_BYTES
              + " bytes short on a disc; rename it");
    } else if (before.isRegularFile()) {
      PathFaults.requireReadable(path);
    }
    int mode =
        before.isDirectory()
            ? Iso.DIRECTORY
            : before.isSymbolicLink() ? Iso.SYMBOLIC_LINK : Iso.REGULAR;
    for (PosixFilePermission permission : before.permissions()) {
      mode |= OWNER_READ >> PERMISSIONS.indexOf(permission);
    }
    return new IsoFile(
        name,
        before.isRegularFile() ? before.size() : 0,
        mode,
        before.isSymbolicLink() ? text(path, Files.readSymbolicLink(path)) : "",
        before.lastModifiedTime().toInstant());
  }

  private static String text(Path owner, Path name) throws IOException {
    String text = name.toString();
    if (text.contains("\uFFFD") && !name.equals(Path.of(text))) {
      throw new IOException(owner + ": its name or target is not UTF-8; rename it");
    }
    return text;
  }

  private void copy(IsoFile before, OutputStream out) throws IOException {
    if (!before.target().isEmpty()) {
      return;
    }
    Path file = root.resolve(before.path());
    long copied = 0;
    try (FileChannel in = FileChannel.open(file, READING)) {
      for (int read; (read = in.read(ByteBuffer.wrap(buffer))) >= 0; copied += read) {
        out.write(buffer, 0, read);
      }
    }
    if (copied != before.size()
        || !Files.getLastModifiedTime(file).toInstant().equals(before.modified())) {
      throw new IOException(file + " changed while it was read; build the image again");
    }
  }
}
