package weft.archive.plan;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import weft.archive.Histories;
import weft.archive.catalogue.BurnOrders;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.PurgedCopies;
import weft.archive.catalogue.Retention;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.operations.Purge;
import weft.service.Chore;

/** The timers of the plans. */
@Singleton
public final class PlanChores {
  private final Chore review;
  private final List<Chore> chores;

  PlanChores(
      Plans plans,
      Archiver archiver,
      Discs discs,
      BurnOrders orders,
      Histories histories,
      PurgedCopies purged) {
    review =
        new Chore(
            "reviewing the discs",
            Duration.ofMinutes(1),
            () -> {
              List<Purge.Done> purges = histories.purges();
              purges.forEach(purged::mark);
              if (purges.stream().anyMatch(purge -> !purge.swept())) {
                archiver.tendSnapshots(Instant.now());
              }
              Retention retention = discs.review(plans.byName(), Instant.now());
              archiver.pruneImages(Instant.now());
              archiver.renew(retention.toRenew());
            });
    Chore snapshots =
        new Chore(
            "tending snapshots",
            Duration.ofMinutes(1),
            () -> archiver.tendSnapshots(Instant.now()));
    orders.afterEachResult(review::wake);
    orders.afterEachResult(snapshots::wake);
    chores =
        List.of(
            review,
            snapshots,
            new Chore(
                "the scheduled archive run",
                Duration.ofSeconds(2),
                () ->
                    plans.runDue(
                        Instant.now(), plan -> archiver.run(plan, ArchiveJob.Trigger.SCHEDULE))));
  }

  public void reviewSoon() {
    review.wake();
  }

  void start(@Observes StartupEvent event) {
    chores.forEach(Chore::start);
  }

  void stop(@Observes ShutdownEvent event) {
    chores.forEach(Chore::stop);
  }
}
