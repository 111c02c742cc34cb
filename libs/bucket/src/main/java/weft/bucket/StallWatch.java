package weft.bucket;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Ends a request that makes no progress. A socket has no time-out for writes, but interrupting a
 * virtual thread closes the socket that it waits for.
 */
final class StallWatch {
  private final Duration limit;
  private volatile long lastProgress = System.nanoTime();

  StallWatch(Duration limit) {
    this.limit = limit;
  }

  void progress() {
    lastProgress = System.nanoTime();
  }

  <T> T run(Supplier<T> request) throws IOException {
    FutureTask<T> task = new FutureTask<>(request::get);
    Thread.startVirtualThread(task);
    try {
      for (long left = limit.toNanos(); left > 0; left = nanosLeft()) {
        try {
          return task.get(left, TimeUnit.NANOSECONDS);
        } catch (TimeoutException _) {
          // Progress may have moved the deadline.
        }
      }
      throw new SocketTimeoutException("no progress for " + limit.toSeconds() + " seconds");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      task.cancel(true);
    }
  }

  private long nanosLeft() {
    return lastProgress + limit.toNanos() - System.nanoTime();
  }
}
