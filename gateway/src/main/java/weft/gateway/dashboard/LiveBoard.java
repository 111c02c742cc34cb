package weft.gateway.dashboard;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.smallrye.mutiny.subscription.MultiEmitter;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Tokens;
import weft.protocol.accounts.Role;
import weft.protocol.events.BurnEvent;
import weft.service.Chore;
import weft.service.events.Inbox;

/**
 * Renders the board once for all open pages that may see the same projects: after each event, and
 * on a timer without Kafka.
 */
@Singleton
final class LiveBoard {
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(200);

  /** A page then connects again, and so must show its session again. */
  private static final Duration STREAM_LIFE = Duration.ofMinutes(5);

  private final BoardSource source;
  private final Tokens tokens;

  /** Each page, with the token that it came with. */
  private final Map<MultiEmitter<? super String>, UUID> pages = new ConcurrentHashMap<>();

  private final Chore chore =
      new Chore("refreshing the dashboard", Duration.ofSeconds(3), this::refresh);

  LiveBoard(BoardSource source, Tokens tokens) {
    this.tokens = tokens;
    this.source = source;
  }

  Multi<String> watch(Account viewer) {
    return Multi.createFrom()
        .<String>emitter(
            page -> {
              pages.put(page, viewer.token());
              page.onTermination(() -> pages.remove(page));
              chore.wake();
            },
            BackPressureStrategy.LATEST)
        .select()
        .first(STREAM_LIFE);
  }

  @Incoming("changes")
  @NonBlocking
  void onChange(String payload) {
    if (!pages.isEmpty()) {
      chore.wake();
    }
  }

  @Incoming("burns")
  @Blocking
  void onBurn(String payload) {
    Inbox.take(payload, BurnEvent.class, source::note);
    chore.wake();
  }

  private void refresh() throws InterruptedException {
    if (!pages.isEmpty()) {
      Map<List<String>, String> boards = new HashMap<>();
      // Roles are read each time, so one that is taken away ends at once.
      pages.forEach(
          (page, token) ->
              tokens
                  .holder(token)
                  .ifPresentOrElse(
                      viewer ->
                          page.emit(
                              boards.computeIfAbsent(
                                  scope(viewer), _ -> Pages.board(source.gather(viewer)).render())),
                      page::complete));
      Thread.sleep(SHORTEST_PAUSE);
    }
  }

  private static List<String> scope(Account viewer) {
    return viewer.has(Role.READER, null)
        ? List.of("*")
        : viewer.grants().stream().map(grant -> String.valueOf(grant.project())).toList();
  }

  void start(@Observes StartupEvent event) {
    chore.start();
    // A shutdown waits for requests, and these would never end.
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> pages.keySet().forEach(MultiEmitter::complete)));
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
