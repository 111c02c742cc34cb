package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.history.Project;
import weft.service.database.Database;

/** Reads the catalogue. */
@Singleton
public final class Catalogue {
  private static final String NEWEST_FIRST = "order by created desc, ordinal desc, id desc limit ?";

  private final Database database;

  public Catalogue(Database database) {
    this.database = database;
  }

  public Optional<ArchiveJob> job(UUID id) {
    return database.read(sql -> job(sql, id));
  }

  /** The project's newest job, if it is of that state of the project. */
  public Optional<ArchiveJob> current(Project head) {
    return database.read(sql -> current(sql, head.name(), head.digest()));
  }

  List<ArchiveJob> newest(@Nullable ProjectName project, int limit) {
    return database.read(
        sql ->
            project == null
                ? jobs(sql, NEWEST_FIRST, limit)
                : jobs(sql, "where project = ? order by ordinal desc limit ?", project, limit));
  }

  /** What follows a job in the order of {@link #newest}. */
  List<ArchiveJob> olderThan(UUID job, @Nullable ProjectName project, int limit) {
    return database.read(
        sql ->
            project == null
                ? jobs(
                    sql,
                    "where (created, ordinal, id) < (select created, ordinal, id from job where id = ?) "
                        + NEWEST_FIRST,
                    job,
                    limit)
                : jobs(
                    sql,
                    "where project = ? and ordinal < (select ordinal from job where id = ?) order by ordinal desc limit ?",
                    project,
                    job,
                    limit));
  }

  Optional<ArchiveJob> lastVerified(ProjectName project) {
    return database
        .read(
            sql ->
                jobs(
                    sql,
                    "where state = ? and project = ? order by ordinal desc limit 1",
                    State.VERIFIED,
                    project))
        .stream()
        .findFirst();
  }

  List<BurnOrder> unclaimed() {
    return orders("select * from job where state = ? order by created, ordinal", State.QUEUED);
  }

  List<BurnOrder> claimedBy(String agent) {
    return orders(
        "select j.* from job j join attempt a on a.job = j.id where a.agent = ? and a.finished is null order by a.claimed",
        agent);
  }

  static Optional<ArchiveJob> job(Handle sql, UUID id) {
    return jobs(sql, "where id = ?", id).stream().findFirst();
  }

  static Optional<ArchiveJob> current(Handle sql, ProjectName project, String digest) {
    return jobs(sql, "where project = ? order by ordinal desc limit 1", project).stream()
        .filter(job -> job.digest().equals(digest))
        .findFirst();
  }

  private List<BurnOrder> orders(String query, Object argument) {
    return database.read(
        sql ->
            sql.select(query, argument)
                .map(
                    (row, _) ->
                        new BurnOrder(
                            new AttemptId(
                                Database.uuid(row, "id"), Jobs.ONLY_COPY, row.getInt("attempt")),
                            new ProjectName(row.getString("project")),
                            row.getLong("changeset"),
                            row.getString("digest")))
                .list());
  }

  /** Attempts are read after their job, so they are never older than its state. */
  private static List<ArchiveJob> jobs(Handle sql, String clause, Object... arguments) {
    return sql.select("select * from job " + clause, arguments)
        .map(
            (row, _) ->
                new ArchiveJob(
                    Database.uuid(row, "id"),
                    new ProjectName(row.getString("project")),
                    row.getLong("changeset"),
                    row.getString("digest"),
                    ArchiveJob.Trigger.valueOf(row.getString("started_by")),
                    State.valueOf(row.getString("state")),
                    Database.instant(row, "created"),
                    attempts(sql, Database.uuid(row, "id"))))
        .list();
  }

  private static List<ArchiveJob.Attempt> attempts(Handle sql, UUID job) {
    return sql.select("select * from attempt where job = ? order by copy_number, attempt", job)
        .map(
            (row, _) ->
                new ArchiveJob.Attempt(
                    row.getInt("copy_number"),
                    row.getInt("attempt"),
                    row.getString("agent"),
                    Database.instant(row, "claimed"),
                    result(row)))
        .list();
  }

  private static @Nullable BurnResult result(ResultSet row) throws SQLException {
    if (row.getObject("finished") == null) {
      return null;
    }
    BurnResult.Disc disc =
        row.getString("medium") == null
            ? null
            : new BurnResult.Disc(
                row.getString("medium"),
                row.getBoolean("simulated"),
                row.getString("location"),
                row.getLong("sectors"),
                row.getString("sha256"));
    return new BurnResult(
        row.getBoolean("verified"),
        Database.instant(row, "finished"),
        row.getString("message"),
        disc);
  }
}
