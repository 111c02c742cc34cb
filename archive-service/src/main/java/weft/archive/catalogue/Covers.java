package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.age.ArchiveKey;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.archive.ArchiveCover;
import weft.protocol.archive.KeyChallenge;
import weft.protocol.archive.Plan;
import weft.service.database.Database;

/** Each archive's number and key, and which keys someone has shown to work. */
@Singleton
public final class Covers {
  /** A condition on a job. */
  static final String UNOPENED =
      "job.recipients is not null and job.recipients not in (select recipients from opened)";

  private final Database database;

  public Covers(Database database) {
    this.database = database;
  }

  /** An archive that was given up before any disc leaves no gap in its plan's numbers. */
  static void add(Handle sql, UUID job, Plan plan, @Nullable Instant next) {
    sql.execute("update server set id = ? where id is null", UUID.randomUUID());
    sql.execute(
        "update job set next_run = ?, number = 1 + (select coalesce(max(j.number), 0) from job j where j.plan = ? and (j.state not in ('SUPERSEDED', 'CANCELLED') or exists (select 1 from attempt a where a.job = j.id))) where id = ?",
        next == null ? null : next.toEpochMilli(),
        plan.name(),
        job);
    if (plan.encrypts()) {
      ArchiveKey key = ArchiveKey.forRecipients(plan.encryptsTo());
      sql.execute(
          "update job set recipients = ? where id = ?", String.join(" ", plan.encryptsTo()), job);
      addKey(sql, job, new ArchiveCover.Key(key.header(), key.secret()));
    }
  }

  /** For an archive that was found on a disc. Whoever read it has opened it. */
  static void adopt(Handle sql, UUID job, ArchiveCover cover) {
    sql.execute("update server set id = ? where id is null", cover.server());
    sql.execute(
        "update job set number = ?, next_run = ? where id = ?",
        cover.number(),
        cover.next() == null ? null : cover.next().toEpochMilli(),
        job);
    if (cover.key() != null) {
      addKey(sql, job, cover.key());
      markOpened(sql, job);
    }
  }

  private static void addKey(Handle sql, UUID job, ArchiveCover.Key key) {
    sql.execute(
        "insert into job_key (job, header, secret) values (?, ?, ?) on conflict do nothing",
        job,
        key.header(),
        key.secret());
  }

  private static void markOpened(Handle sql, UUID job) {
    sql.execute(
        "insert into opened (recipients) select recipients from job where id = ? and recipients is not null on conflict do nothing",
        job);
  }

  /** Null for an archive that was queued before the server had an id. */
  static @Nullable ArchiveCover of(Handle sql, UUID job) {
    return sql.select(
            "select job.number, job.next_run, server.id from job cross join server where job.id = ? and job.number > 0",
            job)
        .map(
            (row, _) ->
                new ArchiveCover(
                    Database.uuid(row, "id"),
                    row.getLong("number"),
                    row.getObject("next_run") == null ? null : Database.instant(row, "next_run"),
                    keyOf(sql, job).orElse(null)))
        .findOne()
        .orElse(null);
  }

  static Optional<ArchiveCover.Key> keyOf(Handle sql, UUID job) {
    return sql.select("select * from job_key where job = ?", job)
        .map((row, _) -> new ArchiveCover.Key(row.getString("header"), row.getString("secret")))
        .findOne();
  }

  /** The plans whose newest encrypted archive no key has been shown to open, with its projects. */
  public Map<String, List<ProjectName>> unopened() {
    return database.read(
        sql ->
            ArchivedProject.select(
                    sql,
                    UNOPENED
                        + " and job.state = 'VERIFIED' and not exists (select 1 from job j where j.plan = job.plan and j.serial > job.serial and j.state = 'VERIFIED' and coalesce(j.recipients, '') <> job.recipients)")
                .list()
                .stream()
                .filter(holding -> !holding.project().isTeam())
                .collect(
                    Collectors.groupingBy(
                        holding -> holding.plan().name(),
                        TreeMap::new,
                        Collectors.collectingAndThen(
                            Collectors.mapping(
                                ArchivedProject::project, Collectors.toCollection(TreeSet::new)),
                            List::copyOf))));
  }

  /** Of the plan's newest encrypted archive. */
  public KeyChallenge challenge(String plan) {
    return database
        .read(
            sql ->
                sql.select(
                        "select k.* from job join job_key k on k.job = job.id where job.plan = ? order by job.serial desc limit 1",
                        plan)
                    .map(
                        (row, _) ->
                            new KeyChallenge(Database.uuid(row, "job"), row.getString("header")))
                    .findOne())
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "the plan " + plan + " has no encrypted archive yet",
                    "give it a public key, and run it"));
  }

  public void prove(KeyChallenge.Answer answer) {
    database.update(
        sql -> {
          if (keyOf(sql, answer.archive())
              .filter(
                  key -> new ArchiveKey(key.header(), key.secret()).proof().equals(answer.proof()))
              .isEmpty()) {
            throw Problem.Kind.INVALID.because(
                "that does not come from opening archive " + answer.archive(),
                "use a private key of one of its recipients");
          }
          markOpened(sql, answer.archive());
        });
  }
}
