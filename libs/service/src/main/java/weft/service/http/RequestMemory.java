package weft.service.http;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;

/**
 * The memory of the request that this thread serves. Work says what it is about to need, and waits
 * until the {@link MemoryBudget} has that, or gets a 429. Never call it while holding a database
 * connection, since others would wait for that too. Outside a request it does nothing.
 */
public final class RequestMemory {
  /**
   * What a slow query counts as, so that few run at once and the database's connections stay free.
   */
  public static final long SLOW_QUERY = 12 << 20;

  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** An upload cannot simply be sent again. */
  private static final Duration PATIENCE_OF_UPLOADS = Duration.ofMinutes(30);

  private static final MemoryBudget BUDGET = new MemoryBudget(Runtime.getRuntime().maxMemory());
  private static final ThreadLocal<@Nullable RequestMemory> CURRENT = new ThreadLocal<>();

  private final MemoryBudget.Share share = new MemoryBudget.Share();
  private final boolean repeatable;
  private volatile boolean ended;
  private long kept;
  private long working;

  private RequestMemory(boolean repeatable) {
    this.repeatable = repeatable;
  }

  /** Returns what ends it. */
  static Runnable begin(boolean repeatable) {
    RequestMemory request = new RequestMemory(repeatable);
    CURRENT.set(request);
    return () -> {
      request.ended = true;
      BUDGET.release(request.share);
    };
  }

  /** For what stays in memory until the request ends. */
  public static void keep(long bytes) {
    current()
        .ifPresent(
            request -> {
              request.kept += bytes;
              request.await();
            });
  }

  /** For a step whose memory is free again before the next. Only the largest counts. */
  public static void use(long bytes) {
    current()
        .filter(request -> bytes > request.working)
        .ifPresent(
            request -> {
              request.working = bytes;
              request.await();
            });
  }

  /** For a long request whose costly step is over, so that others need not wait for its end. */
  public static void endStep() {
    current()
        .ifPresent(
            request -> {
              request.working = 0;
              BUDGET.lower(request.share, request.kept);
            });
  }

  /** For a request that holds nothing large any more, before it waits for its client. */
  public static void release() {
    current()
        .ifPresent(
            request -> {
              request.kept = 0;
              request.working = 0;
              BUDGET.release(request.share);
            });
  }

  private static Optional<RequestMemory> current() {
    return Optional.ofNullable(CURRENT.get()).filter(request -> !request.ended);
  }

  private void await() {
    try {
      if (kept + working > MemoryBudget.UNCOUNTED
          && !BUDGET.raise(
              share, kept + working, repeatable ? PATIENCE : PATIENCE_OF_UPLOADS, repeatable)) {
        throw Problem.Kind.TOO_MANY.because(
            "the server is busy with other large requests", "try again, or ask for less at once");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Problem.Kind.UNAVAILABLE.because("the service is stopping", "try again");
    } finally {
      if (ended) {
        BUDGET.release(share);
      }
    }
  }
}
