package weft.gateway.dashboard;

import io.smallrye.common.annotation.Blocking;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.gateway.accounts.Account;
import weft.protocol.accounts.Grant;
import weft.protocol.events.BurnEvent;
import weft.service.events.Inbox;
import weft.service.http.RequestMemory;

/**
 * Renders the board once for all open pages whose users have the same roles: after each event, and
 * every few seconds without Kafka.
 */
@Singleton
final class LiveDashboard {
  private static final Duration SHORTEST_LIFE = Duration.ofMillis(200);
  private static final Duration LONGEST_LIFE = Duration.ofSeconds(3);
  private static final Duration FORGOTTEN = Duration.ofMinutes(1);

  private final DashboardSource source;
  private final AtomicLong events = new AtomicLong();
  private final Map<List<Grant>, Board> boards = new ConcurrentHashMap<>();

  private final class Board {
    private String html = "";
    private long eventsSeen = -1;
    private volatile long made = System.nanoTime() - LONGEST_LIFE.toNanos();

    synchronized String current(Account viewer) {
      long now = events.get();
      if (age().compareTo(now == eventsSeen ? LONGEST_LIFE : SHORTEST_LIFE) >= 0) {
        RequestMemory.use(RequestMemory.SLOW_QUERY);
        html = DashboardTemplates.board(source.gather(viewer)).render();
        eventsSeen = now;
        made = System.nanoTime();
      }
      return html;
    }

    Duration age() {
      return Duration.ofNanos(System.nanoTime() - made);
    }
  }

  LiveDashboard(DashboardSource source) {
    this.source = source;
  }

  String boardFor(Account viewer) {
    boards.values().removeIf(board -> board.age().compareTo(FORGOTTEN) > 0);
    return boards.computeIfAbsent(viewer.grants(), _ -> new Board()).current(viewer);
  }

  /** So that no open page goes back to a state from before the action. */
  void forget() {
    boards.clear();
  }

  @Incoming("changes")
  @NonBlocking
  void onChange(String payload) {
    events.incrementAndGet();
  }

  @Incoming("burns")
  @Blocking
  void onBurn(String payload) {
    Inbox.take(payload, BurnEvent.class, source::note);
    events.incrementAndGet();
  }
}
