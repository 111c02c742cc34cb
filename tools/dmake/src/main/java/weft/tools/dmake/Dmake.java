package weft.tools.dmake;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import weft.files.FileNames;
import weft.make.Make;
import weft.make.MakeRequest;
import weft.make.graph.SccsAccess;
import weft.make.output.Console;
import weft.tools.sccs.invocation.ThisProcess;

/** {@code dmake}: gives the make library this process, its signals, and SCCS. */
public final class Dmake implements Runnable, MakeRequest.Sccs {
  private static final int FAILED = 2;
  private static final int CLEAN_UP_SECONDS = 10;

  private final Map<String, String> environment = ThisProcess.environment();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Console console =
      new Console(
          new FileOutputStream(FileDescriptor.out),
          new FileOutputStream(FileDescriptor.err),
          true,
          outputsAreJoined());
  private final Make make;

  private Dmake(int count) throws IOException {
    List<String> words = ThisProcess.lastWords(count);
    Path directory = ThisProcess.directory();
    make =
        new Make(
            new MakeRequest(
                FileNames.of(FileNames.resolve(directory, words.getFirst())),
                words.subList(1, count),
                directory,
                environment,
                new FileInputStream(FileDescriptor.in),
                console,
                this));
  }

  /** The first word is the path by which the command was started. */
  public static void main(String[] words) throws IOException {
    Dmake dmake = new Dmake(words.length);
    Runtime.getRuntime().addShutdownHook(new Thread(dmake));
    System.exit(dmake.make());
  }

  private int make() {
    try {
      return make.run();
    } catch (OutOfMemoryError e) {
      console.complain("dmake: out of memory\n");
    } catch (RuntimeException | LinkageError e) {
      console.complain("dmake: internal error: " + e + "\n");
    } finally {
      ended.countDown();
    }
    return FAILED;
  }

  /** The JVM runs this as it ends, which before the build's end means a signal. */
  @Override
  public void run() {
    if (ended.getCount() > 0) {
      make.interrupt();
      try {
        if (ended.await(CLEAN_UP_SECONDS, SECONDS)) {
          console.complain("dmake: interrupted\n");
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public SccsAccess in(Path directory) {
    return new MakeHistories(directory, environment);
  }

  private static boolean outputsAreJoined() {
    try {
      return Files.isSameFile(Path.of("/proc/self/fd/1"), Path.of("/proc/self/fd/2"));
    } catch (IOException e) {
      return false;
    }
  }
}
