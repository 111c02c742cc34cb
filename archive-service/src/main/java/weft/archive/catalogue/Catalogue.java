package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.ServerReason;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.TeamState;
import weft.protocol.archive.Volume;
import weft.service.database.Database;

/** Reads the archives. */
@Singleton
public final class Catalogue {

  private final Database database;

  public Catalogue(Database database) {
    this.database = database;
  }

  public Optional<ArchiveJob> job(UUID id) {
    return database.read(sql -> job(sql, id));
  }

  public ArchiveJob require(UUID id) {
    return require(id, Scope.ALL);
  }

  private ArchiveJob require(UUID id, Scope scope) {
    return job(id)
        .flatMap(job -> job.showingOnly(scope))
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no archive " + id, ServerReason.NO_SUCH_ARCHIVE));
  }

  /** Those with any project of the scope, newest first. */
  public List<ArchiveJob> page(Scope scope, @Nullable UUID before, int limit) {
    List<Object> arguments = new ArrayList<>(scope.values());
    StringBuilder clause = new StringBuilder("where " + within(scope));
    if (before != null) {
      clause.append(
          " and (serial, created, id) < (select serial, created, id from job where id = ?)");
      arguments.add(require(before, scope).id());
    }
    arguments.add(limit);
    return database.read(
        sql ->
            jobs(
                sql,
                clause + " order by serial desc, created desc, id desc limit ?",
                arguments.toArray()));
  }

  /** Oldest first. */
  public List<ArchiveJob> pending(Scope scope) {
    return showingOnly(
        scope,
        database.read(
            sql ->
                jobs(
                    sql,
                    "where state in (?, ?, ?) order by serial, created",
                    State.QUEUED,
                    State.BURNING,
                    State.FAILED)));
  }

  static List<ArchiveJob> showingOnly(Scope scope, List<ArchiveJob> jobs) {
    return jobs.stream().flatMap(job -> job.showingOnly(scope).stream()).toList();
  }

  /** A condition on a job, which takes the scope's values. */
  private static String within(Scope scope) {
    return "exists (select 1 from job_project p where p.job = job.id and "
        + scope.condition("p.project")
        + ")";
  }

  /** When each archive since then was asked for, with its state. */
  public List<Map.Entry<Instant, State>> statesSince(Instant time, Scope scope) {
    return database.read(
        sql ->
            sql.select(
                    "select created, state from job where created >= ? and " + within(scope),
                    Stream.concat(Stream.of(time), scope.values().stream()).toArray())
                .map(
                    (row, _) ->
                        Map.entry(
                            Database.instant(row, "created"),
                            State.valueOf(row.getString("state"))))
                .list());
  }

  /** The project's newest archive that passes the test. */
  public Optional<ArchivedProject> newest(ProjectName project, Predicate<ArchivedProject> test) {
    return database.read(sql -> ArchivedProject.newest(sql, project, test));
  }

  /** 0 if no archive has it. */
  public long highestChangeset(ProjectName project) {
    return database.read(
        sql ->
            sql.select(
                    "select coalesce(max(changeset), 0) from job_project where project = ?",
                    project)
                .mapTo(Long.class)
                .one());
  }

  public List<TeamState.Renamed> renamed() {
    return database.read(
        sql ->
            ArchivedProject.select(sql, "p.renamed")
                .map(
                    holding ->
                        new TeamState.Renamed(holding.job(), holding.digest(), holding.project()))
                .list());
  }

  /** Those that its manifest names, and one that has the manifest. */
  public static List<String> volumesToRead(ArchivedProject holding) {
    String own =
        LocalDate.ofInstant(holding.created(), ZoneOffset.UTC) + "-%.8s-".formatted(holding.job());
    return holding.volumes().stream().anyMatch(volume -> volume.startsWith(own))
        ? holding.volumes()
        : Stream.concat(holding.volumes().stream(), Stream.of(own + 1)).toList();
  }

  /** Empty for a snapshot that no archive has. */
  public Optional<ArchivedProject> holdingOf(UUID snapshot) {
    return database.read(sql -> ArchivedProject.select(sql, "p.snapshot = ?", snapshot).findOne());
  }

  static Optional<ArchiveJob> job(Handle sql, UUID id) {
    return jobs(sql, "where id = ?", id).stream().findFirst();
  }

  static List<Volume> volumes(Handle sql, UUID job) {
    return sql.select("select * from volume where job = ? order by number", job)
        .map(
            (row, _) ->
                new Volume(row.getString("name"), row.getLong("sectors"), row.getBoolean("parity")))
        .list();
  }

  /** Attempts are read after their job, so they are never older than its state. */
  private static List<ArchiveJob> jobs(Handle sql, String clause, Object... arguments) {
    return sql.select("select * from job " + clause, arguments)
        .map(
            (row, _) -> {
              UUID id = Database.uuid(row, "id");
              List<ArchiveJob.Member> members = members(sql, id);
              return new ArchiveJob(
                  id,
                  row.getString("plan"),
                  row.getString("tag"),
                  members.stream().filter(member -> !member.name().isTeam()).toList(),
                  ArchiveJob.Trigger.valueOf(row.getString("started_by")),
                  State.valueOf(row.getString("state")),
                  Database.instant(row, "created"),
                  volumes(sql, id),
                  attempts(sql, id),
                  row.getLong("number"),
                  row.getObject("next_run") == null ? null : Database.instant(row, "next_run"),
                  row.getString("recipients") != null,
                  members.stream().anyMatch(member -> member.name().isTeam()));
            })
        .list();
  }

  private static List<ArchiveJob.Member> members(Handle sql, UUID job) {
    return sql.select(
            "select project, changeset, digest, depth, omissions from job_project where job = ? order by project",
            job)
        .map(
            (row, _) ->
                new ArchiveJob.Member(
                    new ProjectName(row.getString("project")),
                    row.getLong("changeset"),
                    row.getString("digest"),
                    row.getInt("depth") == 0,
                    row.getString("omissions") != null))
        .list();
  }

  static List<ArchiveJob.Attempt> attempts(Handle sql, UUID job) {
    return sql.select(
            "select * from attempt where job = ? order by claimed, volume, copy_number, attempt",
            job)
        .map(
            (row, _) -> {
              String result = row.getString("result");
              return new ArchiveJob.Attempt(
                  row.getInt("volume"),
                  row.getInt("copy_number"),
                  row.getInt("attempt"),
                  row.getString("agent"),
                  Database.instant(row, "claimed"),
                  result == null ? null : Json.parse(result, BurnResult.class));
            })
        .list();
  }
}
