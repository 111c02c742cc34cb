package weft.files;

import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Path;
import java.util.SortedSet;
import java.util.TreeSet;

/** Collects what is wrong with a tree's paths, so that one run names them all. */
public final class PathFaults {
  private final SortedSet<String> lines = new TreeSet<>();

  /** Work on one path. */
  @FunctionalInterface
  public interface Step {
    void run() throws IOException;
  }

  public static void requireReadable(Path file) throws IOException {
    file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
  }

  public void attempt(Step step) {
    try {
      step.run();
    } catch (IOException e) {
      add(e);
    }
  }

  public synchronized void add(IOException failure) {
    lines.add(IoErrors.describe(failure));
  }

  /** With a line for each. */
  public synchronized void throwIfAny() throws IOException {
    if (!lines.isEmpty()) {
      throw new IOException(String.join("\n", lines));
    }
  }
}
