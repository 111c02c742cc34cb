package weft.history.projects;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.RefName;
import weft.protocol.history.Changeset;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Position;
import weft.sccs.tree.LoggedChangeset;
import weft.service.database.Database;

/** Reads changesets. They never change, so this needs no transaction. */
@Singleton
public final class ChangesetLog {
  /** A page ends early once it holds this many changes. */
  private static final int CHANGES_PER_PAGE = 20_000;

  private static final int CANDIDATES = 1000;

  private final Database database;

  public ChangesetLog(Database database) {
    this.database = database;
  }

  /** Changesets above {@code after} and below {@code before}, from one end. */
  public record Range(long after, long before, boolean oldestFirst, int limit) {}

  /** See {@link Changeset} for what each keeps. */
  public record Filter(@Nullable ProjectPath path, @Nullable String at, @Nullable String since) {}

  private record Candidate(long number, RefName branch) {}

  /** A condition on {@code file_change f}. */
  private record Touching(String condition, List<?> values) {
    static final Touching ANYTHING = new Touching("true", List.of());

    static Touching of(BranchTree tree, ProjectPath path) {
      byte[] exact = BranchTree.bytes(path.value());
      // The outer range lets the index do the work; it also holds neighbours such as "a.c" for "a".
      return tree.entry(path)
          .map(file -> new Touching("f.history = ?", List.of(file.history())))
          .orElseGet(
              () ->
                  new Touching(
                      "((f.path >= ? and f.path < ? and (f.path = ? or f.path > ?)) or (f.from_path >= ? and f.from_path < ? and (f.from_path = ? or f.from_path > ?)))",
                      Collections.nCopies(
                              2,
                              List.of(
                                  exact,
                                  Folders.upperBound(path.value()),
                                  exact,
                                  Folders.lowerBound(path.value())))
                          .stream()
                          .flatMap(List::stream)
                          .toList()));
    }

    Object[] after(Object... first) {
      return Stream.concat(Stream.of(first), values.stream()).toArray();
    }
  }

  public List<Changeset> page(ProjectName project, Range range, Filter filter) {
    return database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project);
          Positions positions = tables.positions();
          Position at = positions.resolve(filter.at());
          Map<RefName, Long> upTo = filter.at() == null ? null : positions.ancestry(at);
          Map<RefName, Long> above =
              filter.since() == null
                  ? Map.of()
                  : positions.ancestry(positions.resolve(filter.since()));
          Touching touching =
              filter.path() == null
                  ? Touching.ANYTHING
                  : Touching.of(tables.tree(at), filter.path());
          List<Changeset> page = new ArrayList<>();
          int changes = 0;
          for (Range rest = range; ; ) {
            List<Candidate> candidates = candidates(sql, project, rest, touching);
            for (Candidate each : candidates) {
              if (each.number() > above.getOrDefault(each.branch(), 0L)
                  && (upTo == null || each.number() <= upTo.getOrDefault(each.branch(), 0L))) {
                page.add(read(sql, project, each.number(), touching));
                changes += page.getLast().changes().size();
                if (page.size() == range.limit() || changes >= CHANGES_PER_PAGE) {
                  return page;
                }
              }
            }
            if (candidates.size() < CANDIDATES) {
              return page;
            }
            long last = candidates.getLast().number();
            rest =
                rest.oldestFirst()
                    ? new Range(last, rest.before(), true, rest.limit())
                    : new Range(rest.after(), last, false, rest.limit());
          }
        });
  }

  public Changeset one(ProjectName project, long number) {
    return database.read(
        sql -> {
          if (number > new ProjectTables(sql, project).head().changeset() || number < 1) {
            throw Problem.Kind.NOT_FOUND.because(project + " has no changeset " + number);
          }
          return read(sql, project, number, Touching.ANYTHING);
        });
  }

  /** The changeset without its changes. */
  public Changeset heading(ProjectName project, long number) {
    return database.read(sql -> heading(sql, project, number, List.of()));
  }

  /** Reads one at a time, as it is asked for. */
  public Iterator<LoggedChangeset> upTo(ProjectName project, long last) {
    return LongStream.rangeClosed(1, last)
        .mapToObj(number -> Logged.of(one(project, number)))
        .iterator();
  }

  public List<ChangesetSummary> recent(int limit) {
    return summaries("order by made desc, number desc limit ?", limit);
  }

  /**
   * When the changeset after that one arrived, if any has; or the first, if the project never had
   * that one.
   */
  public List<Instant> nextArrival(ProjectName project, long number, String digest) {
    return database.read(
        sql ->
            sql.select(
                    "select arrived from changeset where project = ? and number = 1 + coalesce((select number from changeset where project = ? and number = ? and digest = ?), 0)",
                    project,
                    project,
                    number,
                    digest)
                .map((row, _) -> Database.instant(row, "arrived"))
                .list());
  }

  private List<ChangesetSummary> summaries(String clause, Object... values) {
    return database.read(
        sql ->
            sql.select("select * from changeset " + clause, values)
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

  private static List<Candidate> candidates(
      Handle sql, ProjectName project, Range range, Touching touching) {
    String query =
        "select number, branch from changeset where project = ? and number > ? and number < ?";
    boolean all = touching.equals(Touching.ANYTHING);
    return sql.select(
            query
                + (all
                    ? ""
                    : " and number in (select changeset from file_change f where f.project = ? and "
                        + touching.condition()
                        + ")")
                + " order by number"
                + (range.oldestFirst() ? "" : " desc")
                + " limit "
                + CANDIDATES,
            all
                ? touching.after(project, range.after(), range.before())
                : touching.after(project, range.after(), range.before(), project))
        .map((row, _) -> new Candidate(row.getLong("number"), new RefName(row.getString("branch"))))
        .list();
  }

  private static Changeset read(Handle sql, ProjectName project, long number, Touching touching) {
    return heading(
        sql,
        project,
        number,
        sql.select(
                """
        select f.*, r.sha256, r.size, r.is_text from file_change f
        join revision r on r.project = f.project and r.history = f.history and r.sid = f.sid
        where f.project = ? and f.changeset = ? and\s"""
                    + touching.condition()
                    + " order by f.ordinal",
                touching.after(project, number))
            .map(
                (row, _) ->
                    new Changeset.Change(
                        Changeset.Kind.valueOf(row.getString("kind")),
                        BranchTree.entry(row),
                        row.getBytes("from_path") == null
                            ? null
                            : BranchTree.path(row, "from_path")))
            .list());
  }

  private static Changeset heading(
      Handle sql, ProjectName project, long number, List<Changeset.Change> changes) {
    return sql.select("select * from changeset where project = ? and number = ?", project, number)
        .map(
            (row, _) ->
                new Changeset(
                    number,
                    row.getString("digest"),
                    new RefName(row.getString("branch")),
                    row.getString("author"),
                    Database.instant(row, "made"),
                    row.getString("comment"),
                    link(row),
                    changes))
        .one();
  }

  static Changeset.@Nullable Link link(ResultSet row) throws SQLException {
    String kind = row.getString("link_kind");
    return kind == null
        ? null
        : new Changeset.Link(
            Changeset.LinkKind.valueOf(kind),
            new RefName(row.getString("link_name")),
            row.getLong("link_changeset"));
  }
}
