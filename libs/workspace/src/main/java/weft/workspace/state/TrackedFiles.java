package weft.workspace.state;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;

/**
 * A workspace's files by their present path: a {@link FileTable}, and what differs from it. So a
 * command on a few files reads and writes little, however many there are. Lists are sorted copies.
 */
public final class TrackedFiles {
  /** Past this many differences that a table could hold, a new one is written. */
  public static final int MOST_DIFFERENCES = 200;

  private static final String TABLE = "files-";

  private final NavigableMap<ProjectPath, Tracked> listed = new TreeMap<>();
  private final Set<ProjectPath> dropped = new TreeSet<>();
  private FileTable table = FileTable.EMPTY;
  private @Nullable UUID tableId;

  /** Decides whether a row of the table is of interest. */
  public interface Sieve {
    boolean keeps(FileTable.Row row) throws IOException;
  }

  void openTable(Path folder, UUID id, List<ProjectPath> without) throws IOException {
    table = FileTable.open(folder.resolve(TABLE + id));
    tableId = id;
    dropped.addAll(without);
  }

  public @Nullable UUID tableId() {
    return tableId;
  }

  /** Those that do not come from the table: among them, all that it cannot hold. */
  public List<Tracked> listed() {
    return List.copyOf(listed.values());
  }

  /** The table's paths that hold no file any more. */
  List<ProjectPath> dropped() {
    return List.copyOf(dropped);
  }

  public boolean isEmpty() {
    return listed.isEmpty() && dropped.size() == table.size();
  }

  public @Nullable Tracked get(ProjectPath path) {
    Tracked file = listed.get(path);
    int row = file != null || dropped.contains(path) ? -1 : table.find(path.value());
    return row < 0 ? file : table.row(row).file();
  }

  public boolean containsKey(ProjectPath path) {
    return get(path) != null;
  }

  void put(Tracked file) {
    listed.put(file.path(), file);
    dropped.remove(file.path());
  }

  public void remove(ProjectPath path) {
    listed.remove(path);
    if (table.find(path.value()) >= 0) {
      dropped.add(path);
    }
  }

  public List<Tracked> values() {
    return within(PathScope.ALL);
  }

  public List<ProjectPath> paths() {
    return values().stream().map(Tracked::path).toList();
  }

  /** By their present or their former path. */
  public List<Tracked> within(PathScope scope) {
    return withListed(
        scope, rowsWithin(scope).stream().mapToObj(n -> table.row(n).file()).toList());
  }

  /** The same, without the rows of the table that the sieve lets go. */
  public List<Tracked> within(PathScope scope, Sieve sieve) throws IOException {
    List<Tracked> kept = new ArrayList<>();
    BitSet rows = rowsWithin(scope);
    for (int n = rows.nextSetBit(0); n >= 0; n = rows.nextSetBit(n + 1)) {
      FileTable.Row row = table.row(n);
      if (sieve.keeps(row)) {
        kept.add(row.file());
      }
    }
    return withListed(scope, kept);
  }

  /** Writes a new table if one is due. The old one stays until {@link #deleteOtherTables}. */
  boolean renewTable(Path folder) throws IOException {
    if (dropped.size() + listed.values().stream().filter(FileTable::canHold).count()
        <= MOST_DIFFERENCES) {
      return false;
    }
    UUID id = UUID.randomUUID();
    table =
        FileTable.write(
            folder.resolve(TABLE + id), values().stream().filter(FileTable::canHold).toList());
    tableId = id;
    dropped.clear();
    listed.values().removeIf(FileTable::canHold);
    return true;
  }

  void deleteOtherTables(Path folder) throws IOException {
    try (DirectoryStream<Path> tables = Files.newDirectoryStream(folder, TABLE + "*")) {
      for (Path each : tables) {
        if (!each.endsWith(TABLE + tableId)) {
          Files.delete(each);
        }
      }
    }
  }

  private BitSet rowsWithin(PathScope scope) {
    BitSet rows = new BitSet();
    for (String given : scope.names().isEmpty() ? List.of("") : scope.names()) {
      String name = ProjectPath.composed(given);
      if (name.isEmpty()) {
        rows.set(0, table.size());
      } else {
        // The digit 0 is what follows the slash.
        rows.set(table.before(name + "/"), table.before(name + "0"));
        rows.set(table.before(name), table.before(name + "\0"));
      }
    }
    for (Set<ProjectPath> hidden : List.of(dropped, listed.keySet())) {
      for (ProjectPath path : hidden) {
        int row = table.find(path.value());
        if (row >= 0) {
          rows.clear(row);
        }
      }
    }
    return rows;
  }

  private List<Tracked> withListed(PathScope scope, List<Tracked> rows) {
    List<Tracked> files = new ArrayList<>(rows);
    listed.values().stream().filter(scope::holds).forEach(files::add);
    files.sort(Comparator.comparing(Tracked::path));
    return files;
  }
}
