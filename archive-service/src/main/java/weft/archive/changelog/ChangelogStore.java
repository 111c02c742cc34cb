package weft.archive.changelog;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Project;
import weft.sccs.tree.LoggedChangeset;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** The changelog tables. */
@Singleton
public final class ChangelogStore {
  /** A page ends early once its entries have this much JSON. */
  private static final int CHARS_PER_PAGE = 2 << 20;

  private static final int MEMORY_PER_CHAR = 8;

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
    Project empty = new Project(project, 0, LoggedChangeset.NO_PARENT);
    database.update(
        sql -> {
          sql.execute(
              "insert into changelog_head (project, number, digest) values (?, 0, ?) on conflict (project) do update set number = 0, digest = excluded.digest",
              project,
              empty.digest());
          sql.execute("delete from changelog_entry where project = ?", project);
        });
    return empty;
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
                "insert into changelog_entry (project, number, entry, words) values (?, ?, ?, ?)",
                head.name(),
                changeset.number(),
                Json.write(entry),
                words(entry));
          }
        });
  }

  /** Newest first. An entry must hold each word of {@code search}, of which there may be none. */
  List<ChangelogEntry> page(ProjectName project, String search, long before, int limit) {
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
                        "select number, length(entry) as chars from changelog_entry where project = ? and number < ?"
                            + " and words like ? escape '!'".repeat(patterns.size())
                            + " order by number desc limit ?",
                        Stream.of(List.of(project, before), patterns, List.of(limit))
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
                    "select entry from changelog_entry where project = ? and number in (0"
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
    StringJoiner words =
        new StringJoiner("\n")
            .add(entry.author())
            .add(entry.branch().value())
            .add(entry.linkInWords())
            .add(entry.comment());
    entry
        .files()
        .forEach(file -> words.add(file.path().value()).add(Objects.toString(file.from(), "")));
    return fold(words.toString());
  }

  /** Done here, since SQLite knows the case of ASCII letters alone. */
  private static String fold(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT)
        .replace('\0', ' ');
  }
}
