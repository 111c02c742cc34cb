package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A file or directory of the tree to master. */
final class Node {
  private final String name;
  private final @Nullable Node parent;
  private final @Nullable IsoFile file;
  private final SortedMap<String, Node> children = new TreeMap<>();
  private int subdirectories;

  private Node(String name, @Nullable Node parent, @Nullable IsoFile file) {
    this.name = name;
    this.parent = parent;
    this.file = file;
  }

  /** Builds the tree, and refuses what a disc cannot hold. */
  static Node rootOf(List<IsoFile> files) throws IOException {
    require(files.size() <= Iso.MAX_FILES, "a disc holds at most " + Iso.MAX_FILES + " files");
    Node root = new Node("", null, null);
    int directories = 1;
    long pathBytes = 0;
    long bytes = 0;
    for (IsoFile file : files) {
      String path = file.path();
      int length = path.getBytes(UTF_8).length;
      require(length <= Iso.MAX_PATH_BYTES, path, "a path on a disc is at most 8192 bytes");
      bytes += file.size();
      require(bytes <= Iso.MAX_BYTES_OF_ALL_FILES, path, "a disc holds at most 120 GiB");
      require(
          file.target().getBytes(UTF_8).length <= Iso.MAX_TARGET_BYTES,
          path,
          "a link's target on a disc is at most 1000 bytes");
      require(
          RockRidge.target(file.target()).length <= Iso.MAX_TARGET_ENTRY_BYTES,
          path,
          "the link's target has too many steps for a disc");
      Node at = root;
      String[] names = path.split("/", -1);
      for (int i = 0; i < names.length; i++) {
        boolean last = i == names.length - 1;
        Node child = at.children.get(names[i]);
        if (child == null) {
          require(
              Iso.isName(names[i]),
              path,
              "a name on a disc is 1 to 255 bytes of UTF-8, and not . or ..");
          child = at.add(names[i], last ? file : null);
          directories += child.isDirectory() ? 1 : 0;
          pathBytes += length;
        } else if (last || !child.isDirectory()) {
          throw new IOException(path + ": another file or directory has the same path");
        }
        at = child;
      }
      require(directories <= Iso.MAX_DIRECTORIES, "a disc holds at most 65535 directories");
      require(pathBytes <= Iso.MAX_BYTES_OF_ALL_PATHS, "a disc holds at most 128 MiB of paths");
    }
    return root;
  }

  private static void require(boolean holds, String rule) throws IOException {
    if (!holds) {
      throw new IOException(rule);
    }
  }

  private static void require(boolean holds, String path, String rule) throws IOException {
    if (!holds) {
      throw new IOException(path + ": " + rule);
    }
  }

  private Node add(String childName, @Nullable IsoFile childFile) {
    Node child = new Node(childName, this, childFile);
    children.put(childName, child);
    subdirectories += child.isDirectory() ? 1 : 0;
    return child;
  }

  String name() {
    return name;
  }

  /** The root is its own parent. */
  Node parent() {
    return parent == null ? this : parent;
  }

  boolean isRoot() {
    return parent == null;
  }

  boolean isDirectory() {
    return file == null || file.isDirectory();
  }

  IsoFile file() {
    if (file == null) {
      throw new IllegalStateException(name + " is a directory");
    }
    return file;
  }

  Collection<Node> children() {
    return children.values();
  }

  /**
   * Directories that are not given are writable, so that a copy of the disc can be worked in and
   * removed.
   */
  int mode() {
    return file == null ? Iso.DIRECTORY | 0755 : file.mode();
  }

  Optional<Instant> modified() {
    return Optional.ofNullable(file).map(IsoFile::modified);
  }

  String target() {
    return file == null ? "" : file.target();
  }

  int links() {
    return isDirectory() ? 2 + subdirectories : 1;
  }
}
