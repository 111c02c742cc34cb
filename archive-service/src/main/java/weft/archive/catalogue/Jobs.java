package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.jdbi.v3.core.Handle;
import weft.protocol.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;
import weft.protocol.events.ArchiveRequested;
import weft.protocol.events.Event;
import weft.protocol.history.Snapshot;
import weft.service.database.Database;
import weft.service.events.Outbox;

/** Every change to a job's state. Each is one transaction, and is safe to repeat. */
@Singleton
public final class Jobs {
  static final int ONLY_COPY = 1;
  private static final int ATTEMPTS_WITHOUT_OPERATOR = 3;

  private final Database database;

  public Jobs(Database database) {
    this.database = database;
  }

  /**
   * Queues a job for a snapshot, in place of the project's jobs that wait; unless the newest job is
   * of the same state of the project, and {@code stands} says that it will do.
   */
  public ArchiveRun queue(
      Snapshot.Summary snapshot, ArchiveJob.Trigger trigger, Predicate<ArchiveJob> stands) {
    return database.write(
        sql -> {
          ProjectName project = snapshot.project();
          long ordinal =
              sql.select(
                      """
          insert into job_counter (project, last_ordinal) values (?, 1)
          on conflict (project) do update set last_ordinal = job_counter.last_ordinal + 1
          returning last_ordinal""",
                      project)
                  .mapTo(Long.class)
                  .one();
          Optional<ArchiveJob> current =
              Catalogue.current(sql, project, snapshot.digest()).filter(stands);
          if (current.isPresent()) {
            return new ArchiveRun(false, current.get());
          }
          sql.execute(
              "update job set state = ? where project = ? and state in (?, ?)",
              State.SUPERSEDED,
              project,
              State.QUEUED,
              State.FAILED);
          sql.execute(
              """
          insert into job (id, project, ordinal, changeset, digest, started_by, created, state, attempt, last_allowed)
          values (?, ?, ?, ?, ?, ?, ?, ?, 1, ?)""",
              snapshot.id(),
              project,
              ordinal,
              snapshot.changeset(),
              snapshot.digest(),
              trigger,
              Instant.now(),
              State.QUEUED,
              ATTEMPTS_WITHOUT_OPERATOR);
          return new ArchiveRun(true, announce(sql, snapshot.id()));
        });
  }

  /** False if the attempt is not open, and not this agent's either. */
  boolean claim(Claim claim) {
    AttemptId id = claim.attempt();
    return database.write(
        sql -> {
          if (id.copy() == ONLY_COPY
              && sql.execute(
                      "update job set state = ? where id = ? and state = ? and attempt = ?",
                      State.BURNING,
                      id.job(),
                      State.QUEUED,
                      id.attempt())
                  == 1) {
            sql.execute(
                "insert into attempt (job, copy_number, attempt, agent, claimed) values (?, ?, ?, ?, ?)",
                id.job(),
                id.copy(),
                id.attempt(),
                claim.agent(),
                Instant.now());
          }
          return sql.select(
                  "select 1 from attempt where job = ? and copy_number = ? and attempt = ? and agent = ? and finished is null",
                  id.job(),
                  id.copy(),
                  id.attempt(),
                  claim.agent())
              .mapTo(Integer.class)
              .findOne()
              .isPresent();
        });
  }

  /** Takes the first result of an attempt from the agent that claimed it, and no other. */
  void record(AttemptId id, String agent, BurnResult result) {
    database.update(
        sql -> {
          String where = " where job = ? and copy_number = ? and attempt = ? and agent = ?";
          if (sql.execute(
                  "update attempt set finished = ?, verified = ?, message = ?"
                      + where
                      + " and finished is null",
                  result.finished(),
                  result.verified(),
                  result.message(),
                  id.job(),
                  id.copy(),
                  id.attempt(),
                  agent)
              == 0) {
            return;
          }
          BurnResult.Disc disc = result.disc();
          if (disc != null) {
            sql.execute(
                "update attempt set medium = ?, simulated = ?, location = ?, sectors = ?, sha256 = ?"
                    + where,
                disc.medium(),
                disc.simulated(),
                disc.location(),
                disc.sectors(),
                disc.sha256(),
                id.job(),
                id.copy(),
                id.attempt(),
                agent);
          }
          if (!result.verified()
              && sql.execute(
                      "update job set state = ?, attempt = attempt + 1 where id = ? and attempt < last_allowed",
                      State.QUEUED,
                      id.job())
                  == 1) {
            announce(sql, id.job());
          } else {
            sql.execute(
                "update job set state = ? where id = ?",
                result.verified() ? State.VERIFIED : State.FAILED,
                id.job());
          }
        });
  }

  /** An operator gives a failed job another three attempts. */
  public ArchiveRun reopen(UUID id) {
    return database.write(
        sql -> {
          boolean reopened =
              sql.execute(
                      "update job set state = ?, attempt = attempt + 1, last_allowed = attempt + ? where id = ? and state = ?",
                      State.QUEUED,
                      ATTEMPTS_WITHOUT_OPERATOR,
                      id,
                      State.FAILED)
                  == 1;
          return new ArchiveRun(
              reopened, reopened ? announce(sql, id) : Catalogue.job(sql, id).orElseThrow());
        });
  }

  private static ArchiveJob announce(Handle sql, UUID id) {
    ArchiveJob job = Catalogue.job(sql, id).orElseThrow();
    Outbox.add(sql, new ArchiveRequested(Event.VERSION, job.project(), id, job.changeset()));
    return job;
  }
}
