package weft.history.snapshots;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectTables;
import weft.service.Chore;
import weft.service.database.Database;

/** Deletes the objects that no s-file pointer, attic file or snapshot names. */
@Singleton
final class Collector {
  private final Database database;
  private final ObjectStore objects;
  private final Chore chore =
      new Chore("collecting unused objects", Duration.ofMinutes(10), this::collect);

  Collector(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  int collect() throws IOException {
    // Without a project, the database is more likely lost or mistaken than the objects are unused.
    if (database.read(ProjectTables::all).isEmpty()) {
      return 0;
    }
    return objects.collect(
        () ->
            database.read(
                sql ->
                    sql.select(
                            "select sha256 from sfile union all select sha256 from kept_file union all select sha256 from snapshot_file")
                        .mapTo(String.class)
                        .set()));
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
