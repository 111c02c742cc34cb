package weft.archive.plan;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.service.Chore;
import weft.service.database.Database;

/** The timers of the plan. */
@Singleton
final class PlanChores {
  private final List<Chore> chores = new ArrayList<>();

  PlanChores(
      Database database,
      Archiver archiver,
      @ConfigProperty(name = "weft.archive.cron") String cron,
      @ConfigProperty(name = "weft.archive.timezone") Optional<String> zone) {
    chores.add(
        new Chore(
            "releasing snapshots",
            Duration.ofMinutes(1),
            () -> archiver.releaseSnapshots(Instant.now())));
    if (!cron.strip().equalsIgnoreCase("off")) {
      Nightly nightly =
          new Nightly(
              database,
              new Schedule(cron, zone.map(PlanChores::zone).orElseGet(ZoneId::systemDefault)),
              archiver::runAll);
      chores.add(
          new Chore(
              "the scheduled archive run",
              Duration.ofSeconds(2),
              () -> nightly.tick(Instant.now())));
    }
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "WEFT_ARCHIVE_TIMEZONE '" + name + "' is not a time zone such as Europe/Berlin");
    }
  }

  void start(@Observes StartupEvent event) {
    chores.forEach(Chore::start);
  }

  void stop(@Observes ShutdownEvent event) {
    chores.forEach(Chore::stop);
  }
}
