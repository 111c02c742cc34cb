package weft.convert.svn;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.convert.Commit;
import weft.convert.Content;
import weft.convert.Remarks;
import weft.convert.VersionedTree;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.protocol.Limits;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** All revisions of a dump, in scratch space. */
final class SvnRepository implements Closeable {
  static final String IGNORE_FILE = ".weftignore";

  /** Holds a folder's properties. Subversion allows no control character in a name. */
  static final String PROPERTIES = "\1";

  private static final String LINK = "link ";

  final VersionedTree<SvnNode> tree;
  final ContentFile contents;
  final List<Revision> revisions;

  /** By revision and path, so that a folder comes just before what is in it. */
  private final ScratchMap<Touch> touches;

  /** The properties that Weft does not keep, each with a path that has had it. */
  final ScratchMap<PropertyUse> otherProperties;

  record Revision(long number, Commit commit) {}

  /**
   * What a revision did to a path.
   *
   * @param whole it was added, replaced or deleted, with all below it
   */
  record Touch(String path, boolean whole, @Nullable String copiedFrom, long copiedRevision) {}

  record PropertyUse(String name, String path) {}

  /** Takes a file as Weft would hold it. Its content is null if Weft cannot. */
  interface FileVisitor {
    void visit(String path, Mode mode, @Nullable Content content) throws IOException;
  }

  SvnRepository(Path workFolder, Scratch scratch) throws IOException {
    tree = new VersionedTree<>(scratch, SvnNode.class);
    contents = new ContentFile(workFolder, scratch);
    revisions = scratch.list(Revision.class);
    touches = scratch.map(Touch.class);
    otherProperties = scratch.map(PropertyUse.class);
  }

  void touch(long revision, Touch touch) {
    String key = keyOf(revision, touch.path);
    if (touch.whole) {
      touches.put(key, touch);
    } else {
      touches.add(key, touch);
    }
  }

  /** Those at and below a path. */
  Iterable<Touch> touches(long revision, String path) {
    return touches.startingWith(keyOf(revision, path));
  }

  /** How the path came to be, if that revision has made it or a folder above it. */
  @Nullable Touch arrival(long revision, String path) {
    for (String place : ProjectPath.foldersOf(path + "/").reversed()) {
      Touch touch = touches.get(keyOf(revision, place));
      if (touch != null && touch.whole) {
        return new Touch(
            path,
            true,
            touch.copiedFrom == null
                ? null
                : VersionedTree.join(touch.copiedFrom, below(place, path)),
            touch.copiedRevision);
      }
    }
    return null;
  }

  /** The rest of a path that is at or below a folder. */
  static String below(String folder, String path) {
    return path.substring(folder.isEmpty() ? 0 : Math.min(path.length(), folder.length() + 1));
  }

  static boolean isWithin(String folder, String path) {
    return folder.isEmpty() || (path + "/").startsWith(folder + "/");
  }

  /** The files at or below a path. A folder's ignore patterns are a file too. */
  void forEachFile(long revision, String path, FileVisitor visitor, Consumer<String> emptyFolders)
      throws IOException {
    boolean ignores = ("/" + path).endsWith("/" + IGNORE_FILE) && !tree.has(revision, path);
    tree.walk(
        revision,
        ignores ? path.substring(0, path.length() - IGNORE_FILE.length()) + PROPERTIES : path,
        (place, node) -> {
          if (node == null) {
            emptyFolders.accept(place);
          } else if (!place.endsWith(PROPERTIES)) {
            visitFile(place, node, visitor);
          } else if (node.content().size() > 0
              && !tree.has(revision, place.replace(PROPERTIES, IGNORE_FILE))) {
            visitor.visit(place.replace(PROPERTIES, IGNORE_FILE), Mode.FILE, node.content());
          }
        });
  }

  private void visitFile(String path, SvnNode node, FileVisitor visitor) throws IOException {
    byte[] start =
        node.special()
            ? contents.open(node.content()).readNBytes(LINK.length() + Limits.LINK_BYTES + 1)
            : new byte[0];
    if (!new String(start, ISO_8859_1).startsWith(LINK)) {
      visitor.visit(path, node.executable() ? Mode.EXECUTABLE : Mode.FILE, node.content());
      return;
    }
    // Subversion takes only the first line.
    byte[] target =
        new String(start, ISO_8859_1)
            .substring(LINK.length())
            .split("\n", 2)[0]
            .getBytes(ISO_8859_1);
    visitor.visit(
        path,
        Mode.SYMLINK,
        Remarks.isLinkTarget(target) ? contents.add(out -> out.write(target)) : null);
  }

  private static String keyOf(long revision, String path) {
    return Keys.of(revision) + (path.isEmpty() ? "" : path + "/");
  }

  @Override
  public void close() throws IOException {
    contents.close();
  }
}
