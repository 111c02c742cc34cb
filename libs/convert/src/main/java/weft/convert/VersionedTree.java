package weft.convert;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.files.Parallel;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/**
 * A tree of values that can be read as of any earlier version. A copy of a folder costs one row,
 * and then stores only what differs. Paths have {@code /} between names, and the root's is empty.
 */
public final class VersionedTree<V> {
  private static final long REMOVED = 0;
  private static final long ROOT = 1;
  private static final long LIVE = Long.MAX_VALUE;

  /** By folder, name and version, newest first. */
  private final ScratchMap<Row> rows;

  /** For a copy that was changed: the folder that decides all other names. */
  private final ScratchMap<Node> bases;

  private final ScratchMap<V> values;
  private long lastId = ROOT;

  /** A value, or a folder as of a version. */
  private record Node(long id, boolean folder, long asOf) {}

  private record Row(String name, Node node) {}

  /** Takes a path's value, which is null for a folder that holds nothing. */
  public interface Visitor<V> {
    void visit(String path, @Nullable V value) throws IOException;
  }

  public VersionedTree(Scratch scratch, Class<V> type) {
    rows = scratch.map(Row.class);
    bases = scratch.map(Node.class);
    values = scratch.map(type);
  }

  public static String join(String folder, String name) {
    return folder.isEmpty() || name.isEmpty() ? folder + name : folder + "/" + name;
  }

  public @Nullable V get(long version, String path) {
    Node node = find(version, path);
    return node == null || node.folder ? null : valueOf(node);
  }

  public boolean has(long version, String path) {
    return find(version, path) != null;
  }

  public boolean isFolder(long version, String path) {
    Node node = find(version, path);
    return node != null && node.folder;
  }

  /** Visits all that is at or below a path. */
  public void walk(long version, String path, Visitor<V> visitor) throws IOException {
    Node node = find(version, path);
    if (node != null) {
      walk(node, path, visitor);
    }
  }

  /** The names of the folders in a folder. */
  public List<String> foldersIn(long version, String path) throws IOException {
    List<String> names = new ArrayList<>();
    Node node = find(version, path);
    if (node != null && node.folder) {
      forEachChild(
          node,
          child -> {
            if (child.node.folder) {
              names.add(child.name);
            }
          });
    }
    return names;
  }

  /** Writes must come in the order of their versions. They make the folders that lead to them. */
  public void put(long version, String path, V value) {
    values.put(Keys.of(++lastId), value);
    set(version, path, new Node(lastId, false, LIVE));
  }

  public void makeFolder(long version, String path) {
    set(version, path, new Node(++lastId, true, LIVE));
  }

  public void remove(long version, String path) {
    set(version, path, new Node(REMOVED, false, LIVE));
  }

  /** False if {@code from} did not exist in that earlier version. */
  public boolean copy(long version, String path, long fromVersion, String from) {
    Node source = find(fromVersion, from);
    if (source != null) {
      set(version, path, source);
    }
    return source != null;
  }

  private void set(long version, String path, Node node) {
    List<String> names = namesOf(path);
    Node folder = new Node(ROOT, true, LIVE);
    for (String name : names.subList(0, names.size() - 1)) {
      Node child = child(folder, name);
      if (child == null || !child.folder || child.asOf != LIVE) {
        Node own = new Node(++lastId, true, LIVE);
        if (child != null && child.folder) {
          bases.put(Keys.of(own.id), child);
        }
        rows.put(Keys.of(folder.id, name, -version), new Row(name, own));
        child = own;
      }
      folder = child;
    }
    rows.put(Keys.of(folder.id, names.getLast(), -version), new Row(names.getLast(), node));
  }

  private @Nullable Node find(long version, String path) {
    Node node = new Node(ROOT, true, version);
    for (String name : namesOf(path)) {
      node = node.folder ? child(node, name) : null;
      if (node == null) {
        return null;
      }
    }
    return node;
  }

  private @Nullable Node child(Node folder, String name) {
    for (Node layer = folder; layer != null; layer = bases.get(Keys.of(layer.id))) {
      Row row = rowIn(layer, name);
      if (row != null) {
        return row.node.id == REMOVED
            ? null
            : new Node(row.node.id, row.node.folder, Math.min(layer.asOf, row.node.asOf));
      }
    }
    return null;
  }

  private @Nullable Row rowIn(Node layer, String name) {
    return rows.firstFrom(Keys.of(layer.id, name, -layer.asOf), Keys.of(layer.id, name));
  }

  private void walk(Node node, String path, Visitor<V> visitor) throws IOException {
    if (!node.folder) {
      visitor.visit(path, valueOf(node));
    } else if (forEachChild(node, child -> walk(child.node, join(path, child.name), visitor))
        == 0) {
      visitor.visit(path, null);
    }
  }

  /** Returns how many there are. It steps over each name's other versions. */
  private int forEachChild(Node folder, Parallel.Task<Row> task) throws IOException {
    int count = 0;
    List<Node> nearer = new ArrayList<>();
    for (Node layer = folder; layer != null; layer = bases.get(Keys.of(layer.id))) {
      String prefix = Keys.of(layer.id);
      for (Row any = rows.firstFrom(prefix, prefix);
          any != null;
          any = rows.firstFrom(prefix + any.name + "\1", prefix)) {
        String name = any.name;
        Row row = rowIn(layer, name);
        if (row != null
            && row.node.id != REMOVED
            && nearer.stream().allMatch(other -> rowIn(other, name) == null)) {
          task.run(
              new Row(
                  name,
                  new Node(row.node.id, row.node.folder, Math.min(layer.asOf, row.node.asOf))));
          count++;
        }
      }
      nearer.add(layer);
    }
    return count;
  }

  private V valueOf(Node node) {
    return requireNonNull(values.get(Keys.of(node.id)));
  }

  private static List<String> namesOf(String path) {
    return path.isEmpty() ? List.of() : List.of(path.split("/", -1));
  }
}
