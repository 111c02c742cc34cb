package weft.scsi.recording;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads and encodes ahead on a thread of its own, so that a slow moment of the source does not
 * starve the drive.
 */
final class Fifo implements Closeable {
  private final BlockingQueue<Block> queue;
  private final int capacity;
  private final Thread filler;
  private final CountDownLatch primed = new CountDownLatch(1);
  private volatile @Nullable IOException failure;
  private volatile boolean ended;
  private volatile long fullTimes;
  private long blocks;
  private long emptyTimes;
  private int lowest = 100;

  /** One write. With no sectors, it is the end of its run. */
  @SuppressWarnings("ArrayRecordComponent") // It is only handed over.
  record Block(byte[] bytes, int sectors) {}

  Fifo(List<Run> runs, int transferBytes, long bytes) {
    capacity = Math.clamp(bytes / transferBytes, 1, Integer.MAX_VALUE);
    queue = new LinkedBlockingQueue<>(capacity);
    filler = Thread.ofPlatform().daemon().name("fifo").start(() -> fill(runs, transferBytes));
  }

  /**
   * Waits until it is full or holds everything, so that a source which fails early spoils no disc.
   */
  void awaitPrimed(BooleanSupplier cancelled) throws IOException {
    await(() -> primed.await(100, TimeUnit.MILLISECONDS) ? primed : null, cancelled);
    requireSound();
  }

  Block take(BooleanSupplier cancelled) throws IOException {
    if (!ended) {
      emptyTimes += queue.isEmpty() ? 1 : 0;
      lowest = Math.min(lowest, percent());
    }
    Block block =
        await(
            () -> {
              Block next = queue.poll(100, TimeUnit.MILLISECONDS);
              if (next == null) {
                requireSound();
              }
              return next;
            },
            cancelled);
    blocks++;
    return block;
  }

  int percent() {
    return ended ? 100 : (int) (100L * queue.size() / capacity);
  }

  Recording.FifoUse use() {
    return new Recording.FifoUse(blocks, emptyTimes, fullTimes, lowest);
  }

  private void fill(List<Run> runs, int transferBytes) {
    try {
      for (Run run : runs) {
        int count =
            Math.max(1, transferBytes / run.sectorBytes() / run.multiple()) * run.multiple();
        for (int got = count; got > 0; ) {
          byte[] bytes = new byte[count * run.sectorBytes()];
          got = got < count ? 0 : run.sectors().read(bytes, count);
          put(new Block(got == count ? bytes : Arrays.copyOf(bytes, got * run.sectorBytes()), got));
        }
      }
      ended = true;
    } catch (IOException e) {
      failure = e;
    } catch (InterruptedException | RuntimeException | OutOfMemoryError e) {
      failure = new IOException("the FIFO stopped: " + e, e);
    } finally {
      primed.countDown();
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the filler writes it.
  private void put(Block block) throws InterruptedException {
    if (!queue.offer(block)) {
      fullTimes++;
      primed.countDown();
      queue.put(block);
    }
  }

  private void requireSound() throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  private interface Poll<T> {
    @Nullable T briefly() throws IOException, InterruptedException;
  }

  private static <T> T await(Poll<T> poll, BooleanSupplier cancelled) throws IOException {
    try {
      while (!cancelled.getAsBoolean()) {
        T result = poll.briefly();
        if (result != null) {
          return result;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new InterruptedIOException("interrupted");
  }

  @Override
  public void close() {
    filler.interrupt();
  }
}
