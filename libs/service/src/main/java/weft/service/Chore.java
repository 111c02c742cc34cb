package weft.service;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Work that runs on its own thread: at start, when woken, and on a timer. A failure is retried.
 *
 * <p>Housekeeping uses {@code @Scheduled} instead. This is for work that events wake, or that must
 * never pause: the scheduler goes by the time of day, and stands still for as long as the clock was
 * set back.
 */
public final class Chore {

  private static final Duration RETRY = Duration.ofSeconds(2);

  /** One round of the work. */
  @FunctionalInterface
  public interface Work {
    void run() throws Exception;
  }

  private final String name;
  private final Duration period;
  private final Duration rest;
  private final Work work;
  private final Semaphore wakes = new Semaphore(0);
  private volatile boolean stopped;

  /** {@code name} completes the log line "... failed". */
  public Chore(String name, Duration period, Work work) {
    this(name, period, Duration.ZERO, work);
  }

  /** It waits for {@code rest} after each round, so that under load a round serves many wakes. */
  public Chore(String name, Duration period, Duration rest, Work work) {
    this.rest = rest;
    this.name = name;
    this.period = period;
    this.work = work;
  }

  public void start() {
    Thread.ofPlatform().daemon().name(name).start(this::repeat);
  }

  /** Asks for a round that begins after this call. Never blocks. */
  public void wake() {
    wakes.release();
  }

  /** Starts no further round. One that is running may be cut short, as by a crash. */
  public void stop() {
    stopped = true;
    wake();
  }

  private void repeat() {

    while (!stopped) {
      wakes.drainPermits();
      boolean failing = !attempt();
      try {
        if (failing) {
          Thread.sleep(RETRY);
        } else {
          Thread.sleep(rest);
          var _ = wakes.tryAcquire(period.toMillis(), TimeUnit.MILLISECONDS);
        }
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  private boolean attempt() {
    try {
      work.run();
      ChoreLog.succeeded(name);
      return true;
    } catch (Exception | OutOfMemoryError e) {
      if (!stopped) {
        ChoreLog.failed(name, e);
      }
      return false;
    }
  }
}
