package weft.workspace.merge;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Future;
import weft.files.Parallel;
import weft.model.TreeEntry;
import weft.workspace.disk.WorkingFiles;

/** Creates small files on other threads, while the next ones arrive. */
final class FileWriters implements AutoCloseable {
  private static final int FILES_PER_TASK = 64;
  private static final int BYTES_PER_TASK = 1 << 20;
  private static final int THREADS = Math.min(4, Runtime.getRuntime().availableProcessors());

  private final Parallel threads = new Parallel(THREADS);
  private final Queue<Future<Integer>> started = new ArrayDeque<>();
  private List<NewFile> waiting = new ArrayList<>();
  private long waitingBytes;

  private record NewFile(Path file, TreeEntry entry, InputStream content) {}

  /** The file's folder must exist. */
  void add(Path file, TreeEntry entry, byte[] content) throws IOException {
    waiting.add(new NewFile(file, entry, new ByteArrayInputStream(content)));
    waitingBytes += content.length;
    if (waiting.size() == FILES_PER_TASK || waitingBytes > BYTES_PER_TASK) {
      List<NewFile> files = waiting;
      waiting = new ArrayList<>();
      waitingBytes = 0;
      started.add(threads.start(() -> create(files)));
      if (started.size() > 4 * THREADS) {
        Parallel.await(started.remove());
      }
    }
  }

  /** Returns once every file is written, or throws the first failure. */
  void finish() throws IOException {
    create(waiting);
    waiting.clear();
    while (!started.isEmpty()) {
      Parallel.await(started.remove());
    }
  }

  private static int create(List<NewFile> files) throws IOException {
    for (NewFile each : files) {
      WorkingFiles.create(each.file, each.entry.path(), each.entry.mode(), false, each.content);
    }
    return files.size();
  }

  @Override
  public void close() {
    threads.close();
  }
}
