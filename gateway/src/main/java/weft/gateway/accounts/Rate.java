package weft.gateway.accounts;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** Allows each key a steady rate, and ten seconds' worth at once. */
final class Rate {
  private static final long BURST_NANOS = Duration.ofSeconds(10).toNanos();
  private static final int KEYS_BETWEEN_SWEEPS = 10_000;

  private final long cost;
  private final LongSupplier nanos;

  /** When each key's requests so far will have been paid for. */
  private final Map<String, Long> paidUntil = new HashMap<>();

  private int sweepAt = KEYS_BETWEEN_SWEEPS;

  Rate(int perSecond, LongSupplier nanos) {
    cost = Duration.ofSeconds(1).toNanos() / perSecond;
    this.nanos = nanos;
  }

  synchronized boolean isSpent(String key) {
    return debt(key, nanos.getAsLong()) + cost > BURST_NANOS;
  }

  /** Counts one request, unless the key's allowance is spent. */
  synchronized boolean take(String key) {
    if (isSpent(key)) {
      return false;
    }
    long now = nanos.getAsLong();
    paidUntil.put(key, now + debt(key, now) + cost);
    if (paidUntil.size() > sweepAt) {
      paidUntil.values().removeIf(until -> until - now <= 0);
      sweepAt = paidUntil.size() + KEYS_BETWEEN_SWEEPS;
    }
    return true;
  }

  private long debt(String key, long now) {
    return Math.max(0, paidUntil.getOrDefault(key, now) - now);
  }
}
