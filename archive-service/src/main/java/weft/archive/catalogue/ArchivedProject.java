package weft.archive.catalogue;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.result.ResultIterable;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.Plan;
import weft.service.database.Database;

/**
 * One project in one archive.
 *
 * @param depth how many increments lie between it and a full archive
 * @param volumes those that its manifest names; empty until it is laid out
 * @param omissions a digest of which files it lacks because they were damaged; null if none
 * @param renamed its discs have the project under an earlier name
 * @param listed the catalogue has its manifest
 */
public record ArchivedProject(
    UUID job,
    Instant created,
    State state,
    ArchiveJob.Trigger trigger,
    Plan plan,
    @Nullable String tag,
    ProjectName project,
    long changeset,
    String digest,
    int depth,
    List<String> volumes,
    @Nullable String omissions,
    boolean renamed,
    boolean listed) {
  private static final int PAGE = 20;

  /** One that was superseded may have had all but its remote copy. */
  boolean isFinished() {
    return state == State.VERIFIED || state == State.SUPERSEDED;
  }

  /**
   * A history only grows, so a later archive has all that an earlier one had, unless damage kept a
   * file out.
   */
  boolean hasAllOf(ArchivedProject earlier) {
    return changeset >= earlier.changeset
        && (omissions == null || omissions.equals(earlier.omissions));
  }

  /** Newest first. */
  static ResultIterable<ArchivedProject> select(Handle sql, String condition, Object... arguments) {
    return select(sql, condition, "", arguments);
  }

  /** It reads in pages, so that the test may use the database, and most calls read little. */
  static Optional<ArchivedProject> newest(
      Handle sql, ProjectName project, Predicate<ArchivedProject> test) {
    for (int skip = 0; ; skip += PAGE) {
      List<ArchivedProject> page =
          select(sql, "p.project = ?", " limit " + PAGE + " offset " + skip, new Object[] {project})
              .list();
      Optional<ArchivedProject> found = page.stream().filter(test).findFirst();
      if (found.isPresent() || page.size() < PAGE) {
        return found;
      }
    }
  }

  private static ResultIterable<ArchivedProject> select(
      Handle sql, String condition, String limit, Object[] arguments) {
    return sql.select(
            "select job.*, p.project, p.changeset, p.digest, p.depth, p.volumes, p.omissions, p.renamed, p.manifest from job join job_project p on p.job = job.id where "
                + condition
                + " order by serial desc, created desc, id desc"
                + limit,
            arguments)
        .map(
            (row, _) ->
                new ArchivedProject(
                    Database.uuid(row, "id"),
                    Database.instant(row, "created"),
                    State.valueOf(row.getString("state")),
                    ArchiveJob.Trigger.valueOf(row.getString("started_by")),
                    Json.parse(row.getString("settings"), Plan.class),
                    row.getString("tag"),
                    new ProjectName(row.getString("project")),
                    row.getLong("changeset"),
                    row.getString("digest"),
                    row.getInt("depth"),
                    Pattern.compile(" ")
                        .splitAsStream(row.getString("volumes"))
                        .filter(name -> !name.isEmpty())
                        .toList(),
                    row.getString("omissions"),
                    row.getBoolean("renamed"),
                    row.getString("manifest") != null));
  }
}
