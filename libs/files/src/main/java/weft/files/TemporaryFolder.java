package weft.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder for its owner alone. It is deleted when it is closed, or when the user interrupts. */
public final class TemporaryFolder implements Closeable {
  private final Path path;
  private final Thread onInterrupt;

  public TemporaryFolder(String prefix) throws IOException {
    path = Files.createTempDirectory(prefix);
    onInterrupt =
        new Thread(
            () -> {
              try {
                // Under its new name, the work that is still going on adds nothing to it.
                Trees.delete(Files.move(path, path.resolveSibling(path.getFileName() + ".old")));
              } catch (IOException _) {
                // The process is ending, and the system clears its temporary directory some day.
              }
            });
    Runtime.getRuntime().addShutdownHook(onInterrupt);
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    Trees.delete(path);
    try {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    } catch (IllegalStateException _) {
      // The user has interrupted just now.
    }
  }
}
