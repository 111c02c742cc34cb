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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.gateway.accounts.Account;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.events.BurnEvent;
import weft.service.Chore;
import weft.service.events.Inbox;

/**
 * Renders the board once for all open pages that may see the same projects: after each event, and
 * on a timer without Kafka.
 */
@Singleton
public final class LiveDashboard {
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(200);
  private static final int MOST_PER_USER = 32;

  /** Makes the page load again. */
  private static final String ENDED = "ended";

  /** A page then connects again, so one whose browser has vanished is let go. */
  private static final Duration STREAM_LIFE = Duration.ofMinutes(5);

  /** {@code account} is empty once the token or session that the page came with has ended. */
  private record Viewer(String name, Supplier<Optional<Account>> account) {}

  private final DashboardSource source;
  private final Map<MultiEmitter<? super String>, Viewer> pages = new ConcurrentHashMap<>();
  private final Chore chore =
      new Chore("refreshing the dashboard", Duration.ofSeconds(3), this::refresh);

  LiveDashboard(DashboardSource source) {
    this.source = source;
  }

  public void refreshSoon() {
    chore.wake();
  }

  Multi<String> watch(String user, Supplier<Optional<Account>> account) {
    if (pages.values().stream().filter(viewer -> viewer.name.equals(user)).count()
        >= MOST_PER_USER) {
      throw Problem.Kind.TOO_MANY.because(
          user + " has " + MOST_PER_USER + " dashboards open", "close some");
    }
    return Multi.createFrom()
        .<String>emitter(
            page -> {
              pages.put(page, new Viewer(user, account));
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
      Map<Scope, String> boards = new HashMap<>();
      pages.forEach(
          (page, viewer) -> {
            Optional<Scope> scope = viewer.account.get().map(Account::scope);
            Optional<String> board =
                scope.map(
                    visible ->
                        boards.computeIfAbsent(
                            visible,
                            _ -> DashboardTemplates.board(source.gather(visible)).render()));
            // Asked again, so that nothing is sent that happened after a sign-out or the loss of a
            // role.
            if (board.isPresent() && viewer.account.get().map(Account::scope).equals(scope)) {
              page.emit(board.get());
            } else {
              page.emit(ENDED);
              page.complete();
            }
          });
      Thread.sleep(SHORTEST_PAUSE);
    }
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
