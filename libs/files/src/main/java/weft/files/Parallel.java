package weft.files;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Runs file work on several threads. Tasks start in the order given, and failures are passed on as
 * they were thrown.
 */
public final class Parallel implements AutoCloseable {
  private static final long HEAP_PER_THREAD = 64 << 20;
  private final ExecutorService threads;
  private volatile boolean closed;

  /** Work on one item. */
  @FunctionalInterface
  public interface Task<T> {
    void run(T item) throws IOException;
  }

  public Parallel(int threads) {
    this.threads = Executors.newFixedThreadPool(threads);
  }

  /** A thread for each core, as far as the heap allows. */
  public static Parallel onAllCores() {
    Runtime runtime = Runtime.getRuntime();
    return new Parallel(
        Math.clamp(runtime.maxMemory() / 2 / HEAP_PER_THREAD, 1, runtime.availableProcessors()));
  }

  /** Returns once no task is running any more, also after a failure. */
  public static <T> void forEach(Collection<T> items, int threads, Task<T> task)
      throws IOException {
    try (Parallel parallel = new Parallel(threads)) {
      parallel.forEach(items, task);
    }
  }

  /** After a failure, the other items may be at work until {@link #close}. */
  public <T> void forEach(Collection<T> items, Task<T> task) throws IOException {
    List<Future<T>> results = new ArrayList<>();
    for (T item : items) {
      results.add(
          start(
              () -> {
                task.run(item);
                return item;
              }));
    }
    for (Future<T> result : results) {
      await(result);
    }
  }

  public <T> Future<T> start(Callable<T> task) {
    return threads.submit(
        () -> {
          requireOpen();
          return task.call();
        });
  }

  /**
   * For a long task to call now and then. An interrupt would close any channel that the tasks
   * share.
   */
  public void requireOpen() throws InterruptedIOException {
    if (closed) {
      throw new InterruptedIOException("interrupted");
    }
  }

  public static <T> T await(Future<T> result) throws IOException {
    try {
      return result.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      switch (e.getCause()) {
        case IOException io -> throw io;
        case RuntimeException runtime -> throw runtime;
        case Error error -> throw error;
        case null, default -> throw new IllegalStateException(e);
      }
    }
  }

  /** Drops what has not started, and returns once no task runs. */
  @Override
  public void close() {
    closed = true;
    threads.close();
  }
}
