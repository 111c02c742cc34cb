package weft.tools.sccs.invocation;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Future;
import weft.files.Parallel;

/** Works on many files side by side, and prints what one thread would have printed. */
public final class FileBatches {
  private static final int FILES_TO_READ_IN_A_BATCH = 64;
  private static final int MOST_READERS = 8;

  /** Syncs that wait together share the file system's journal commits. */
  private static final int SYNCERS = 8;

  private FileBatches() {}

  /** The work on some of the files. It returns bits of the exit status. */
  public interface Batch {
    int on(Invocation call, List<String> names) throws IOException;
  }

  private record Started(List<String> names, HeldOutput output, Future<Integer> status) {}

  private static final class NeedsTurn extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** For work that changes nothing. */
  public static int reading(Invocation call, List<String> names, Batch batch) throws IOException {
    if (names.size() <= FILES_TO_READ_IN_A_BATCH) {
      return batch.on(call, names);
    }
    int threads = Math.min(Runtime.getRuntime().availableProcessors(), MOST_READERS);
    return run(call, names, batch, threads, FILES_TO_READ_IN_A_BATCH);
  }

  /** For work that mostly waits for the disk. Each batch is one file. */
  public static int syncing(Invocation call, List<String> names, Batch batch) throws IOException {
    return names.size() <= 1 ? batch.on(call, names) : run(call, names, batch, SYNCERS, 1);
  }

  /** Has a batch that is ahead of its turn start again then. It must have done nothing yet. */
  public static void requireTurn(Invocation call) {
    if (call.io().isHeld()) {
      throw new NeedsTurn();
    }
  }

  private static int run(Invocation call, List<String> names, Batch batch, int threads, int size)
      throws IOException {
    int status = ExitStatus.OK;
    Queue<Started> started = new ArrayDeque<>();
    try (Parallel pool = new Parallel(threads)) {
      try {
        int from = 0;
        while (from < names.size() || !started.isEmpty()) {
          for (; from < names.size() && started.size() < 4 * threads; from += size) {
            started.add(
                start(call, names.subList(from, Math.min(from + size, names.size())), batch, pool));
          }
          status |= finish(call, started.element(), batch);
          started.remove();
        }
      } finally {
        // Work that has begun is left to end, since an interrupt could cut a change in two.
        for (Started unwanted : started) {
          unwanted.status().cancel(false);
          unwanted.output().end();
        }
      }
    }
    return status;
  }

  private static Started start(Invocation call, List<String> names, Batch batch, Parallel pool) {
    HeldOutput output = new HeldOutput();
    Future<Integer> status =
        pool.start(
            () -> {
              try {
                Invocation lane = call.with(output.stdio());
                int bits = batch.on(lane, names);
                lane.io().flush();
                return bits;
              } finally {
                output.end();
              }
            });
    return new Started(names, output, status);
  }

  private static int finish(Invocation call, Started started, Batch batch) throws IOException {
    started.output().printTo(call.io());
    try {
      return Parallel.await(started.status());
    } catch (NeedsTurn _) {
      return batch.on(call, started.names());
    }
  }
}
