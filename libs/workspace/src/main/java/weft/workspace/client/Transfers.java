package weft.workspace.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Trees;
import weft.protocol.Problem;

/** Brings a project's whole s-file tree into a directory. */
public final class Transfers {
  private Transfers() {}

  /**
   * Fills an absent or empty directory, and syncs it. A failure leaves it empty. Returns a count.
   */
  public static int export(RemoteProject project, Path directory) throws IOException {
    requireRoom(directory);
    project.head();
    Durable.createDirectories(directory);
    Path root = directory.toRealPath();
    AtomicInteger files = new AtomicInteger();
    try {
      project.export(
          entry -> {
            Path file = root.resolve(entry.name()).normalize();
            if (!file.startsWith(root)) {
              throw new IOException(
                  "the server sent " + entry.name() + ", which is outside the tree");
            }
            Files.createDirectories(file.getParent());
            Files.copy(entry.content(), file);
            Files.setPosixFilePermissions(
                file,
                PosixFilePermissions.fromString(entry.executable() ? "r-xr-xr-x" : "r--r--r--"));
            files.incrementAndGet();
          });
      Durable.syncTree(root);
    } catch (IOException | RuntimeException e) {
      try (Stream<Path> written = Files.list(root)) {
        for (Path path : written.toList()) {
          Trees.delete(path);
        }
      }
      throw e;
    }
    return files.get();
  }

  public static void requireRoom(Path directory) throws IOException {
    if (!Trees.isAbsentOrEmpty(directory)) {
      throw Problem.Kind.CONFLICT.because(
          directory + " is not an empty directory", "give a new one");
    }
  }
}
