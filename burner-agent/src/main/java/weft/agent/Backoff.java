package weft.agent;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** A pause that doubles with each outage in a row. */
final class Backoff {
  private static final Duration LONGEST = Duration.ofMinutes(10);

  private final Duration first;
  private Duration next;
  private long until = System.nanoTime();

  Backoff(Duration first) {
    this.first = first;
    next = first;
  }

  boolean isOver() {
    return System.nanoTime() - until >= 0;
  }

  void failed() {
    until = System.nanoTime() + next.toNanos();
    next = Collections.min(List.of(next.multipliedBy(2), LONGEST));
  }

  void succeeded() {
    next = first;
  }
}
