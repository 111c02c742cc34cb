package weft.history.projects;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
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
  private static final int CHANGES_PER_QUERY = 1000;
  private static final int MEMORY_PER_CHANGE = 600;

  private static final String HEADINGS =
"""
select c.*, k.number as correction, k.comment as corrected from changeset c
left join changeset k on k.project = c.project and k.number = (select max(l.number) from changeset l
where l.project = c.project and l.link_kind = 'COMMENT' and l.link_changeset = c.number)
where c.project = ? and c.number = ?""";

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

  private record Candidate(long number, RefName branch, int commentChars) {}

  /** {@code ordinal} is its place in its changeset. */
  private record Numbered(int ordinal, Changeset.Change change) {}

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

  /** A condition on {@code file_change f}. */
  private record Touching(String condition, List<?> values) {
    static final Touching ANYTHING = new Touching("true", List.of());

    static Touching of(BranchTree tree, ProjectPath path, FolderScope readable) {
      // Or asking for a hidden path would show which file was moved from there.
      FolderScope folder =
          readable.holds(path)
              ? new FolderScope(List.of(path))
              : new FolderScope(
                  readable.folders().stream().filter(each -> each.isWithin(path)).toList());
      return tree.entry(path)
          .map(file -> new Touching("f.history = ?", List.of(file.history())))
          .orElseGet(() -> ANYTHING.within(folder));
    }

    Touching effective() {
      return new Touching(condition + " and f.kind not in ('ASIDE', 'RULES')", values);
    }

    Touching within(FolderScope folders) {
      return folders.coversAll()
          ? this
          : new Touching(
              condition + " and " + ReadableChanges.condition(folders),
              Stream.concat(values.stream(), ReadableChanges.values(folders).stream()).toList());
    }

    Object[] after(Object... first) {
      return Stream.concat(Stream.of(first), values.stream()).toArray();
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
    for (Candidate each : candidates(project, range, selection)) {
      if (search.equals(Search.NONE) || search.finds(heading(project, each.number()))) {
        RequestMemory.keep(2L * each.commentChars);
        page.add(read(project, each.number(), selection.touching, most));
        changes += page.getLast().changes().size();
        if (page.size() == range.limit() || changes >= Limits.CHANGES) {
          break;
        }
      }
    }
    return page;
  }

  public Changeset one(ProjectName project, long number) {
    requireKnown(project, number);
    return read(project, number, Touching.ANYTHING.within(readable), Limits.CHANGES);
  }

  /**
   * The last changeset that led to {@code at} and changed what the path holds, without its changes.
   */
  public Optional<Changeset> latest(ProjectName project, @Nullable ProjectPath path, String at) {
    Selection selection = select(project, new Filter(path, at, null));
    Touching effective = selection.touching.effective();
    return Sequences.stream(candidates(project, new Range(0, Long.MAX_VALUE, false, 1), selection))
        .filter(each -> !changes(project, each.number, effective, 0, 0, 1).isEmpty())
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
    return changes(
            project,
            number,
            new Touching("f.history = ?", List.of(history)).within(readable),
            0,
            0,
            CHANGES_PER_QUERY)
        .stream()
        .map(Numbered::change)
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
            Sequences.<Numbered>paged(
                last ->
                    changes(
                        project,
                        number,
                        touching,
                        last == null ? 0 : last.ordinal + 1,
                        0,
                        CHANGES_PER_QUERY)))
        .map(Numbered::change);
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
    return new ReadableChanges(database, project, readable).heading(storedHeading(project, number));
  }

  private Changeset storedHeading(ProjectName project, long number) {
    return database.read(
        sql -> sql.select(HEADINGS, project, number).map((row, _) -> heading(row)).one());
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
            return changes(
                    project,
                    changeset.number(),
                    Touching.ANYTHING.within(readable),
                    readable.coversAll() ? from : 0,
                    readable.coversAll() ? 0 : from,
                    most)
                .stream()
                .map(Numbered::change)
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
    String query =
        "select number, branch, length(comment) as chars from changeset where project = ? and number > ? and number < ?";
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
                + range.limit(),
            all
                ? touching.after(project, range.after(), range.before())
                : touching.after(project, range.after(), range.before(), project))
        .map(
            (row, _) ->
                new Candidate(
                    row.getLong("number"),
                    new RefName(row.getString("branch")),
                    row.getInt("chars")))
        .list();
  }

  private Changeset read(ProjectName project, long number, Touching touching, int most) {
    Changeset changeset = heading(project, number);
    List<Changeset.Change> changes = new ArrayList<>();
    int next = 0;
    boolean more = changeset.files() > 0;
    while (more && changes.size() < most) {
      List<Numbered> some = changes(project, number, touching, next, 0, most);
      some.forEach(each -> changes.add(each.change));
      RequestMemory.keep(
          some.stream()
              .mapToLong(
                  each -> MEMORY_PER_CHANGE + 4L * each.change.entry().path().value().length())
              .sum());
      more = some.size() == Math.min(most, CHANGES_PER_QUERY) && changes.size() < changeset.files();
      next = more ? some.getLast().ordinal + 1 : next;
    }
    return changeset.with(changes, more);
  }

  private List<Numbered> changes(
      ProjectName project, long number, Touching touching, int from, int skip, int most) {
    List<Numbered> stored =
        database.read(
            sql ->
                sql.select(
                        """
                    select f.*, r.sha256, r.size, r.is_text from file_change f
                    join revision r on r.project = f.project and r.history = f.history and r.sid = f.sid
                    where f.project = ? and f.changeset = ? and f.ordinal >= ? and\s"""
                            + touching.condition()
                            + " order by f.ordinal limit "
                            + Math.min(most, CHANGES_PER_QUERY)
                            + " offset "
                            + skip,
                        touching.after(project, number, from))
                    .map(
                        (row, _) ->
                            new Numbered(
                                row.getInt("ordinal"),
                                new Changeset.Change(
                                    Changeset.Kind.valueOf(row.getString("kind")),
                                    BranchTree.entry(row),
                                    row.getBytes("from_path") == null
                                        ? null
                                        : BranchTree.path(row, "from_path"))))
                    .list());
    if (readable.coversAll()) {
      return stored;
    }
    Changeset changeset = storedHeading(project, number);
    ReadableChanges shown = new ReadableChanges(database, project, readable);
    return stored.stream()
        .map(each -> new Numbered(each.ordinal, shown.change(changeset, each.change)))
        .toList();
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
