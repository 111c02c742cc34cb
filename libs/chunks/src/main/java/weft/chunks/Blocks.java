package weft.chunks;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import weft.files.Parallel;

/**
 * A few large buffers that are filled in turn, while other threads still work on the earlier ones.
 */
final class Blocks {
  static final int SIZE = 1 << 20;
  private static final int AHEAD = 4;

  private final Deque<Block> busy = new ArrayDeque<>();

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Block(byte[] bytes, List<Future<?>> work) {}

  /** One that no work needs any more. It throws what that work has thrown. */
  byte[] next() throws IOException {
    busy.addLast(new Block(busy.size() < AHEAD ? new byte[SIZE] : await(), new ArrayList<>()));
    return busy.getLast().bytes;
  }

  /** Starts work on the buffer that {@link #next} gave last. */
  void start(Parallel thread, Parallel.Task<byte[]> task) {
    byte[] bytes = busy.getLast().bytes;
    busy.getLast()
        .work
        .add(
            thread.start(
                () -> {
                  task.run(bytes);
                  return bytes;
                }));
  }

  void finish() throws IOException {
    while (!busy.isEmpty()) {
      await();
    }
  }

  private byte[] await() throws IOException {
    for (Future<?> work : busy.getFirst().work) {
      Parallel.await(work);
    }
    return busy.removeFirst().bytes;
  }
}
