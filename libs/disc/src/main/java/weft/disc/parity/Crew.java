package weft.disc.parity;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * A thread for each core, as far as the heap allows. Tasks start in the order given, so a long one
 * that cannot be split keeps a core to itself while the others take the rest.
 */
final class Crew implements AutoCloseable {
  private static final long HEAP_PER_THREAD = 64 << 20;

  private final ExecutorService threads;
  private volatile boolean dismissed;

  interface Work {
    void run(int item) throws IOException;
  }

  Crew() {
    Runtime runtime = Runtime.getRuntime();
    threads =
        Executors.newFixedThreadPool(
            Math.clamp(
                runtime.maxMemory() / 2 / HEAP_PER_THREAD, 1, runtime.availableProcessors()));
  }

  <T> Future<T> start(Callable<T> task) {
    return threads.submit(
        () -> {
          requireWanted();
          return task.call();
        });
  }

  /** After a failure, the other items may be at work until {@link #close}. */
  void forEach(int items, Work work) throws IOException {
    List<Future<Integer>> results = new ArrayList<>();
    for (int i = 0; i < items; i++) {
      int item = i;
      results.add(
          start(
              () -> {
                work.run(item);
                return item;
              }));
    }
    for (Future<Integer> result : results) {
      await(result);
    }
  }

  /** For a long task to call now and then. An interrupt would close the channel that all share. */
  void requireWanted() throws InterruptedIOException {
    if (dismissed) {
      throw new InterruptedIOException("interrupted");
    }
  }

  static <T> T await(Future<T> result) throws IOException {
    try {
      return result.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      switch (e.getCause()) {
        case IOException io -> throw io;
        case RuntimeException runtime -> throw runtime;
        case null, default -> throw new IllegalStateException(e);
      }
    }
  }

  /** Drops what has not started, and returns once no task runs. */
  @Override
  public void close() {
    dismissed = true;
    threads.close();
  }
}
