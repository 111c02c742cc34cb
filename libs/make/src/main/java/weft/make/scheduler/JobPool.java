package weft.make.scheduler;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * M2: one pool of jobs for a make and all that it starts. Each make runs one job in the slot that
 * started it, and for each further job locks a byte of the pool's file. The kernel drops the locks
 * of a killed make, so no slot is ever lost.
 */
public final class JobPool implements JobSlots, AutoCloseable {
  private final Path path;
  private final boolean owned;
  private final int limit;
  private final FileChannel file;
  private final long bytes;
  private final NavigableMap<Long, FileLock> held = new TreeMap<>();

  private JobPool(Path path, boolean owned, int limit) throws IOException {
    this.path = path;
    this.owned = owned;
    this.limit = limit;
    file = FileChannel.open(path, WRITE);
    bytes = file.size();
  }

  /** A new pool of {@code jobs}, of which this make takes at most {@code limit}. */
  public static JobPool create(int jobs, int limit) throws IOException {
    Path path = Files.write(Files.createTempFile("dmake", ".pool"), new byte[jobs - 1]);
    return new JobPool(path, true, limit);
  }

  public static JobPool join(Path path, int limit) throws IOException {
    return new JobPool(path, false, limit);
  }

  public Path path() {
    return path;
  }

  @Override
  public int limit() {
    return limit;
  }

  @Override
  public boolean take(int running) throws IOException {
    for (long at = 0; running < limit && held.size() < running && at < bytes; at++) {
      FileLock lock = held.containsKey(at) ? null : file.tryLock(at, 1, false);
      if (lock != null) {
        held.put(at, lock);
      }
    }
    return running < limit && held.size() >= running;
  }

  @Override
  public void release(int running) throws IOException {
    while (held.size() > Math.max(0, running - 1)) {
      Map.Entry<Long, FileLock> last = held.pollLastEntry();
      last.getValue().release();
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
    if (owned) {
      Files.deleteIfExists(path);
    }
  }
}
