package weft.archive.plan;

import java.time.Instant;
import java.util.Optional;
import weft.service.database.Database;

/** Carries out a schedule. Times that passed during an outage make one run when it ends. */
final class Nightly {
  private final Database database;
  private final Schedule schedule;
  private final Runnable run;

  Nightly(Database database, Schedule schedule, Runnable run) {
    this.database = database;
    this.schedule = schedule;
    this.run = run;
  }

  /** A run that throws stays due. */
  void tick(Instant now) {
    Optional<Instant> doneUntil =
        database.read(
            sql ->
                sql.select("select done_until from schedule")
                    .map((row, _) -> Database.instant(row, "done_until"))
                    .findOne());
    if (doneUntil.isPresent()) {
      if (schedule.next(doneUntil.get()).filter(due -> !due.isAfter(now)).isEmpty()) {
        return;
      }
      run.run();
    }
    database.update(
        sql ->
            sql.execute(
                "insert into schedule (id, done_until) values (1, ?) on conflict (id) do update set done_until = excluded.done_until",
                now));
  }
}
