package weft.history.snapshots;

import static io.quarkus.scheduler.Scheduled.ConcurrentExecution.SKIP;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import weft.history.large.UnusedUploads;
import weft.history.objects.ObjectStore;
import weft.service.Chore;
import weft.service.database.Database;

/**
 * Deletes the objects that no s-file pointer, large content, attic file, snapshot or upload names.
 */
@Singleton
final class Collector {
  private final Database database;
  private final ObjectStore objects;
  private final UnusedUploads uploads;
  private final Chore reporting;

  Collector(Database database, ObjectStore objects, UnusedUploads uploads) {
    this.uploads = uploads;
    this.database = database;
    this.objects = objects;
    reporting = new Chore("reporting leases", Duration.ofSeconds(30), objects::report);
  }

  @Scheduled(
      identity = "collecting unused objects",
      every = "${weft.collect.every:10m}",
      concurrentExecution = SKIP)
  void collectOnSchedule() throws IOException {
    collect();
  }

  @Scheduled(
      identity = "deleting abandoned scratch files",
      every = "30s",
      concurrentExecution = SKIP)
  void sweep() throws IOException {
    objects.sweep();
  }

  int collect() throws IOException {
    Snapshots.deleteUnused(database);
    uploads.expire(Instant.now());
    return objects.collect(named -> database.readOneMoment(sql -> NamedObjects.addAll(sql, named)));
  }

  void start(@Observes StartupEvent event) {
    reporting.start();
  }

  void stop(@Observes ShutdownEvent event) {
    reporting.stop();
    if (!database.isStalled()) {
      objects.leave();
    }
  }
}
