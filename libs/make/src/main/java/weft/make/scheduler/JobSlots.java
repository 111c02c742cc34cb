package weft.make.scheduler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/** How many jobs may run at once. One always may, so a build never stalls. */
public interface JobSlots {
  /** The most there can ever be. */
  int limit();

  /** Whether one more job may start beside those that run, which are at least one. */
  boolean take(int running) throws IOException;

  /** Says how many jobs still run. */
  default void release(int running) throws IOException {}

  /** Whether a slot can come free without one of this make's own jobs ending. */
  default boolean isShared() {
    return true;
  }

  /** DMAKE_ADJUST_MAX_JOBS=NO. */
  record Fixed(int limit) implements JobSlots {
    @Override
    public boolean take(int running) {
      return running < limit;
    }

    @Override
    public boolean isShared() {
      return false;
    }
  }

  /** M1: one job less for each process by which others overload the machine. */
  final class ByLoad implements JobSlots {
    private final int limit;
    private final int processors;
    private final DoubleSupplier load;
    private double recent;
    private long readAt = System.nanoTime() - TimeUnit.DAYS.toNanos(1);

    public ByLoad(int limit) {
      this(limit, Runtime.getRuntime().availableProcessors(), ByLoad::loadAverage);
    }

    ByLoad(int limit, int processors, DoubleSupplier load) {
      this.limit = limit;
      this.processors = processors;
      this.load = load;
    }

    @Override
    public int limit() {
      return limit;
    }

    @Override
    public boolean take(int running) {
      if (System.nanoTime() - readAt > TimeUnit.SECONDS.toNanos(1)) {
        recent = load.getAsDouble();
        readAt = System.nanoTime();
      }
      return running < limit - Math.max(0, (int) (recent - running - processors));
    }

    private static double loadAverage() {
      try {
        String text = Files.readString(Path.of("/proc/loadavg"), ISO_8859_1);
        return Double.parseDouble(text.substring(0, text.indexOf(' ')));
      } catch (IOException e) {
        return 0;
      }
    }
  }
}
