package weft.chunks;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import weft.files.BlockInputStream;

/** How far a piece of work has come. Any thread may count, and any may read. */
public final class Meter {
  private final AtomicLong done = new AtomicLong();
  private volatile long total;
  private volatile long began = System.nanoTime();

  /** Starts to count afresh. */
  public void expect(long bytes) {
    done.set(0);
    total = bytes;
    began = System.nanoTime();
  }

  public void add(long bytes) {
    done.addAndGet(bytes);
  }

  /** Counts what is read from the result. */
  public InputStream counting(InputStream in) {
    return new BlockInputStream() {
      @Override
      public int read(byte[] bytes, int from, int length) throws IOException {
        int count = in.read(bytes, from, length);
        add(Math.max(0, count));
        return count;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  public long done() {
    return done.get();
  }

  public long total() {
    return total;
  }

  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - began);
  }
}
