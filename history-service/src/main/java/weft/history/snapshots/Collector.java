package weft.history.snapshots;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import weft.history.objects.ObjectStore;
import weft.service.Chore;
import weft.service.database.Database;

/** Deletes the objects that no s-file pointer, attic file or snapshot names. */
@Singleton
final class Collector {
  private final Database database;
  private final ObjectStore objects;
  private final List<Chore> chores;

  Collector(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
    chores =
        List.of(
            new Chore("collecting unused objects", Duration.ofMinutes(10), this::collect),
            new Chore("reporting leases", Duration.ofSeconds(30), objects::report),
            new Chore("deleting abandoned scratch files", Duration.ofSeconds(30), objects::sweep));
  }

  /** One query, so that an object that passes from a pointer to a snapshot is not missed. */
  static Set<String> named(Handle sql) {
    return sql.select(
            "select sha256 from sfile union all select sha256 from kept_file union all select sha256 from snapshot_file")
        .mapTo(String.class)
        .set();
  }

  int collect() throws IOException {
    return objects.collect(() -> database.read(Collector::named));
  }

  void start(@Observes StartupEvent event) {
    chores.forEach(Chore::start);
  }

  void stop(@Observes ShutdownEvent event) {
    chores.forEach(Chore::stop);
    if (!database.isStalled()) {
      objects.leave();
    }
  }
}
