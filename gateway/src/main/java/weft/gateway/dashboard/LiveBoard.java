package weft.gateway.dashboard;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.smallrye.mutiny.subscription.MultiEmitter;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.protocol.events.BurnEvent;
import weft.service.Chore;
import weft.service.events.Inbox;

/** Renders the board once for all open pages: after each event, and on a timer without Kafka. */
@Singleton
final class LiveBoard {
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(200);

  /** A page then connects again, and so must show its session again. */
  private static final Duration STREAM_LIFE = Duration.ofMinutes(5);

  private final BoardSource source;
  private final Set<MultiEmitter<? super String>> pages = ConcurrentHashMap.newKeySet();
  private final Chore chore =
      new Chore("refreshing the dashboard", Duration.ofSeconds(3), this::refresh);

  LiveBoard(BoardSource source) {
    this.source = source;
  }

  Multi<String> watch() {
    return Multi.createFrom()
        .<String>emitter(
            page -> {
              pages.add(page);
              page.onTermination(() -> pages.remove(page));
              chore.wake();
            },
            BackPressureStrategy.LATEST)
        .select()
        .first(STREAM_LIFE);
  }

  @Incoming("changes")
  void onChange(String payload) {
    chore.wake();
  }

  @Incoming("burns")
  @Blocking
  void onBurn(String payload) {
    Inbox.take(payload, BurnEvent.class, source::note);
    chore.wake();
  }

  private void refresh() throws InterruptedException {
    if (!pages.isEmpty()) {
      String html = Pages.board(source.gather()).render();
      pages.forEach(page -> page.emit(html));
      Thread.sleep(SHORTEST_PAUSE);
    }
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
