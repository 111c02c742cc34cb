package weft.files;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;

/**
 * Keeps the disk busy with a file while its owner computes, so that the owner's own sync finds
 * little left. Linux would let gigabytes wait.
 */
public final class WriteBehind implements Closeable {
  private static final int PAUSE_MILLIS = 20;
  private static final int TEMPORARY_PAUSE_MILLIS = 2000;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final FutureTask<Boolean> syncs;

  public WriteBehind(FileChannel file) {
    this(file, PAUSE_MILLIS, true);
  }

  /**
   * For a file that need not be durable. If Linux wrote gigabytes of it at once, every check-in's
   * syncs would wait behind them. One that is soon closed is never synced.
   */
  public static WriteBehind ofTemporary(FileChannel file) {
    return new WriteBehind(file, TEMPORARY_PAUSE_MILLIS, false);
  }

  private WriteBehind(FileChannel file, int pauseMillis, boolean toTheEnd) {
    syncs =
        new FutureTask<>(
            () -> {
              for (boolean last = false; !last; ) {
                last = closed.await(pauseMillis, MILLISECONDS);
                if (toTheEnd || !last) {
                  file.force(false);
                }
              }
              return true;
            });
    Thread.ofPlatform().daemon().name("write-behind").start(syncs);
  }

  /** Starts one last sync. More would scatter what is written out of order over the disk. */
  public void finishSoon() {
    closed.countDown();
  }

  /** Throws what a sync has thrown, since a later sync would not report it again. */
  @Override
  public void close() throws IOException {
    finishSoon();
    Parallel.await(syncs);
  }
}
