package weft.history.projects;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Gatherers;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** Reads the files of changesets, as a reader of those folders sees them. */
record ChangeRows(Database database, ProjectName project, FolderScope readable) {
  static final int PER_QUERY = 1000;

  /** A changeset of more files is searched through the indexes, and not read through. */
  static final int FEW_FILES = 20;

  private static final int MEMORY_PER_CHANGE = 600;
  private static final String SELECT =
      """
      select f.*, r.is_text, case when f.changeset < r.purged then r.first_sha256 else r.sha256 end as sha256,
      case when f.changeset < r.purged then r.first_size else r.size end as size from file_change f
      cross join revision r where r.project = f.project and r.history = f.history and r.sid = f.sid
      and f.project = ? and""";

  /** {@code ordinal} is its place in its changeset. */
  record Row(long changeset, int ordinal, Changeset.Change change) {}

  /** In order, from the ordinal {@code from}, and then without the first {@code skip}. */
  List<Row> page(long number, Touching touching, int from, int skip, int most) {
    return select(
        Sql.of("f.changeset = ? and f.ordinal >= ? and", number, from)
            .then(touching.condition())
            .then("order by f.ordinal limit " + Math.min(most, PER_QUERY) + " offset " + skip));
  }

  /** All those of changesets that have {@link #FEW_FILES}. */
  List<Row> ofSmall(List<Long> numbers, Touching touching) {
    return numbers.isEmpty()
        ? List.of()
        : kept(
            select(
                new Sql("f.changeset in (?" + ", ?".repeat(numbers.size() - 1) + ") and", numbers)
                    .then(touching.condition())
                    .then("order by f.changeset, f.ordinal")));
  }

  /** Up to {@code most} of those of one changeset, in order. */
  List<Row> some(long number, Touching touching, int most) {
    List<Row> rows = new ArrayList<>();
    if (touching.keepsAll()) {
      List<Row> next;
      do {
        next = kept(page(number, touching, rows.size(), 0, most - rows.size()));
        rows.addAll(next);
      } while (next.size() == PER_QUERY && rows.size() < most);
      return rows;
    }
    database
        .read(
            sql ->
                Sql.of("select distinct ordinal from (")
                    .then(
                        touching.indexed(
                            project, "f.ordinal", Sql.of("f.changeset + 0 = ?", number)))
                    .then(") as found limit " + most)
                    .on(sql)
                    .mapTo(Integer.class)
                    .list())
        .stream()
        .sorted()
        .gather(Gatherers.windowFixed(PER_QUERY))
        .forEach(
            ordinals ->
                rows.addAll(
                    kept(
                        select(
                            Sql.of("f.changeset = ? and", number)
                                .then(
                                    new Sql(
                                        "f.ordinal in (?"
                                            + ", ?".repeat(ordinals.size() - 1)
                                            + ") order by f.ordinal",
                                        ordinals))))));
    return rows;
  }

  /** Whether it changed what a branch holds there. */
  boolean hasEffect(long number, int files, Touching touching) {
    String effective = "f.kind not in ('ASIDE', 'RULES', 'PURGE')";
    Sql query =
        touching.keepsAll() || files <= FEW_FILES
            ? Sql.of(
                    "select 1 from file_change f where f.project = ? and f.changeset = ? and "
                        + effective
                        + " and",
                    project,
                    number)
                .then(touching.condition())
            : touching.indexed(
                project, "1", Sql.of("f.changeset + 0 = ? and " + effective, number));
    return database
        .read(sql -> query.then("limit 1").on(sql).mapTo(Integer.class).findOne())
        .isPresent();
  }

  private static List<Row> kept(List<Row> rows) {
    RequestMemory.keep(
        rows.stream()
            .mapToLong(each -> MEMORY_PER_CHANGE + 4L * each.change.entry().path().value().length())
            .sum());
    return rows;
  }

  private List<Row> select(Sql rest) {
    ReadableChanges shown = new ReadableChanges(database, project, readable);
    return database
        .read(
            sql ->
                Sql.of(SELECT, project)
                    .then(rest)
                    .on(sql)
                    .map(
                        (row, _) ->
                            new Row(
                                row.getLong("changeset"),
                                row.getInt("ordinal"),
                                new Changeset.Change(
                                    Changeset.Kind.valueOf(row.getString("kind")),
                                    BranchTree.entry(row),
                                    row.getBytes("from_path") == null
                                        ? null
                                        : BranchTree.path(row, "from_path"))))
                    .list())
        .stream()
        .map(
            each ->
                new Row(each.changeset, each.ordinal, shown.change(each.changeset, each.change)))
        .toList();
  }
}
