package weft.disc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import weft.files.Durable;

/** An image of any directory, with nothing added to its tree. */
public final class DirectoryImage {
  private static final int PERMISSION_BITS = 0777;

  private final Path root;
  private final List<IsoFile> entries = new ArrayList<>();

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
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.skip(1).limit(Iso.MAX_FILES + 1L).sorted().toList()) {
        tree.add(path);
      }
    }
    IsoImage iso = new IsoImage(labelOf(root), made, tree.entries, parityPercent);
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
      iso.writeTo(partial, new byte[Iso.SECTOR], _ -> {});
      Files.move(partial, image);
      Durable.sync(folder);
    } finally {
      Files.deleteIfExists(partial);
    }
    return new Built(
        tree.entries.stream().filter(entry -> !entry.isDirectory()).count(),
        iso.sectorsWithParity());
  }

  private static String labelOf(Path root) {
    String label =
        String.valueOf(root.getFileName()).toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    return label.substring(0, Math.min(label.length(), 16));
  }

  private void add(Path path) throws IOException {
    String name = text(path, root.relativize(path));
    BasicFileAttributes before =
        Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (before.isOther()) {
      throw new IOException(
          path + " is a device, pipe or socket, which an image cannot hold; move it away");
    }
    int mode =
        (int) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS)
            & (Iso.TYPE_BITS | PERMISSION_BITS);
    entries.add(
        new IsoFile(
            name,
            before.isRegularFile() ? before.size() : 0,
            mode,
            before.isSymbolicLink() ? text(path, Files.readSymbolicLink(path)) : "",
            before.lastModifiedTime().toInstant(),
            before.isRegularFile() ? out -> copy(path, before, out) : _ -> {}));
  }

  private static String text(Path owner, Path name) throws IOException {
    String text = name.toString();
    if (text.contains("\uFFFD") && !name.equals(Path.of(text))) {
      throw new IOException(owner + ": its name or target is not UTF-8; rename it");
    }
    return text;
  }

  private static void copy(Path file, BasicFileAttributes before, OutputStream out)
      throws IOException {
    try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
      if (in.transferTo(out) != before.size()
          || !Files.getLastModifiedTime(file).equals(before.lastModifiedTime())) {
        throw new IOException(file + " changed while it was read; build the image again");
      }
    }
  }
}
