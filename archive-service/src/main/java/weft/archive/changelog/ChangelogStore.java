package weft.archive.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import weft.protocol.Json;
import weft.protocol.ProjectName;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Changeset;
import weft.protocol.history.Project;
import weft.sccs.tree.LoggedChangeset;
import weft.service.database.Database;

/** The changelog tables. */
@Singleton
public final class ChangelogStore {
  /** A page ends early once it lists this many files. */
  private static final int FILES_PER_PAGE = 20_000;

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
            var files =
                changeset.changes().stream()
                    .map(
                        change ->
                            new ChangelogEntry.Revision(
                                change.entry().path(), change.entry().sid()))
                    .toList();
            sql.execute(
                "insert into changelog_entry (project, number, author, made, comment, files) values (?, ?, ?, ?, ?, ?)",
                head.name(),
                changeset.number(),
                changeset.author(),
                changeset.time(),
                changeset.comment(),
                Json.write(files));
          }
        });
  }

  /** Newest first. */
  List<ChangelogEntry> page(ProjectName project, long before, int limit) {
    AtomicInteger files = new AtomicInteger();
    return database.read(
        sql ->
            sql.select(
                    "select * from changelog_entry where project = ? and number < ? order by number desc limit ?",
                    project,
                    before,
                    limit)
                .map((row, _) -> entry(row))
                .withStream(
                    entries ->
                        entries
                            .takeWhile(
                                entry -> files.getAndAdd(entry.files().size()) < FILES_PER_PAGE)
                            .toList()));
  }

  private static Project head(ResultSet row) throws SQLException {
    return new Project(
        new ProjectName(row.getString("project")), row.getLong("number"), row.getString("digest"));
  }

  private static ChangelogEntry entry(ResultSet row) throws SQLException {
    try {
      var files =
          Json.readList(
              new ByteArrayInputStream(row.getString("files").getBytes(UTF_8)),
              ChangelogEntry.Revision.class);
      return new ChangelogEntry(
          row.getLong("number"),
          row.getString("author"),
          Database.instant(row, "made"),
          row.getString("comment"),
          files);
    } catch (IOException e) {
      throw new SQLException("a changelog entry is malformed", e);
    }
  }
}
