package weft.history.audit;

import static io.quarkus.scheduler.Scheduled.ConcurrentExecution.SKIP;

import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.protocol.history.Project;
import weft.protocol.history.StoreHealth;
import weft.service.database.Database;

/**
 * Audits each project in turn, and looks again at what was damaged. It rests between pages, so that
 * users' work comes first.
 */
@Singleton
public final class ScheduledAudit {
  /** It works for a fifth of the time at most. */
  private static final int REST_PER_WORK = 4;

  private final Database database;
  private final ObjectStore objects;
  private final DamageRecord damage;
  private final Duration period;

  public ScheduledAudit(
      Database database,
      ObjectStore objects,
      @ConfigProperty(name = "weft.audit.every", defaultValue = "24h") Duration period) {
    this.database = database;
    this.objects = objects;
    this.period = period;
    damage = new DamageRecord(database);
  }

  private interface Step<T> {
    T run(Audit audit);
  }

  public void round(Instant now) throws IOException, InterruptedException {
    for (StoreHealth.Damage known : damage.summary()) {
      for (long history : damage.historiesOf(known.project())) {
        paced(
            known.project(),
            audit -> {
              audit.recheck(history);
              return history;
            });
      }
    }
    for (Project project : database.read(ProjectTables::all)) {
      Optional<Long> next = dueFrom(project.name(), now);
      while (next.isPresent()) {
        long after = next.get();
        Optional<Long> reached =
            Optional.ofNullable(paced(project.name(), audit -> audit.page(after)).next());
        database.update(
            sql -> {
              sql.execute(
                  "update store_audit set reached = ? where project = ?",
                  reached.orElse(0L),
                  project.name());
              if (reached.isEmpty()) {
                sql.execute(
                    "update store_audit set finished = ? where project = ?", now, project.name());
              }
            });
        next = reached;
      }
    }
  }

  /** A project's first period starts when it is first seen, since an import ends with a check. */
  private Optional<Long> dueFrom(ProjectName project, Instant now) {
    Optional<Map.Entry<Instant, Long>> last =
        database.read(
            sql ->
                sql.select("select * from store_audit where project = ?", project)
                    .map(
                        (row, _) ->
                            Map.entry(Database.instant(row, "finished"), row.getLong("reached")))
                    .findOne());
    if (last.isEmpty()) {
      database.update(
          sql ->
              sql.execute(
                  "insert into store_audit (project, finished, reached) values (?, ?, 0) on conflict do nothing",
                  project,
                  now));
    }
    return last.filter(known -> Duration.between(known.getKey(), now).abs().compareTo(period) >= 0)
        .map(Map.Entry::getValue);
  }

  private <T> T paced(ProjectName project, Step<T> step) throws IOException, InterruptedException {
    long start = System.nanoTime();
    T result;
    try (Lease lease = objects.lease()) {
      result = step.run(new Audit(database, project, lease));
    }
    Thread.sleep(Duration.ofNanos(System.nanoTime() - start).multipliedBy(REST_PER_WORK));
    return result;
  }

  @Scheduled(identity = "auditing the store", every = "30s", concurrentExecution = SKIP)
  void roundOnSchedule() throws IOException, InterruptedException {
    round(Instant.now());
  }
}
