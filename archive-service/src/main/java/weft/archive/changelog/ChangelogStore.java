package weft.archive.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Project;
import weft.scratch.PagedList;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** The changelog tables. */
@Singleton
public final class ChangelogStore {
  /** A page ends early once its entries have this much JSON. */
  private static final int CHARS_PER_PAGE = 2 << 20;

  private static final int MEMORY_PER_CHAR = 8;
  private static final int FILES_PER_PIECE = 5000;

  private final Database database;

  public ChangelogStore(Database database) {
    this.database = database;
  }

  /** The last changeset that each changelog holds. */
  public List<Project> heads() {
    return database.read(
        sql -> sql.select("select * from changelog_head").map((row, _) -> head(row)).list());
  }

  Optional<Project> head(ProjectName project) {
    return database.read(
        sql ->
            sql.select("select * from changelog_head where project = ?", project)
                .map((row, _) -> head(row))
                .findOne());
  }

  /** Empties a changelog, or starts one. */
  Project restart(ProjectName project) {
    Project empty = new Project(project, 0, Changeset.NO_PARENT);
    database.update(
        sql -> {
          sql.execute(
              "insert into changelog_head (project, number, digest) values (?, 0, ?) on conflict (project) do update set number = 0, digest = excluded.digest",
              project,
              empty.digest());
          sql.execute("delete from changelog_entry where project = ?", project);
          sql.execute("delete from changelog_files where project = ?", project);
        });
    return empty;
  }

  void delete(ProjectName project) {
    Batches.delete(database, _ -> {}, "changelog_entry", "project, number", "project = ?", project);
    restart(project);
    database.update(sql -> sql.execute("delete from changelog_head where project = ?", project));
  }

  /** Whether a search would find it. */
  static boolean matches(ChangelogEntry entry, String search) {
    return Stream.of(fold(search).split("\\s+")).allMatch(words(entry)::contains);
  }

  /** Adds the changesets that follow {@code head}, unless the changelog has moved on from it. */
  void append(Project head, List<Changeset> changesets) {
    Changeset last = changesets.getLast();
    database.update(
        sql -> {
          if (sql.execute(
                  "update changelog_head set number = ?, digest = ? where project = ? and number = ? and digest = ?",
                  last.number(),
                  last.digest(),
                  head.name(),
                  head.changeset(),
                  head.digest())
              == 0) {
            return;
          }
          for (Changeset changeset : changesets) {
            ChangelogEntry entry = ChangelogEntry.of(changeset);
            sql.execute(
                "insert into changelog_entry (project, number, entry, brief, words) values (?, ?, ?, ?, ?)",
                head.name(),
                changeset.number(),
                Json.write(entry),
                briefOf(entry),
                words(entry));
            Changeset.Link link = changeset.link();
            if (link != null && link.kind() == Changeset.LinkKind.COMMENT) {
              correct(sql, head.name(), link.changeset(), changeset.comment());
            }
          }
        });
  }

  private static void correct(Handle sql, ProjectName project, long number, String comment) {
    ChangelogEntry entry =
        Json.parse(
                sql.select(
                        "select entry from changelog_entry where project = ? and number = ?",
                        project,
                        number)
                    .mapTo(String.class)
                    .one(),
                ChangelogEntry.class)
            .withComment(comment);
    sql.execute(
        "update changelog_entry set entry = ?, brief = ?, words = ? where project = ? and number = ?",
        Json.write(entry),
        briefOf(entry),
        words(entry),
        project,
        number);
  }

  /** Stores the changes that a changeset does not list itself. That comes before it is appended. */
  void addMoreFiles(ProjectName project, Changeset changeset, Stream<Changeset.Change> all) {
    AtomicInteger piece = new AtomicInteger();
    all.skip(changeset.changes().size())
        .map(ChangelogEntry.Revision::of)
        .gather(Gatherers.windowFixed(FILES_PER_PIECE))
        .forEachOrdered(
            files ->
                database.update(
                    sql ->
                        sql.execute(
                            "insert into changelog_files (project, number, piece, files, words) values (?, ?, ?, ?, ?) on conflict (project, number, piece) do update set files = excluded.files, words = excluded.words",
                            project,
                            changeset.number(),
                            piece.getAndIncrement(),
                            Json.write(files),
                            fold(words(files)))));
  }

  /** All files of an entry. They are read as they are asked for. */
  Iterable<ChangelogEntry.Revision> filesOf(ProjectName project, ChangelogEntry entry) {
    return Sequences.concat(
        entry.files(),
        new PagedList<>() {
          @Override
          protected List<ChangelogEntry.Revision> page(int from, int most) {
            String json =
                database.read(
                    sql ->
                        sql.select(
                                "select files from changelog_files where project = ? and number = ? and piece = ?",
                                project,
                                entry.changeset(),
                                from / FILES_PER_PIECE)
                            .mapTo(String.class)
                            .one());
            List<ChangelogEntry.Revision> files = new ArrayList<>();
            Json.readEach(
                    new ByteArrayInputStream(json.getBytes(UTF_8)), ChangelogEntry.Revision.class)
                .forEachRemaining(files::add);
            return files.subList(from % FILES_PER_PIECE, files.size());
          }

          @Override
          public int size() {
            return entry.fileCount() - entry.files().size();
          }
        });
  }

  /** Newest first. An entry must hold each word of {@code search}, of which there may be none. */
  List<ChangelogEntry> page(ProjectName project, String search, long before, int limit) {
    return page(project, search, before, limit, false);
  }

  /** Null if the entry is short anyway. */
  private static @Nullable String briefOf(ChangelogEntry entry) {
    return entry.brief().equals(entry) ? null : Json.write(entry.brief());
  }

  /** With {@code brief}, an entry may list only its first files. */
  List<ChangelogEntry> page(
      ProjectName project, String search, long before, int limit, boolean brief) {
    String json = brief ? "coalesce(brief, entry)" : "entry";
    List<String> patterns =
        Stream.of(fold(search).split("\\s+"))
            .filter(word -> !word.isEmpty())
            .map(word -> "%" + word.replaceAll("[!%_]", "!$0") + "%")
            .toList();
    if (!patterns.isEmpty()) {
      RequestMemory.use(RequestMemory.SLOW_QUERY);
    }
    AtomicLong chars = new AtomicLong();
    List<Long> numbers =
        database.read(
            sql ->
                sql.select(
                        "select number, length("
                            + json
                            + ") as chars from changelog_entry e where project = ? and number < ?"
                            + " and (words like ? escape '!' or exists (select 1 from changelog_files f where f.project = e.project and f.number = e.number and f.words like ? escape '!'))"
                                .repeat(patterns.size())
                            + " order by number desc limit ?",
                        Stream.of(
                                List.of(project, before),
                                patterns.stream()
                                    .flatMap(pattern -> Stream.of(pattern, pattern))
                                    .toList(),
                                List.of(limit))
                            .flatMap(List::stream)
                            .toArray())
                    .map((row, _) -> Map.entry(row.getLong("number"), row.getLong("chars")))
                    .withStream(
                        entries ->
                            entries
                                .takeWhile(
                                    entry ->
                                        chars.get() < CHARS_PER_PAGE
                                            && chars.addAndGet(entry.getValue()) > 0)
                                .map(Map.Entry::getKey)
                                .toList()));
    RequestMemory.use(MEMORY_PER_CHAR * chars.get());
    return database.read(
        sql ->
            sql.select(
                    "select "
                        + json
                        + " as entry from changelog_entry where project = ? and number in (0"
                        + ", ?".repeat(numbers.size())
                        + ") order by number desc",
                    Stream.concat(Stream.of(project), numbers.stream()).toArray())
                .map((row, _) -> Json.parse(row.getString("entry"), ChangelogEntry.class))
                .list());
  }

  private static Project head(ResultSet row) throws SQLException {
    return new Project(
        new ProjectName(row.getString("project")), row.getLong("number"), row.getString("digest"));
  }

  private static String words(ChangelogEntry entry) {
    return fold(
        String.join(
            "\n",
            entry.author(),
            entry.branch().value(),
            entry.linkInWords(),
            entry.comment(),
            String.join(" ", entry.mrs()),
            words(entry.files())));
  }

  private static String words(List<ChangelogEntry.Revision> files) {
    return files.stream()
        .map(file -> file.path() + "\n" + Objects.toString(file.from(), ""))
        .collect(Collectors.joining("\n"));
  }

  /** Done here, since SQLite knows the case of ASCII letters alone. */
  private static String fold(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT)
        .replace('\0', ' ');
  }
}
