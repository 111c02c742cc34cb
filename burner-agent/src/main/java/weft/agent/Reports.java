package weft.agent;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnReport;
import weft.protocol.archive.BurnResult;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.Event;

/**
 * What the agent reports. Results and heartbeats count only over HTTP, under its token. Its events
 * are for onlookers, and may be lost.
 */
final class Reports {
  private static final Duration BETWEEN_PROGRESS = Duration.ofMillis(333);
  private static final int UNANSWERED_EVENTS = 16;

  private final Orders orders;
  private final Journal journal;
  private final Function<Event, CompletableFuture<?>> broker;
  private final InstantSource clock;
  // While the broker is away, events are dropped here and do not pile up.
  private final Semaphore room = new Semaphore(UNANSWERED_EVENTS);

  Reports(
      Orders orders,
      Journal journal,
      Function<Event, CompletableFuture<?>> broker,
      InstantSource clock) {
    this.orders = orders;
    this.journal = journal;
    this.broker = broker;
    this.clock = clock;
  }

  Instant now() {
    return clock.instant();
  }

  void heartbeat(RecorderState recorderState, Optional<RemoteCopies> remote, int keepImages) {
    AgentStatus status =
        new AgentStatus(
            recorderState.recorder(),
            remote.map(store -> store.files().addressOf("")).orElse(null),
            recorderState.burning(),
            remote.map(RemoteCopies::state).orElse(null),
            recorderState.lowSpace(),
            keepImages);
    try {
      orders.report(status);
    } finally {
      send(
          new AgentHeartbeat(
              Event.VERSION,
              orders.agent(),
              now(),
              status.recorder(),
              status.remote(),
              status.burning()));
    }
  }

  /** Passes on each change of phase and the end of a write, and otherwise three events a second. */
  Burn.Progress progressOf(BurnOrder order) {
    return new Burn.Progress() {
      private BurnEvent.@Nullable Phase lastPhase;
      private Instant lastTime = Instant.EPOCH;
      private long lastDone;

      @Override
      public synchronized void advance(BurnEvent.Phase phase, long done, long total, int buffer) {
        Instant now = now();
        Duration since = Duration.between(lastTime, now).abs();
        if (phase != lastPhase
            || since.compareTo(BETWEEN_PROGRESS) >= 0
            || (phase == BurnEvent.Phase.WRITING && done == total && lastDone < total)) {
          long speed =
              phase == lastPhase
                  ? Math.max(0, done - lastDone) * 1000 / Math.max(1, since.toMillis())
                  : 0;
          lastPhase = phase;
          lastTime = now;
          lastDone = done;
          send(event(order, new BurnEvent.Progress(phase, done, total, speed, buffer), null));
        }
      }
    };
  }

  void result(BurnOrder order, BurnResult result) {
    BurnEvent event = event(order, null, result);
    journal.finished(event);
    // After the last progress, so that an onlooker sees the burn end.
    send(event);
  }

  /** Sends each result until archive-service has answered. */
  synchronized void sendResults() {
    for (BurnEvent event : journal.unrecorded()) {
      orders.report(new BurnReport(event.attempt(), requireNonNull(event.result())));
      journal.recorded(event.attempt());
    }
  }

  private BurnEvent event(
      BurnOrder order, BurnEvent.@Nullable Progress progress, @Nullable BurnResult result) {
    return new BurnEvent(Event.VERSION, order.attempt(), orders.agent(), progress, result);
  }

  private void send(Event event) {
    if (room.tryAcquire()) {
      var _ = broker.apply(event).whenComplete((_, _) -> room.release());
    }
  }
}
