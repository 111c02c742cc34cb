package weft.archive.catalogue;

import java.time.Instant;
import java.util.Collections;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.events.ArchiveRequested;
import weft.protocol.events.Event;
import weft.service.events.Outbox;

/** A slot is one copy of one volume. These steps run in a transaction that has locked the job. */
final class Slots {
  private static final int ATTEMPTS_WITHOUT_OPERATOR = 3;
  private static final String KEY =
      " where job = ? and volume = ? and copy_number = ? and attempt = ?";

  /** The job takes its state from the first of these that any slot has. */
  enum Stage {
    RUNNING(State.BURNING),
    FAILED(State.FAILED),
    OPEN(State.QUEUED),
    VERIFIED(State.VERIFIED);

    private final State ofJob;

    Stage(State ofJob) {
      this.ofJob = ofJob;
    }
  }

  private Slots() {}

  static ArchiveJob lock(Handle sql, UUID job) {
    sql.execute("update job set state = state where id = ?", job);
    return Catalogue.job(sql, job)
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no archive " + job, ServerReason.NO_SUCH_ARCHIVE));
  }

  static void open(Handle sql, UUID job, int volume, int copy) {
    sql.execute(
        "insert into slot (job, volume, copy_number, state, attempt, last_allowed) values (?, ?, ?, ?, 1, ?) on conflict do nothing",
        job,
        volume,
        copy,
        Stage.OPEN,
        ATTEMPTS_WITHOUT_OPERATOR);
  }

  static void start(Handle sql, AttemptId id, String agent) {
    if (sql.execute(
            "update slot set state = ?" + KEY + " and state = ?",
            Stage.RUNNING,
            id.job(),
            id.volume(),
            id.copy(),
            id.attempt(),
            Stage.OPEN)
        == 1) {
      sql.execute(
          "insert into attempt (job, volume, copy_number, attempt, agent, claimed) values (?, ?, ?, ?, ?, ?)",
          id.job(),
          id.volume(),
          id.copy(),
          id.attempt(),
          agent,
          Instant.now());
      settle(sql, id.job());
    }
  }

  static boolean isRunning(Handle sql, AttemptId id, String agent) {
    return sql.select(
            "select 1 from attempt" + KEY + " and agent = ? and result is null",
            id.job(),
            id.volume(),
            id.copy(),
            id.attempt(),
            agent)
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  /** Takes the first result of an attempt from the agent that claimed it, and no other. */
  static boolean finish(Handle sql, AttemptId id, String agent, BurnResult result) {
    if (sql.execute(
            "update attempt set result = ?" + KEY + " and agent = ? and result is null",
            Json.write(result),
            id.job(),
            id.volume(),
            id.copy(),
            id.attempt(),
            agent)
        == 0) {
      return false;
    }
    if (result.verified()
        || sql.execute(
                "update slot set state = ?, attempt = attempt + 1"
                    + KEY
                    + " and attempt < last_allowed",
                Stage.OPEN,
                id.job(),
                id.volume(),
                id.copy(),
                id.attempt())
            == 0) {
      sql.execute(
          "update slot set state = ?" + KEY,
          result.verified() ? Stage.VERIFIED : Stage.FAILED,
          id.job(),
          id.volume(),
          id.copy(),
          id.attempt());
    }
    settle(sql, id.job());
    return true;
  }

  static boolean reopenFailed(Handle sql, UUID job) {
    int reopened =
        sql.execute(
            "update slot set state = ?, attempt = attempt + 1, last_allowed = attempt + ? where job = ? and state = ?",
            Stage.OPEN,
            ATTEMPTS_WITHOUT_OPERATOR,
            job,
            Stage.FAILED);
    settle(sql, job);
    return reopened > 0;
  }

  /** Wakes the agents. */
  static ArchiveJob announce(Handle sql, UUID id) {
    ArchiveJob job = Catalogue.job(sql, id).orElseThrow();
    job.projects()
        .forEach(
            member ->
                Outbox.add(
                    sql,
                    new ArchiveRequested(Event.VERSION, member.name(), id, member.changeset())));
    return job;
  }

  private static void settle(Handle sql, UUID job) {
    Stage first =
        Collections.min(
            sql.select("select distinct state from slot where job = ?", job)
                .mapTo(String.class)
                .map(Stage::valueOf)
                .list());
    sql.execute(
        "update job set state = ? where id = ? and state in (?, ?, ?)",
        first.ofJob,
        job,
        State.QUEUED,
        State.BURNING,
        State.FAILED);
  }
}
