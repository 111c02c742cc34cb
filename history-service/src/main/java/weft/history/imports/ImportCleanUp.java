package weft.history.imports;

import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Instant;
import weft.service.database.Database;

/** Deletes what abandoned imports have left. */
@Singleton
final class ImportCleanUp {
  private final Database database;

  ImportCleanUp(Database database) {
    this.database = database;
  }

  @Scheduled(
      identity = "deleting abandoned imports",
      every = "10m",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void run() {
    run(Instant.now());
  }

  void run(Instant now) {
    HiddenProject.deleteAbandoned(database, now);
    new ImportSessions(database).endIdle(now);
  }
}
