package weft.service.events;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import weft.service.Chore;

/**
 * What events have asked for, done in batches and tried until it succeeds. It is kept in memory, so
 * its owner must also catch up at start.
 */
public final class Backlog<T> {
  private static final int BATCH = 500;

  private final Set<T> waiting = new LinkedHashSet<>();
  private final Consumer<List<T>> work;
  private final Chore chore;

  /** {@code name} is as for a {@link Chore}. */
  public Backlog(String name, Consumer<List<T>> work) {
    this.work = work;
    chore = new Chore(name, Duration.ofHours(1), Duration.ofMillis(200), this::drain);
  }

  /** Work on it begins after this call. Never blocks. */
  public void add(T item) {
    synchronized (waiting) {
      waiting.add(item);
    }
    chore.wake();
  }

  public void start() {
    chore.start();
  }

  public void stop() {
    chore.stop();
  }

  private void drain() {
    List<T> batch;
    do {
      synchronized (waiting) {
        batch = waiting.stream().limit(BATCH).toList();
        batch.forEach(waiting::remove);
      }
      try {
        if (!batch.isEmpty()) {
          work.accept(batch);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        batch.forEach(this::add);
        throw e;
      }
    } while (batch.size() == BATCH);
  }
}
