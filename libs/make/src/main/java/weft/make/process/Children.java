package weft.make.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** The commands that are running, so that an interrupt can end them. */
public final class Children {
  /** Tells a make how many others it runs under. */
  public static final String LEVEL = "__DMAKE_LEVEL__";

  private static final int GRACE_MILLIS = 5000;

  private final String level;
  private final Set<Integer> running = ConcurrentHashMap.newKeySet();
  private final ReadWriteLock starts = new ReentrantReadWriteLock();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final CountDownLatch stopped = new CountDownLatch(1);

  public Children(Map<String, String> environment) {
    // A tally, so that whatever it holds is a level.
    level = environment.getOrDefault(LEVEL, "");
  }

  public String nextLevel() {
    return level.concat("+");
  }

  /** Must be followed by {@link #started}, unless it throws. */
  void starting() throws InterruptedIOException {
    starts.readLock().lock();
    if (isStopping()) {
      starts.readLock().unlock();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** {@code pid} is 0 if the start failed. */
  void started(int pid) {
    if (pid > 0) {
      running.add(pid);
    }
    starts.readLock().unlock();
  }

  void ended(int pid) {
    running.remove(pid);
  }

  public boolean isStopping() {
    return stopping.getCount() == 0;
  }

  /**
   * After a failure: whether an interrupt is behind it. If so, every command has now ended. Ctrl-C
   * reaches a command and dmake at once, but the JVM reacts later; {@code lagMillis} allows for it.
   */
  public boolean awaitStop(int lagMillis) throws InterruptedIOException {
    try {
      if (!stopping.await(lagMillis, MILLISECONDS)) {
        return false;
      }
      stopped.await();
      return true;
    } catch (InterruptedException e) {
      throw new InterruptedIOException("interrupted");
    }
  }

  /** Lets no more start. Asks each command and its descendants to end, and then makes them. */
  public void stop() {
    starts.writeLock().lock();
    try {
      stopping.countDown();
    } finally {
      starts.writeLock().unlock();
    }
    List<ProcessHandle> left = new ArrayList<>();
    running.forEach(pid -> ProcessHandle.of(pid).ifPresent(left::add));
    // Parents first, so that no shell goes on to its next command.
    addDescendants(left);
    left.forEach(ProcessHandle::destroy);
    if (!awaitEnd(left)) {
      addDescendants(left);
      left.forEach(ProcessHandle::destroyForcibly);
      awaitEnd(left);
    }
    stopped.countDown();
  }

  private static void addDescendants(List<ProcessHandle> processes) {
    processes.addAll(processes.stream().flatMap(ProcessHandle::descendants).toList());
  }

  /** A recursive make loses patience sooner, and so has cleaned up before its parent kills it. */
  private boolean awaitEnd(List<ProcessHandle> processes) {
    long deadline =
        System.nanoTime()
            + MILLISECONDS.toNanos((long) (GRACE_MILLIS * Math.pow(0.6, level.length())));
    processes.removeIf(Children::hasEnded);
    while (!processes.isEmpty() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(10));
      processes.removeIf(Children::hasEnded);
    }
    return processes.isEmpty();
  }

  /** The JDK calls a zombie alive, and in a container an orphan may stay one. */
  private static boolean hasEnded(ProcessHandle process) {
    try {
      String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"), ISO_8859_1);
      return !process.isAlive() || stat.startsWith(") Z", stat.lastIndexOf(')'));
    } catch (IOException e) {
      return true;
    }
  }
}
