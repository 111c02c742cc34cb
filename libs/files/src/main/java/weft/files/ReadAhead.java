package weft.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Gatherers;

/**
 * Has the kernel read many small files side by side. One after the other, each would wait for the
 * disk.
 */
public final class ReadAhead {
  /** Of a larger file, the kernel reads ahead by itself. */
  public static final int SMALL = 64 << 10;

  private static final int THREADS = 16;
  private static final int FILES_PER_TASK = 16;

  private ReadAhead() {}

  /** A fault is left for whoever reads the file afterwards. */
  public static void of(List<Path> files) throws IOException {
    if (files.size() > FILES_PER_TASK) {
      Parallel.forEach(
          files.stream().gather(Gatherers.windowFixed(FILES_PER_TASK)).toList(),
          THREADS,
          ReadAhead::readStarts);
    }
  }

  private static void readStarts(List<Path> files) {
    for (Path file : files) {
      // Opening a pipe that has taken a file's place would wait for ever.
      try (InputStream in =
          Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream()) {
        var _ = in.read();
      } catch (IOException _) {
        // The caller meets it too.
      }
    }
  }
}
