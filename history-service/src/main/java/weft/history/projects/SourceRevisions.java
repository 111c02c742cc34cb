package weft.history.projects;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import weft.model.Changeset;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.history.Project;

/** Finds the changesets that an import made of git's commits and Subversion's revisions. */
record SourceRevisions(Handle sql, Project head) {
  private static final String IMPORTED =
      " from changeset where project = ? and number <= ? and source_revision is not null and ";

  /** A branch as of a changeset. */
  record Found(RefName branch, long changeset) {}

  /** A Subversion revision that changed no branch stands for the trunk at that time. */
  Optional<Found> find(String revision) {
    if (!Changeset.Source.isRevision(revision)) {
      return Optional.empty();
    } else if (!revision.startsWith("r")) {
      return commit(revision);
    }
    return sql.select(
            "select *"
                + IMPORTED
                + "source_revision = ? order by case when branch = ? then 0 else 1 end, number desc limit 1",
            head.name(),
            head.changeset(),
            revision,
            RefName.TRUNK)
        .map((row, _) -> found(row))
        .findOne()
        .or(() -> lastUpTo(revision).map(number -> new Found(RefName.TRUNK, number)));
  }

  /** The changeset as of which every branch is as it was at that revision. */
  Optional<Long> lastUpTo(String revision) {
    if (!revision.startsWith("r")) {
      return commit(revision).map(Found::changeset);
    }
    String subversion = IMPORTED + "substr(source_revision, 1, 1) = 'r' and ";
    String number = "length(source_revision), source_revision";
    boolean reached =
        sql.select(
                "select 1" + subversion + "(" + number + ") >= (?, ?) limit 1",
                head.name(),
                head.changeset(),
                revision.length(),
                revision)
            .mapTo(Integer.class)
            .findOne()
            .isPresent();
    // An import makes its tags last, whatever their revisions.
    return sql.select(
            "select number"
                + subversion
                + "coalesce(link_kind, '') <> 'TAG' and ("
                + number
                + ") <= (?, ?) order by number desc limit 1",
            head.name(),
            head.changeset(),
            revision.length(),
            revision)
        .mapTo(Long.class)
        .findOne()
        .filter(_ -> reached);
  }

  private Optional<Found> commit(String start) {
    // Branches and tags name the commit that they start from.
    List<Long> numbers =
        sql.select(
                "select min(number)"
                    + IMPORTED
                    + "source_revision >= ? and source_revision <= ? and substr(source_revision, 1, ?) = ? and coalesce(link_kind, 'MERGE') = 'MERGE' group by source_revision limit 2",
                head.name(),
                head.changeset(),
                start,
                start + "z",
                start.length(),
                start)
            .mapTo(Long.class)
            .list();
    if (numbers.size() > 1) {
      throw Problem.Kind.INVALID.because(
          "several commit ids start with " + start, "give more of the id");
    }
    return numbers.stream()
        .findFirst()
        .map(
            number ->
                sql.select(
                        "select * from changeset where project = ? and number = ?",
                        head.name(),
                        number)
                    .map((row, _) -> found(row))
                    .one());
  }

  private static Found found(ResultSet row) throws SQLException {
    return new Found(
        new RefName(row.getString("branch")),
        row.getLong("TAG".equals(row.getString("link_kind")) ? "link_changeset" : "number"));
  }
}
