package weft.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import weft.files.Platform;
import weft.workspace.disk.WorkingFiles;

/** Gives a workspace to one command at a time. Its file names the process that has it. */
final class WorkspaceLock implements Closeable {
  /**
   * A file lock keeps out other processes, but not other threads. Those must not even open its
   * file, since closing that would drop the lock.
   */
  private static final Map<Path, Semaphore> TURNS = new ConcurrentHashMap<>();

  private static final Duration PAUSE = Duration.ofMillis(20);
  private static final int SILENT_PAUSES = 50;

  private final FileChannel channel;
  private final Semaphore turn;

  private WorkspaceLock(FileChannel channel, Semaphore turn) {
    this.channel = channel;
    this.turn = turn;
  }

  /** Empty if another command has it. */
  static Optional<WorkspaceLock> tryTake(Path root) throws IOException {
    Semaphore turn = turnAt(root);
    if (!turn.tryAcquire()) {
      return Optional.empty();
    }
    FileChannel channel = null;
    boolean taken = false;
    try {
      channel = FileChannel.open(fileIn(root), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      // On Windows, nobody could read a locked part of the file.
      if (channel.tryLock(Integer.MAX_VALUE, 1, false) == null) {
        return Optional.empty();
      }
      sign(channel);
      taken = true;
      return Optional.of(new WorkspaceLock(channel, turn));
    } finally {
      if (!taken) {
        try (FileChannel _ = channel) {
          // Closed before the turn passes on.
        } finally {
          turn.release();
        }
      }
    }
  }

  /** Waits a moment for the {@code round}th time, and names the holder once that has been long. */
  static void pause(Path root, int round, Consumer<String> waiting) throws IOException {
    if (round == SILENT_PAUSES) {
      waiting.accept("waiting for " + holder(root) + ", which is using this workspace");
    }
    try {
      Thread.sleep(PAUSE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the workspace");
    }
  }

  private static void sign(FileChannel channel) {
    try {
      channel.truncate(channel.write(ByteBuffer.wrap(thisProcess().getBytes(UTF_8)), 0));
    } catch (IOException _) {
      // A full disk must not stop the commands that would make room.
    }
  }

  private static String holder(Path root) throws IOException {
    Semaphore turn = turnAt(root);
    if (!turn.tryAcquire()) {
      return thisProcess();
    }
    try {
      String signed = new String(Files.readAllBytes(fileIn(root)), UTF_8);
      return signed.isBlank() ? "another command" : signed;
    } finally {
      turn.release();
    }
  }

  @SuppressWarnings("UnnecessaryStringBuilder") // A concatenation takes long to warm up.
  private static String thisProcess() throws IOException {
    return new StringBuilder("process ")
        .append(Platform.processId())
        .append(" of ")
        .append(System.getProperty("user.name"))
        .append(" on ")
        .append(Platform.hostName())
        .toString();
  }

  private static Semaphore turnAt(Path root) {
    return TURNS.computeIfAbsent(root, _ -> new Semaphore(1));
  }

  private static Path fileIn(Path root) {
    return root.resolve(WorkingFiles.OWN_FOLDER).resolve("lock");
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      turn.release();
    }
  }
}
