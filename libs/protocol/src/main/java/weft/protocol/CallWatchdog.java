package weft.protocol;

import java.io.Closeable;
import java.io.IOException;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * One wait for a server. If it lasts, the server is asked whether it is alive, and the wait is
 * ended if not.
 */
final class CallWatchdog implements AutoCloseable {
  private static final Duration PERIOD = Duration.ofSeconds(2);
  private static final Set<CallWatchdog> WAITING = ConcurrentHashMap.newKeySet();

  static {
    Thread.ofPlatform().daemon().name("watching slow calls").start(CallWatchdog::watch);
  }

  private final Server server;
  private final Closeable ending;
  private final long since = System.nanoTime();
  private volatile boolean givenUp;

  CallWatchdog(Server server, Closeable ending) {
    this.server = server;
    this.ending = ending;
    WAITING.add(this);
  }

  IOException explain(IOException failure) {
    return givenUp ? new HttpTimeoutException("it timed out") : failure;
  }

  @Override
  public void close() {
    WAITING.remove(this);
  }

  private boolean isLong() {
    return System.nanoTime() - since > PERIOD.toNanos();
  }

  private void giveUp() {
    givenUp = true;
    try {
      ending.close();
    } catch (IOException _) {
      // Then it has ended by itself.
    }
  }

  private static void watch() {
    while (true) {
      LockSupport.parkNanos(PERIOD.toNanos());
      WAITING.stream()
          .filter(CallWatchdog::isLong)
          .map(callWatchdog -> callWatchdog.server)
          .distinct()
          .forEach(
              server ->
                  server.probe(
                      () ->
                          WAITING.stream()
                              .filter(
                                  callWatchdog ->
                                      callWatchdog.server.equals(server) && callWatchdog.isLong())
                              .forEach(CallWatchdog::giveUp)));
    }
  }
}
