package weft.locks;

import static io.quarkus.scheduler.Scheduled.ConcurrentExecution.SKIP;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.protocol.events.ChangesetCommitted;
import weft.service.events.Backlog;
import weft.service.events.Inbox;

/** Frees sealed locks when their check-in's event comes, and on a timer in case it never does. */
@Singleton
final class SealClearing {
  /** A seal comes just before its commit, so one this old has lost its history-service. */
  private static final Duration STALE = Duration.ofMinutes(5);

  private final Backlog<UUID> committed;
  private final LockKeeper keeper;

  SealClearing(LockStore store, LockKeeper keeper) {
    committed = new Backlog<>("freeing checked-in locks", store::committed);
    this.keeper = keeper;
  }

  @Scheduled(identity = "settling seals", every = "30s", concurrentExecution = SKIP)
  void sweep() {
    keeper.sweep(Instant.now().minus(STALE));
  }

  @Incoming("changesets")
  @NonBlocking
  void onChangeset(String payload) {
    Inbox.take(
        payload,
        ChangesetCommitted.class,
        event -> {
          if (event.checkin() != null) {
            committed.add(event.checkin());
          }
        });
  }

  void start(@Observes StartupEvent event) {
    committed.start();
  }

  void stop(@Observes ShutdownEvent event) {
    committed.stop();
  }
}
