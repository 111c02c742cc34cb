package weft.scratch;

import java.util.List;

/**
 * Working space for one job. Its maps and lists last until it is closed, and are for one thread at
 * a time. A value is a string, a number, a boolean, an instant, an enum, or a record of those.
 *
 * <p>A failure of the disk is an {@link java.io.UncheckedIOException}.
 */
public interface Scratch extends AutoCloseable {
  /** For work that is as large as a project. It takes the same heap whatever it holds. */
  static Scratch onDisk() {
    return new DiskScratch();
  }

  /** For work that is known to be small. */
  static Scratch inMemory() {
    return new MemoryScratch();
  }

  <V> ScratchMap<V> map(Class<V> type);

  /** A list that can only grow at its end. Iterating is much faster than {@code get}. */
  <V> List<V> list(Class<V> type);

  @Override
  void close();
}
