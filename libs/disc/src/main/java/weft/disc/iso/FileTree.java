package weft.disc.iso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/**
 * The files to master. Only the folders are in memory, and a disc has at most 65,535 of those. It
 * refuses what a disc cannot hold.
 */
public final class FileTree {
  private final ScratchMap<IsoFile> entries;
  private final Map<String, Long> earlier;
  private final Folder root = new Folder(0, IsoFile.directory(""), null);
  private int folders = 1;
  private int files;
  private long pathBytes;
  private long bytes;

  static final class Folder {
    private final int id;
    private final IsoFile own;
    private final Folder parent;
    private final SortedMap<String, Folder> subfolders = new TreeMap<>();
    private int size;
    private long fileSectors;

    private Folder(int id, IsoFile own, @Nullable Folder parent) {
      this.id = id;
      this.own = own;
      this.parent = parent == null ? this : parent;
    }

    IsoFile own() {
      return own;
    }

    /** The root is its own parent. */
    Folder parent() {
      return parent;
    }

    Folder subfolder(String name) {
      return requireNonNull(subfolders.get(name));
    }

    int links() {
      return 2 + subfolders.size();
    }

    /** How many entries it has. */
    int size() {
      return size;
    }

    /** What its own files take in this session. */
    long fileSectors() {
      return fileSectors;
    }
  }

  /** An entry of a folder, and the sector at which its content starts. */
  record Placed(IsoFile file, long sector) {}

  public FileTree(Scratch scratch) {
    this(scratch, Map.of());
  }

  /** The {@code earlier} paths are on the disc already, at those sectors. */
  public FileTree(Scratch scratch, Map<String, Long> earlier) {
    entries = scratch.map(IsoFile.class);
    this.earlier = earlier;
  }

  public void add(IsoFile file) throws IOException {
    String path = file.path();
    bytes += file.size();
    require(++files <= Iso.MAX_FILES, path, "a disc holds at most 10,000,000 files");
    require(
        path.getBytes(UTF_8).length <= Iso.MAX_PATH_BYTES,
        path,
        "a path on a disc is at most 8192 bytes");
    require(bytes <= Iso.MAX_BYTES_OF_ALL_FILES, path, "a disc holds at most 120 GiB");
    require(
        file.target().getBytes(UTF_8).length <= Iso.MAX_TARGET_BYTES,
        path,
        "a link's target on a disc is at most 1000 bytes");
    require(
        RockRidge.target(file.target()).length <= Iso.MAX_TARGET_ENTRY_BYTES,
        path,
        "the link's target has too many steps for a disc");
    Folder folder = root;
    for (int start = 0, end; (end = path.indexOf('/', start)) >= 0; start = end + 1) {
      String name = path.substring(start, end);
      if (!folder.subfolders.containsKey(name)) {
        enter(folder, IsoFile.directory(path.substring(0, end)), path);
      }
      folder = folder.subfolder(name);
    }
    enter(folder, file, path);
  }

  private void enter(Folder folder, IsoFile entry, String wanted) throws IOException {
    String name = entry.name();
    require(
        Iso.isName(name), wanted, "a name on a disc is 1 to 255 bytes of UTF-8, and not . or ..");
    require(
        entries.add(Keys.of(folder.id) + name, entry),
        wanted,
        "another file or directory has the same path");
    pathBytes += entry.path().getBytes(UTF_8).length;
    require(pathBytes <= Iso.MAX_BYTES_OF_ALL_PATHS, wanted, "a disc holds at most 2 GiB of paths");
    folder.size++;
    if (entry.isDirectory()) {
      require(folders < Iso.MAX_DIRECTORIES, wanted, "a disc holds at most 65535 directories");
      folder.subfolders.put(name, new Folder(folders++, entry, folder));
    } else if (isNew(entry)) {
      folder.fileSectors += Iso.sectorsFor(entry.size());
    }
  }

  public Folder root() {
    return root;
  }

  /** Level by level. */
  List<Folder> folders() {
    List<Folder> all = new ArrayList<>(List.of(root));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(all.get(i).subfolders.values());
    }
    return all;
  }

  /** By name. The new files lie one behind the other, from {@code firstSector} on. */
  Iterable<Placed> entriesOf(Folder folder, long firstSector) {
    return () -> {
      AtomicLong next = new AtomicLong(firstSector);
      return Sequences.map(
              entries.startingWith(Keys.of(folder.id)),
              file ->
                  new Placed(
                      file,
                      isNew(file)
                          ? next.getAndAdd(Iso.sectorsFor(file.size()))
                          : earlier.getOrDefault(file.path(), 0L)))
          .iterator();
    };
  }

  /** Whether this session has to write its content. */
  boolean isNew(IsoFile file) {
    return !file.isDirectory() && !earlier.containsKey(file.path());
  }

  private static void require(boolean holds, String path, String rule) throws IOException {
    if (!holds) {
      throw new IOException(path + ": " + rule);
    }
  }
}
