package weft.service.http;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Admits requests by the memory that they expect to need. Small ones are not counted. Middling ones
 * share a pool. One at a time may take all the rest of the heap, in order of arrival. That one
 * never waits here, so the others always get their turn.
 */
final class MemoryBudget {
  /** All requests that may be under way fit into the heap at this size. */
  static final long UNCOUNTED = 512 << 10;

  private final long pool;
  private final Deque<Share> waiting = new ArrayDeque<>();
  private long pooled;
  private @Nullable Share unbounded;

  /** What one request has. */
  static final class Share {
    private long held;
  }

  MemoryBudget(long heap) {
    pool = heap / 5;
  }

  /**
   * Raises a share to {@code bytes}. False if there was no room in time.
   *
   * @param repeatable its sender can ask again, so it may be turned away at once where waiting
   *     would keep the pool from others
   */
  synchronized boolean raise(Share share, long bytes, Duration patience, boolean repeatable)
      throws InterruptedException {
    if (bytes <= Math.max(UNCOUNTED, share.held) || share.equals(unbounded)) {
      return true;
    }
    long deadline = System.nanoTime() + patience.toNanos();
    waiting.addLast(share);
    try {
      while (!grant(share, bytes)) {
        long left = deadline - System.nanoTime();
        if (left <= 0
            || (repeatable
                && share.held > 0
                && waiting.stream().mapToLong(other -> other.held).sum() > pool / 2)) {
          return false;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
      return true;
    } finally {
      waiting.remove(share);
      notifyAll();
    }
  }

  private boolean grant(Share share, long bytes) {
    if (bytes <= pool / 4 && pooled - share.held + bytes <= pool) {
      pooled += bytes - share.held;
      share.held = bytes;
      return true;
    } else if (unbounded == null && share.equals(waiting.peekFirst())) {
      release(share);
      unbounded = share;
      return true;
    }
    return false;
  }

  /** Leaves the share as it is if the pool has no room for the lower one. */
  synchronized void lower(Share share, long bytes) {
    if (bytes <= pool / 4 && pooled - share.held + bytes <= pool) {
      release(share);
      pooled += bytes;
      share.held = bytes;
    }
  }

  synchronized void release(Share share) {
    if (share.held > 0 || share.equals(unbounded)) {
      pooled -= share.held;
      share.held = 0;
      unbounded = share.equals(unbounded) ? null : unbounded;
      notifyAll();
    }
  }
}
