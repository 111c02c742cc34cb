package weft.history.projects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.result.ResultIterable;
import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Folder;
import weft.protocol.history.Position;

/**
 * One branch's files as of one changeset. That never changes, so its queries need no transaction.
 */
public final class BranchTree {
  /** The {@code until} of an entry that still stands. */
  public static final long STANDING = Long.MAX_VALUE;

  private static final int PER_QUERY = 500;
  private static final Comparator<TreeEntry> BY_PATH =
      Comparator.comparing(entry -> bytes(entry.path().value()), Arrays::compareUnsigned);
  private static final String ENTRIES =
      """
      select e.path, e.history, e.sid, e.mode, r.sha256, r.size, r.is_text from entry e
      join revision r on r.project = e.project and r.history = e.history and r.sid = e.sid
      where e.project = ? and e.branch = ? and\s""";

  private static final String AT_CHANGESET = "e.since <= ? and e.until > ? and ";

  /**
   * Each file's newest entry that had begun, unless the file was deleted by then. An entry begins
   * at its delta's own time if it has one, and else with its changeset.
   */
  private static final String AT_TIME =
      """
      e.since = (
        select max(x.since) from entry x
        join revision m on m.project = x.project and m.history = x.history and m.sid = x.sid
        where x.project = e.project and x.branch = e.branch and x.history = e.history
        and case when m.made is not null and m.changeset = x.since then m.made <= ? else x.since <= ? end)
      and (e.until > ? or exists (
        select 1 from entry x
        where x.project = e.project and x.branch = e.branch and x.history = e.history and x.since = e.until))
      and\s""";

  private final Handle sql;
  private final ProjectName project;
  private final RefName branch;
  private final long changeset;
  private final List<TreeLayers.Layer> layers;
  private final @Nullable Instant time;

  private final FolderScope readable;

  BranchTree(
      Handle sql,
      ProjectName project,
      FolderScope readable,
      RefName branch,
      long changeset,
      @Nullable Instant time) {
    this.readable = readable;
    this.time = time;
    this.sql = sql;
    this.project = project;
    this.branch = branch;
    this.changeset = changeset;
    layers = TreeLayers.of(sql, project, branch, changeset);
  }

  public List<TreeEntry> page(@Nullable ProjectPath after, int limit) {
    return first(limit, "e.path > ?", List.of(after == null ? new byte[0] : bytes(after.value())));
  }

  /** A page of the file at that path, or of the files below it; without a path, of all. */
  public List<TreeEntry> page(@Nullable ProjectPath path, @Nullable ProjectPath after, int limit) {
    if (path == null) {
      return page(after, limit);
    }
    List<TreeEntry> below = pageBelow(path, after, limit);
    return below.isEmpty() && after == null ? entry(path).stream().toList() : below;
  }

  private List<TreeEntry> pageBelow(ProjectPath folder, @Nullable ProjectPath after, int limit) {
    return first(
        limit,
        "e.path > ? and e.path < ?",
        List.of(
            after == null || !after.value().startsWith(folder + "/")
                ? Folders.lowerBound(folder.value())
                : bytes(after.value()),
            Folders.upperBound(folder.value())));
  }

  /** Those of the paths that hold a file. */
  public Map<ProjectPath, TreeEntry> lookUp(Collection<ProjectPath> paths) {
    return lookUp(paths, layers);
  }

  /** Those of the paths that the branch still has from its origin. */
  Collection<TreeEntry> inherited(Collection<ProjectPath> paths) {
    return lookUp(paths, layers.subList(0, layers.size() - 1)).values();
  }

  /** The changeset that made the branch. */
  long start() {
    return layers.getLast().start();
  }

  private Map<ProjectPath, TreeEntry> lookUp(
      Collection<ProjectPath> paths, List<TreeLayers.Layer> among) {
    Map<ProjectPath, TreeEntry> found = new TreeMap<>();
    paths.stream()
        .map(path -> bytes(path.value()))
        .gather(Gatherers.windowFixed(PER_QUERY))
        .forEach(
            some ->
                entries(among, "e.path in (" + marks(some) + ")", some)
                    .forEach(entry -> found.put(entry.path(), entry)));
    return found;
  }

  public Optional<TreeEntry> entry(ProjectPath path) {
    return Optional.ofNullable(lookUp(List.of(path)).get(path));
  }

  public TreeEntry require(ProjectPath path) {
    readable.require(path, "read");
    return entry(path)
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    path + " is not a file of " + project + " at " + branch + "@" + changeset,
                    ServerReason.NO_SUCH_FILE));
  }

  public Optional<TreeEntry> ofHistory(long history) {
    return entries(layers, "e.history = ?", List.of(history)).stream().findFirst();
  }

  /** Steps over each subfolder's files, so its cost is that of the page. */
  public Folder folder(
      Position position, @Nullable ProjectPath path, @Nullable String after, int limit) {
    String prefix = path == null ? "" : path + "/";
    byte[] end = path == null ? new byte[] {(byte) 0xff} : Folders.upperBound(path.value());
    List<ProjectPath> folders = new ArrayList<>();
    List<TreeEntry> files = new ArrayList<>();
    Deque<TreeEntry> ahead = new ArrayDeque<>();
    String last = after == null ? "" : after;
    while (true) {
      if (ahead.isEmpty()) {
        byte[] from =
            bytes(
                prefix
                    + (last.endsWith("/")
                        ? last.substring(0, last.length() - 1) + (char) ('/' + 1)
                        : last + "\0"));
        ahead.addAll(
            first(last.endsWith("/") ? 1 : 50, "e.path >= ? and e.path < ?", List.of(from, end)));
      }
      if (ahead.isEmpty() || folders.size() + files.size() == limit) {
        return new Folder(position, folders, files, ahead.isEmpty() ? null : last);
      }
      TreeEntry entry = ahead.removeFirst();
      String name = entry.path().value().substring(prefix.length());
      last = name.contains("/") ? name.substring(0, name.indexOf('/') + 1) : name;
      if (last.endsWith("/")) {
        String below = prefix + last;
        folders.add(new ProjectPath(below));
        ahead.removeIf(next -> next.path().value().startsWith(below));
      } else {
        files.add(entry);
      }
    }
  }

  /**
   * A file that passes the test, and that a case-blind file system could not hold beside one at
   * {@code path}.
   */
  public Optional<ProjectPath> clashWith(ProjectPath path, Predicate<ProjectPath> test) {
    String folded = path.folded();
    List<byte[]> sameOrAbove =
        Folders.selfAndAbove(folded).stream().map(BranchTree::bytes).toList();
    return any("e.folded in (" + marks(sameOrAbove) + ")", sameOrAbove, test)
        .or(() -> fileBelow(folded, test));
  }

  /** Some of the files whose paths have each of the words, in any letter case. */
  public List<TreeEntry> withWords(List<String> words, int limit) {
    return first(
        limit,
        "true" + " and e.folded like ? escape '!'".repeat(words.size()),
        words.stream()
            .map(
                word ->
                    bytes(
                        "%"
                            + ProjectPath.composed(word)
                                .toLowerCase(Locale.ROOT)
                                .replaceAll("[!%_]", "!$0")
                            + "%"))
            .toList());
  }

  /** The first histories after {@code after} that the two trees may hold differently. */
  public List<Long> differingFrom(BranchTree other, long after, int limit) {
    Map<RefName, long[]> reaches = new HashMap<>();
    layers.forEach(
        layer -> reaches.computeIfAbsent(layer.branch(), _ -> new long[2])[0] = layer.changeset());
    other.layers.forEach(
        layer -> reaches.computeIfAbsent(layer.branch(), _ -> new long[2])[1] = layer.changeset());
    Set<Long> found = new TreeSet<>();
    // As a bare column, the history would make SQLite read all changes for each changeset.
    reaches.forEach(
        (name, reach) ->
            sql.select(
                    "select distinct f.history + 0 from changeset c cross join file_change f where c.project = ? and c.branch = ? and c.number > ? and c.number <= ? and f.project = c.project and f.changeset = c.number and f.history + 0 > ? order by 1 limit ?",
                    project,
                    name,
                    Math.min(reach[0], reach[1]),
                    Math.max(reach[0], reach[1]),
                    after,
                    limit)
                .mapTo(Long.class)
                .forEach(found::add));
    if (time != null || other.time != null) {
      sql.select(
              "select distinct history from revision where project = ? and made is not null and history > ? order by history limit ?",
              project,
              after,
              limit)
          .mapTo(Long.class)
          .forEach(found::add);
    }
    return found.stream().limit(limit).toList();
  }

  public boolean hasFolder(String folder) {
    return !first(
            1,
            "e.path > ? and e.path < ?",
            List.of(Folders.lowerBound(folder), Folders.upperBound(folder)))
        .isEmpty();
  }

  /** A file that passes the test, in the folder under any spelling. */
  public Optional<ProjectPath> fileBelow(String folded, Predicate<ProjectPath> test) {
    return any(
        "e.folded > ? and e.folded < ?",
        List.of(Folders.lowerBound(folded), Folders.upperBound(folded)),
        test);
  }

  /**
   * The first paths after {@code after} that the branch's changesets have filled or emptied between
   * that changeset and this one.
   */
  public List<ProjectPath> touchedSince(long since, @Nullable ProjectPath after, int limit) {

    return sql.select(
            """
            select distinct path from (
              select case when side.old then f.from_path else f.path end as path
              from changeset c cross join file_change f
                cross join (select true as old union all select false) as side
              where c.project = ? and c.branch = ? and c.number > ? and c.number <= ?
                and f.project = c.project and f.changeset = c.number
                and f.kind not in ('ASIDE', 'RULES', 'PURGE')) as touched
            where path > ? and\s"""
                + Folders.condition(readable, "path")
                + " order by path limit "
                + limit,
            joined(
                List.of(
                    project,
                    branch,
                    Math.min(since, changeset),
                    Math.max(since, changeset),
                    after == null ? new byte[0] : bytes(after.value())),
                Folders.values(readable)))
        .map((row, _) -> path(row, "path"))
        .list();
  }

  private Optional<ProjectPath> any(
      String condition, List<byte[]> values, Predicate<ProjectPath> test) {
    return layers.stream()
        .flatMap(
            layer ->
                select(layer, condition, values)
                    .withStream(found -> found.map(TreeEntry::path).filter(test).findFirst())
                    .stream())
        .findFirst();
  }

  /** In the order of their paths' bytes. */
  private List<TreeEntry> first(int limit, String condition, List<?> values) {
    List<TreeEntry> found = entries(layers, condition + " order by e.path limit " + limit, values);
    return layers.size() == 1
        ? found
        : found.stream().distinct().sorted(BY_PATH).limit(limit).toList();
  }

  private List<TreeEntry> entries(List<TreeLayers.Layer> among, String condition, List<?> values) {
    return among.stream()
        .flatMap(layer -> select(layer, condition, values).list().stream())
        .toList();
  }

  private ResultIterable<TreeEntry> select(
      TreeLayers.Layer layer, String condition, List<?> values) {
    long at = layer.changeset();
    return sql.select(
            ENTRIES
                + (time == null ? AT_CHANGESET : AT_TIME)
                + layer.notHidden()
                + " and "
                + Folders.condition(readable, "e.path")
                + " and "
                + condition,
            joined(
                List.of(project, layer.branch()),
                time == null ? List.of(at, at) : List.of(time, at, at),
                layer.nearer(),
                Folders.values(readable),
                values))
        .map((row, _) -> entry(row));
  }

  private static Object[] joined(List<?>... values) {
    return Stream.of(values).flatMap(List::stream).toArray();
  }

  static TreeEntry entry(ResultSet row) throws SQLException {
    Mode mode = Mode.valueOf(row.getString("mode"));
    return new TreeEntry(
        path(row, "path"),
        row.getLong("history"),
        Sid.parse(row.getString("sid")),
        mode,
        row.getString("sha256"),
        row.getLong("size"),
        row.getBoolean("is_text") && mode != Mode.SYMLINK);
  }

  static ProjectPath path(ResultSet row, String column) throws SQLException {
    return new ProjectPath(new String(row.getBytes(column), UTF_8));
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  private static String marks(List<?> values) {
    return String.join(",", Collections.nCopies(values.size(), "?"));
  }
}
