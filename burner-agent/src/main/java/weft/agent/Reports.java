package weft.agent;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.Event;

/**
 * The agent's events. None goes through the outbox: a result is repeated, and the rest may be lost.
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

  void heartbeat(Station station, Optional<Remote> remote) {
    send(
        new AgentHeartbeat(
            Event.VERSION,
            orders.agent(),
            now(),
            station.recorder(),
            remote.map(store -> store.addressOf("")).orElse(null),
            station.burning()));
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
    send(event);
  }

  /** Sends each result again until archive-service no longer lists its attempt as waiting. */
  void repeatResults() {
    List<BurnEvent> results = journal.unrecorded();
    if (results.isEmpty()) {
      return;
    }
    List<AttemptId> waiting = orders.mine().stream().map(BurnOrder::attempt).toList();
    for (BurnEvent result : results) {
      if (waiting.contains(result.attempt())) {
        send(result);
      } else {
        journal.recorded(result.attempt());
      }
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
