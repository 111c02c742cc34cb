package weft.workspace.state;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Parallel;
import weft.files.Platform;
import weft.model.ProjectPath;

/**
 * A workspace's files by their present path: a {@link FileTable}, and what differs from it. So a
 * command on a few files reads and writes little, however many there are.
 */
final class TrackedFiles implements Closeable {
  /** Past this many files, a workspace gets a table. */
  static final int MOST_DIFFERENCES = 200;

  /** Every command reads the differences, so a table that is cheap to write is renewed sooner. */
  private static final int FEWEST_DIFFERENCES = 16;

  private static final int ROWS_PER_DIFFERENCE = 1000;

  private static final int ROWS_PER_THREAD = 2000;
  private static final int ROWS_PER_TURN = 1000;
  private static final int MOST_THREADS = 8;
  private static final String TABLE = "files-";

  private final NavigableMap<String, Tracked> listed = new TreeMap<>();
  private final Set<String> dropped = new TreeSet<>();
  private FileTable table = FileTable.EMPTY;
  private @Nullable UUID tableId;
  private boolean hasStaleTables;

  void openTable(Path folder, UUID id, List<ProjectPath> without) throws IOException {
    table = FileTable.open(folder.resolve(TABLE + id));
    tableId = id;
    without.forEach(path -> dropped.add(path.value()));
  }

  @Nullable UUID tableId() {
    return tableId;
  }

  /** Those that do not come from the table: among them, all that it cannot hold. */
  List<Tracked> listed() {
    return List.copyOf(listed.values());
  }

  /** The table's paths that hold no file any more. */
  List<ProjectPath> dropped() {
    return dropped.stream().map(ProjectPath::new).toList();
  }

  boolean isEmpty() {
    return listed.isEmpty() && dropped.size() == table.size();
  }

  @Nullable Tracked get(ProjectPath path) {
    Tracked file = listed.get(path.value());
    int row = file != null || dropped.contains(path.value()) ? -1 : table.find(path.value());
    return row < 0 ? file : table.row(row).file();
  }

  boolean containsKey(ProjectPath path) {
    return get(path) != null;
  }

  void put(Tracked file) {
    listed.put(file.path().value(), file);
    dropped.remove(file.path().value());
  }

  void remove(ProjectPath path) {
    listed.remove(path.value());
    if (table.find(path.value()) >= 0) {
      dropped.add(path.value());
    }
  }

  int size() {
    return visibleRows(PathScope.ALL).cardinality() + listed.size();
  }

  /** By their present or their former path, in no order. The table is read as the stream is. */
  Stream<Tracked> stream(PathScope scope) {
    FileTable rows = table;
    return Stream.concat(
        visibleRows(scope).stream().mapToObj(n -> rows.row(n).file()),
        listed().stream().filter(scope::holds));
  }

  /**
   * The same, sorted, with only those rows of the table that a filter keeps. Many rows are shared
   * among threads.
   */
  List<Tracked> within(PathScope scope, Supplier<? extends RowFilter> filters) throws IOException {
    BitSet rows = visibleRows(scope);
    int threads =
        Math.clamp(
            rows.cardinality() / ROWS_PER_THREAD,
            1,
            Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors()));
    AtomicInteger next = new AtomicInteger(Math.max(0, rows.nextSetBit(0)));
    List<Tracked> files = new ArrayList<>();
    try (Parallel helpers = new Parallel(threads)) {
      List<Future<List<Tracked>>> others = new ArrayList<>();
      for (int n = 1; n < threads; n++) {
        RowFilter filter = filters.get();
        others.add(helpers.start(() -> kept(rows, next, filter)));
      }
      files.addAll(kept(rows, next, filters.get()));
      for (Future<List<Tracked>> other : others) {
        files.addAll(Parallel.await(other));
      }
    }
    for (Tracked file : listed.values()) {
      if (scope.holds(file)) {
        files.add(file);
      }
    }
    files.sort(Tracked.BY_PATH);
    return files;
  }

  /** Each thread takes the next rows that are free, so that all end together. */
  private List<Tracked> kept(BitSet rows, AtomicInteger next, RowFilter filter) {
    List<Tracked> kept = new ArrayList<>();
    for (int from = next.getAndAdd(ROWS_PER_TURN);
        from < rows.length();
        from = next.getAndAdd(ROWS_PER_TURN)) {
      for (int n = rows.nextSetBit(from);
          n >= 0 && n < from + ROWS_PER_TURN;
          n = rows.nextSetBit(n + 1)) {
        keep(table.row(n), filter, kept);
      }
    }
    return kept;
  }

  /** Apart from its loop, so that it is compiled early. */
  private static void keep(FileRow row, RowFilter filter, List<Tracked> kept) {
    if (filter.keeps(row)) {
      kept.add(row.file());
    }
  }

  /** The paths that start with {@code prefix}, which is empty or ends in a slash. */
  Stream<String> pathsBelow(String prefix) {
    return Stream.concat(
        IntStream.range(table.before(prefix), endOf(prefix))
            .mapToObj(n -> table.row(n).path())
            .filter(path -> isVisible(path)),
        listedBelow(prefix));
  }

  /**
   * The same, cut after the next slash. A folder is named even if its last file has been dropped.
   */
  Set<String> childrenOf(String prefix) {
    Set<String> children = new HashSet<>();
    for (int n = table.before(prefix), end = endOf(prefix); n < end; ) {
      String child = childOn(table.row(n).path(), prefix);
      boolean isFolder = child.endsWith("/");
      if (isFolder || isVisible(child)) {
        children.add(child);
      }
      n = isFolder ? endOf(child) : n + 1;
    }
    listedBelow(prefix).forEach(path -> children.add(childOn(path, prefix)));
    return children;
  }

  private static String childOn(String path, String prefix) {
    int slash = path.indexOf('/', prefix.length());
    return slash < 0 ? path : path.substring(0, slash + 1);
  }

  private Stream<String> listedBelow(String prefix) {
    return listed.tailMap(prefix, true).keySet().stream()
        .takeWhile(path -> path.startsWith(prefix));
  }

  private boolean isVisible(String path) {
    return !dropped.contains(path) && !listed.containsKey(path);
  }

  private int endOf(String prefix) {
    // The digit 0 is what follows the slash.
    return prefix.isEmpty()
        ? table.size()
        : table.before(prefix.substring(0, prefix.length() - 1).concat("0"));
  }

  /** All that a table can hold, sorted. */
  private void writeRows(FileTable.Rows.Sink sink) throws IOException {
    Deque<Tracked> others =
        new ArrayDeque<>(listed.values().stream().filter(FileTable::canHold).toList());
    BitSet rows = visibleRows(PathScope.ALL);
    for (int n = rows.nextSetBit(0); n >= 0; n = rows.nextSetBit(n + 1)) {
      FileRow row = table.row(n);
      while (!others.isEmpty() && others.getFirst().path().value().compareTo(row.path()) < 0) {
        sink.add(FileRow.of(others.removeFirst()));
      }
      sink.add(row);
    }
    for (Tracked other : others) {
      sink.add(FileRow.of(other));
    }
  }

  /**
   * Takes the first files, which come nearly sorted, straight into a table. If the source fails,
   * nothing has changed.
   */
  void fill(Path folder, FileSource source) throws IOException {
    UUID id = UUID.randomUUID();
    List<Tracked> others = new ArrayList<>();
    String[] last = {""};
    FileTable filled =
        FileTable.write(
            folder.resolve(TABLE + id),
            sink ->
                source.writeTo(
                    file -> {
                      if (FileTable.canHold(file) && file.path().value().compareTo(last[0]) > 0) {
                        last[0] = file.path().value();
                        sink.add(FileRow.of(file));
                      } else {
                        others.add(file);
                      }
                    }));
    try (FileTable _ = table) {
      table = filled;
    }
    tableId = id;
    dropped.clear();
    others.forEach(this::put);
    if (filled.size() <= MOST_DIFFERENCES) {
      stream(PathScope.ALL).toList().forEach(this::put);
      filled.close();
      table = FileTable.EMPTY;
      tableId = null;
    }
    hasStaleTables = true;
  }

  /** Writes a new table if one is due. The old one stays until {@link #deleteOtherTables}. */
  void renewTable(Path folder) throws IOException {
    int most =
        tableId == null
            ? MOST_DIFFERENCES
            : Math.clamp(table.size() / ROWS_PER_DIFFERENCE, FEWEST_DIFFERENCES, MOST_DIFFERENCES);
    if (dropped.size() + listed.values().stream().filter(FileTable::canHold).count() <= most) {
      return;
    }
    UUID id = UUID.randomUUID();
    try (FileTable _ = table) {
      table = FileTable.write(folder.resolve(TABLE + id), this::writeRows);
    }
    tableId = id;
    dropped.clear();
    listed.values().removeIf(FileTable::canHold);
    hasStaleTables = true;
  }

  @Override
  public void close() throws IOException {
    table.close();
  }

  void deleteOtherTables(Path folder) throws IOException {
    if (!hasStaleTables) {
      return;
    }
    hasStaleTables = false;
    try (DirectoryStream<Path> tables = Files.newDirectoryStream(folder, TABLE + "*")) {
      for (Path each : tables) {
        // On Windows, a command that only reads may have it open. A later one deletes it.
        if (!each.endsWith(TABLE + tableId) && !Platform.isHeldOpen(each)) {
          Files.delete(each);
        }
      }
    }
  }

  private BitSet visibleRows(PathScope scope) {
    BitSet rows = new BitSet();
    for (String given : scope.names().isEmpty() ? List.of("") : scope.names()) {
      String name = ProjectPath.composed(given);
      if (name.isEmpty()) {
        rows.set(0, table.size());
      } else {
        rows.set(table.before(name.concat("/")), endOf(name.concat("/")));
        rows.set(table.before(name), table.before(name.concat("\0")));
      }
    }
    for (Set<String> hidden : List.of(dropped, listed.keySet())) {
      for (String path : hidden) {
        int row = table.find(path);
        if (row >= 0) {
          rows.clear(row);
        }
      }
    }
    return rows;
  }
}
