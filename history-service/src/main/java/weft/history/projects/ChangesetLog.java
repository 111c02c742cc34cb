package weft.history.projects;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.TreeEntry;
import weft.sccs.Sid;
import weft.sccs.tree.LoggedChangeset;
import weft.service.database.Database;

/** Reads changesets. They never change, so this needs no transaction. */
@Singleton
public final class ChangesetLog {
  /** A page ends early once it holds this many changes. */
  private static final int CHANGES_PER_PAGE = 20_000;

  private final Database database;

  public ChangesetLog(Database database) {
    this.database = database;
  }

  /** Changesets above {@code after} and below {@code before}, from one end. */
  public record Range(
      long after, long before, boolean oldestFirst, int limit, @Nullable ProjectPath path) {}

  public List<LoggedChangeset> page(ProjectName project, Range range) {
    return database.read(
        sql -> {
          new ProjectTables(sql, project).head();
          List<LoggedChangeset> page = new ArrayList<>();
          int changes = 0;
          for (long number : numbers(sql, project, range)) {
            page.add(read(sql, project, number, range.path()));
            changes += page.getLast().changes().size();
            if (changes >= CHANGES_PER_PAGE) {
              break;
            }
          }
          return page;
        });
  }

  public Changeset one(ProjectName project, long number) {
    return page(project, new Range(number - 1, number + 1, true, 1, null)).stream()
        .findFirst()
        .map(ChangesetLog::published)
        .orElseThrow(() -> Problem.Kind.NOT_FOUND.because(project + " has no changeset " + number));
  }

  /** Reads one at a time, as it is asked for. */
  public Iterator<LoggedChangeset> upTo(ProjectName project, long last) {
    return LongStream.rangeClosed(1, last)
        .mapToObj(number -> database.read(sql -> read(sql, project, number, null)))
        .iterator();
  }

  public List<ChangesetSummary> recent(int limit) {
    return database.read(
        sql ->
            sql.select("select * from changeset order by made desc, number desc limit ?", limit)
                .map(
                    (row, _) ->
                        new ChangesetSummary(
                            new ProjectName(row.getString("project")),
                            row.getLong("number"),
                            row.getString("author"),
                            Database.instant(row, "made"),
                            row.getString("comment"),
                            row.getInt("files")))
                .list());
  }

  public static Changeset published(LoggedChangeset changeset) {
    return new Changeset(
        changeset.number(),
        changeset.digest(),
        changeset.author(),
        changeset.time(),
        changeset.comment(),
        changeset.changes().stream()
            .map(
                change ->
                    new Changeset.Change(
                        Changeset.Kind.valueOf(change.kind().name()),
                        new TreeEntry(
                            new ProjectPath(change.path()),
                            change.history(),
                            change.sid().toString(),
                            change.executable(),
                            change.sha256(),
                            change.size())))
            .toList());
  }

  private static List<Long> numbers(Handle sql, ProjectName project, Range range) {
    String order = range.oldestFirst() ? " order by 1 limit ?" : " order by 1 desc limit ?";
    ProjectPath path = range.path();
    if (path == null) {
      return sql.select(
              "select number from changeset where project = ? and number > ? and number < ?"
                  + order,
              project,
              range.after(),
              range.before(),
              range.limit())
          .mapTo(Long.class)
          .list();
    }
    // The outer range lets the index do the work; it also holds neighbours such as "a.c" for "a".
    byte[] exact = path.value().getBytes(UTF_8);
    return sql.select(
            """
        select distinct changeset from file_change
        where project = ? and path >= ? and path < ? and (path = ? or path > ?) and changeset > ? and changeset < ?"""
                + order,
            project,
            exact,
            Folders.upperBound(path.value()),
            exact,
            Folders.lowerBound(path.value()),
            range.after(),
            range.before(),
            range.limit())
        .mapTo(Long.class)
        .list();
  }

  private static LoggedChangeset read(
      Handle sql, ProjectName project, long number, @Nullable ProjectPath only) {
    List<LoggedChangeset.Change> changes =
        sql.select(
                """
        select c.*, r.sha256, r.size from file_change c
        join revision r on r.project = c.project and r.history = c.history and r.sid = c.sid
        where c.project = ? and c.changeset = ? order by c.ordinal""",
                project,
                number)
            .map(
                (row, _) ->
                    new LoggedChangeset.Change(
                        LoggedChangeset.Kind.valueOf(row.getString("kind")),
                        new String(row.getBytes("path"), UTF_8),
                        row.getLong("history"),
                        Sid.parse(row.getString("sid")),
                        row.getBoolean("executable"),
                        row.getString("sha256"),
                        row.getLong("size")))
            .filter(
                change ->
                    only == null || Folders.selfAndAbove(change.path()).contains(only.value()))
            .list();
    return sql.select("select * from changeset where project = ? and number = ?", project, number)
        .map(
            (row, _) ->
                new LoggedChangeset(
                    number,
                    row.getString("digest"),
                    row.getString("branch"),
                    row.getString("author"),
                    Database.instant(row, "made"),
                    row.getString("comment"),
                    changes))
        .one();
  }
}
