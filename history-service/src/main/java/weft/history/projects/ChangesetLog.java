package weft.history.projects;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Position;
import weft.scratch.PagedList;
import weft.scratch.Sequences;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** Reads changesets. They never change, so this needs no transaction. */
@Singleton
public final class ChangesetLog {
  private static final int CANDIDATES = 1000;
  private static final int HEADINGS_PER_QUERY = 100;

  /** A folder with fewer changes is found through the indexes. One with more soon turns up. */
  private static final int FEW_CHANGES = 1000;

  private static final String HEADINGS =
"""
select c.*, k.number as correction, k.comment as corrected from changeset c
left join changeset k on k.project = c.project and k.number = (select max(l.number) from changeset l
where l.project = c.project and l.link_kind = 'COMMENT' and l.link_changeset = c.number)
where c.project = ? and c.number in\s""";

  private final Database database;

  private final FolderScope readable;

  @Inject
  public ChangesetLog(Database database) {
    this(database, FolderScope.ALL);
  }

  /** It has only the changesets and changes in these folders. */
  ChangesetLog(Database database, FolderScope readable) {
    this.readable = readable;
    this.database = database;
  }

  /** Changesets above {@code after} and below {@code before}, from one end. */
  public record Range(long after, long before, boolean oldestFirst, int limit) {}

  /**
   * {@code at} keeps the changesets that led there, and {@code since} drops those that led there.
   * {@code path} keeps the changes in that folder, or of the file that is there at {@code at},
   * through its renames.
   */
  public record Filter(@Nullable ProjectPath path, @Nullable String at, @Nullable String since) {}

  /** Keeps the changesets whose author has that text, and whose comment or MRs match. */
  public record Search(@Nullable String author, @Nullable UserPattern comment) {
    public static final Search NONE = new Search(null, null);

    private boolean finds(Changeset changeset) {
      return (author == null
              || changeset
                  .author()
                  .toLowerCase(Locale.ROOT)
                  .contains(author.toLowerCase(Locale.ROOT)))
          && (comment == null
              || comment.occursIn(changeset.latestComment())
              || changeset.mrs().stream().anyMatch(comment::occursIn));
    }
  }

  private record Candidate(long number, RefName branch, int files, int commentChars) {}

  /** Which changesets a filter keeps. {@code upTo} is null if it has no upper end. */
  private record Selection(
      @Nullable Map<RefName, Long> upTo, Map<RefName, Long> above, Touching touching) {
    static Selection of(ProjectTables tables, Filter filter, FolderScope readable) {
      Positions positions = tables.positions();
      Position at = positions.resolve(filter.at());
      return new Selection(
          filter.at() == null ? null : positions.ancestry(at),
          filter.since() == null ? Map.of() : positions.ancestry(positions.resolve(filter.since())),
          (filter.path() == null
                  ? Touching.ANYTHING
                  : Touching.of(tables.tree(at), filter.path(), readable))
              .within(readable));
    }

    long newest() {
      return upTo == null ? Long.MAX_VALUE - 1 : Collections.max(upTo.values());
    }

    boolean keeps(Candidate each) {
      return each.number() > above.getOrDefault(each.branch(), 0L)
          && (upTo == null || each.number() <= upTo.getOrDefault(each.branch(), 0L));
    }
  }

  public List<Changeset> page(ProjectName project, Range range, Filter filter) {
    return page(project, range, filter, Search.NONE);
  }

  public List<Changeset> page(ProjectName project, Range range, Filter filter, Search search) {
    return page(project, range, filter, search, Limits.CHANGES);
  }

  /** Each lists no more than {@code most} of its changes. */
  public List<Changeset> page(
      ProjectName project, Range range, Filter filter, Search search, int most) {
    if (filter.path() != null || !readable.coversAll() || !search.equals(Search.NONE)) {
      RequestMemory.use(RequestMemory.SLOW_QUERY);
    }
    Selection selection = select(project, filter);
    List<Changeset> page = new ArrayList<>();
    int changes = 0;
    Iterator<List<Candidate>> batches =
        Sequences.stream(candidates(project, range, selection))
            .gather(
                Gatherers.windowFixed(
                    search.equals(Search.NONE)
                        ? Math.min(range.limit, HEADINGS_PER_QUERY)
                        : HEADINGS_PER_QUERY))
            .iterator();
    while (batches.hasNext()) {
      List<Candidate> batch = batches.next();
      RequestMemory.use(2 * batch.stream().mapToLong(Candidate::commentChars).sum());
      Map<Long, Changeset> headings =
          headings(project, batch.stream().map(Candidate::number).toList());
      List<Candidate> found =
          batch.stream()
              .filter(each -> search.finds(requireNonNull(headings.get(each.number))))
              .limit(range.limit - page.size())
              .toList();
      Map<Long, List<ChangeRows.Row>> small =
          rows(project)
              .ofSmall(
                  found.stream()
                      .filter(each -> each.files <= ChangeRows.FEW_FILES)
                      .map(Candidate::number)
                      .toList(),
                  selection.touching)
              .stream()
              .collect(Collectors.groupingBy(ChangeRows.Row::changeset));
      for (Candidate each : found) {
        RequestMemory.keep(2L * each.commentChars);
        page.add(
            listing(
                requireNonNull(headings.get(each.number)),
                each.files <= ChangeRows.FEW_FILES
                    ? small.getOrDefault(each.number, List.of())
                    : rows(project).some(each.number, selection.touching, most + 1),
                most));
        changes += page.getLast().changes().size();
        if (page.size() == range.limit() || changes >= Limits.CHANGES) {
          return page;
        }
      }
    }
    return page;
  }

  public Changeset one(ProjectName project, long number) {
    requireKnown(project, number);
    return listing(
        heading(project, number),
        rows(project).some(number, Touching.ANYTHING.within(readable), Limits.CHANGES + 1),
        Limits.CHANGES);
  }

  /**
   * The last changeset that led to {@code at} and changed what the path holds, without its changes.
   */
  public Optional<Changeset> latest(ProjectName project, @Nullable ProjectPath path, String at) {
    Selection selection = select(project, new Filter(path, at, null));

    return Sequences.stream(candidates(project, new Range(0, Long.MAX_VALUE, false, 1), selection))
        .filter(each -> rows(project).hasEffect(each.number, each.files, selection.touching))
        .findFirst()
        .map(found -> heading(project, found.number));
  }

  /** Those that the selection keeps. They are read as they are asked for, a few at first. */
  private Iterable<Candidate> candidates(ProjectName project, Range range, Selection selection) {
    long before = Math.min(range.before, selection.newest() + 1);
    Iterable<Candidate> all =
        Sequences.paged(
            last ->
                database.read(
                    sql ->
                        candidates(
                            sql,
                            project,
                            last == null
                                ? new Range(range.after, before, range.oldestFirst, range.limit)
                                : range.oldestFirst
                                    ? new Range(last.number, before, true, CANDIDATES)
                                    : new Range(range.after, last.number, false, CANDIDATES),
                            selection.touching)));
    return () -> Sequences.stream(all).filter(selection::keeps).iterator();
  }

  /** Those of one file. */
  public List<Changeset.Change> changesOf(ProjectName project, long number, long history) {
    return rows(project)
        .some(number, Touching.of(history).within(readable), ChangeRows.PER_QUERY)
        .stream()
        .map(ChangeRows.Row::change)
        .toList();
  }

  private Selection select(ProjectName project, Filter filter) {
    return database.read(
        sql -> Selection.of(new ProjectTables(sql, project, readable), filter, readable));
  }

  /** With all its changes, which are read from the database as they are asked for. */
  public Changeset whole(ProjectName project, long number) {
    requireKnown(project, number);
    return withAllChanges(project, heading(project, number));
  }

  /** All those of a changeset that the filter's path keeps. They are read as they are asked for. */
  public Stream<Changeset.Change> changes(ProjectName project, long number, Filter filter) {
    requireKnown(project, number);
    Touching touching = select(project, filter).touching;
    return Sequences.stream(
            Sequences.<ChangeRows.Row>paged(
                last ->
                    rows(project)
                        .page(
                            number,
                            touching,
                            last == null ? 0 : last.ordinal() + 1,
                            0,
                            ChangeRows.PER_QUERY)))
        .map(ChangeRows.Row::change);
  }

  public void requireKnown(ProjectName project, long number) {
    if (number > database.read(sql -> new ProjectTables(sql, project).head()).changeset()
        || number < 1
        || (!readable.coversAll() && heading(project, number).files() == 0)) {
      throw Problem.Kind.NOT_FOUND.because(
          project
              + " has no changeset "
              + number
              + (readable.coversAll() ? "" : " in your folders"));
    }
  }

  /** The changeset without its changes. */
  public Changeset heading(ProjectName project, long number) {
    return requireNonNull(headings(project, List.of(number)).get(number));
  }

  /** By their numbers. */
  public Map<Long, Changeset> headings(ProjectName project, List<Long> numbers) {
    ReadableChanges shown = new ReadableChanges(database, project, readable);
    return database
        .read(
            sql ->
                Sql.of(HEADINGS, project)
                    .then(new Sql("(?" + ", ?".repeat(numbers.size() - 1) + ")", numbers))
                    .on(sql)
                    .map((row, _) -> heading(row))
                    .list())
        .stream()
        .map(shown::heading)
        .collect(Collectors.toMap(Changeset::number, each -> each));
  }

  /** Each is {@link #whole}, and is read when its turn comes. */
  public Iterable<Changeset> upTo(ProjectName project, long last) {
    return () ->
        LongStream.rangeClosed(1, last)
            .mapToObj(number -> withAllChanges(project, heading(project, number)))
            .iterator();
  }

  private Changeset withAllChanges(ProjectName project, Changeset changeset) {
    return changeset.with(
        new PagedList<>() {
          @Override
          protected List<Changeset.Change> page(int from, int most) {
            // Only where nothing is hidden is a change's place in the list its ordinal.
            return rows(project)
                .page(
                    changeset.number(),
                    Touching.ANYTHING.within(readable),
                    readable.coversAll() ? from : 0,
                    readable.coversAll() ? 0 : from,
                    most)
                .stream()
                .map(ChangeRows.Row::change)
                .toList();
          }

          @Override
          public int size() {
            return changeset.files();
          }
        },
        false);
  }

  public List<ChangesetSummary> recent(Scope scope, int limit) {
    return summaries(
        "where "
            + scope.condition("project")
            + " and project in (select name from project where writer is null) order by made desc, number desc limit "
            + limit,
        scope.values().toArray());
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
    Sql query =
        Sql.of(
            "select number, branch, files, length(comment) as chars from changeset c where project = ? and number > ? and number < ?",
            project,
            range.after(),
            range.before());
    return (touching.keepsAll() ? query : query.then("and").then(touched(sql, project, touching)))
        .then("order by number" + (range.oldestFirst() ? "" : " desc") + " limit " + range.limit())
        .on(sql)
        .map(
            (row, _) ->
                new Candidate(
                    row.getLong("number"),
                    new RefName(row.getString("branch")),
                    row.getInt("files"),
                    row.getInt("chars")))
        .list();
  }

  /** A condition on {@code changeset c}. */
  private static Sql touched(Handle sql, ProjectName project, Touching touching) {
    Sql all = touching.indexed(project, "f.changeset", Sql.of("true"));
    if (touching.history() != null
        || Sql.of("select count(*) from (")
                .then(all)
                .then("limit " + FEW_CHANGES + ") as found")
                .on(sql)
                .mapTo(Integer.class)
                .one()
            < FEW_CHANGES) {
      return Sql.of("number in (").then(all).then(")");
    }
    return Sql.of(
            "case when files <= "
                + ChangeRows.FEW_FILES
                + " then exists (select 1 from file_change f where f.project = c.project and f.changeset = c.number and")
        .then(touching.condition())
        .then(") else exists (")
        .then(touching.indexed(project, "1", Sql.of("f.changeset + 0 = c.number")))
        .then(") end");
  }

  private ChangeRows rows(ProjectName project) {
    return new ChangeRows(database, project, readable);
  }

  private static Changeset listing(Changeset heading, List<ChangeRows.Row> rows, int most) {
    return heading.with(
        rows.stream().limit(most).map(ChangeRows.Row::change).toList(), rows.size() > most);
  }

  private static Changeset heading(ResultSet row) throws SQLException {
    int files = row.getInt("files");
    String revision = row.getString("source_revision");
    return new Changeset(
        row.getLong("number"),
        row.getString("digest"),
        new RefName(row.getString("branch")),
        row.getString("author"),
        Database.instant(row, "made"),
        row.getString("comment"),
        link(row),
        revision == null ? null : new Changeset.Source(revision, row.getString("source_name")),
        row.getString("corrected") == null
            ? null
            : new Changeset.Correction(row.getLong("correction"), row.getString("corrected")),
        row.getString("mrs") == null ? List.of() : List.of(row.getString("mrs").split(" ", -1)),
        files,
        List.of(),
        files > 0);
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
