package weft.history.snapshots;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.history.large.PurgedChunks;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.service.Chore;
import weft.service.database.Database;

/**
 * Clears the store of what purges have made garbage, without waiting for the usual rounds. Earlier
 * versions of the s-file may lie there too, so all garbage must go: the sweep adds one more object
 * that nothing names, and is over when that has been collected.
 */
@Singleton
final class PurgeSweep {
  private final Database database;
  private final ObjectStore objects;
  private final Collector collector;
  private final Chore chore =
      new Chore("sweeping after a purge", Duration.ofSeconds(5), this::round);

  private record Pending(ProjectName project, long changeset, @Nullable String lastObject) {}

  PurgeSweep(Database database, ObjectStore objects, Collector collector) {
    this.database = database;
    this.objects = objects;
    this.collector = collector;
  }

  void wake() {
    chore.wake();
  }

  private void round() throws IOException {
    List<Pending> all =
        database.read(
            sql ->
                sql.select("select * from store_purge")
                    .map(
                        (row, _) ->
                            new Pending(
                                new ProjectName(row.getString("project")),
                                row.getLong("changeset"),
                                row.getString("last_object")))
                    .list());
    for (Pending purge : all) {
      objects.dropCache();
      String last = purge.lastObject == null ? begin(purge) : purge.lastObject;
      for (int rounds = 0; last != null && rounds < 3; rounds++) {
        collector.collect();
      }
      if (last != null && isGone(last)) {
        // Garbage of the same age may be a round behind.
        collector.collect();
        database.update(
            sql ->
                sql.execute(
                    "delete from store_purge where project = ? and changeset = ?",
                    purge.project,
                    purge.changeset));
      }
    }
  }

  /** Null while anything still names the content. */
  private @Nullable String begin(Pending purge) throws IOException {
    String last;
    try (Lease lease = objects.lease()) {
      boolean exists =
          database.read(sql -> new ProjectTables(sql, purge.project).find()).isPresent();
      if ((exists && !new PurgedChunks(database, purge.project, lease).remove())
          || database.read(
                  sql ->
                      sql.select(
                              "select count(*) from snapshot where project = ? and changeset < ?",
                              purge.project,
                              purge.changeset)
                          .mapTo(Integer.class)
                          .one())
              > 0) {
        return null;
      }
      last =
          lease
              .stage(Files.writeString(lease.newScratchFile(), UUID.randomUUID().toString()))
              .sha256();
      lease.publish();
    }
    database.update(
        sql ->
            sql.execute(
                "update store_purge set last_object = ? where project = ? and changeset = ?",
                last,
                purge.project,
                purge.changeset));
    return last;
  }

  private boolean isGone(String sha256) throws IOException {
    try (Lease lease = objects.lease()) {
      return !Files.exists(lease.file(sha256));
    }
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
