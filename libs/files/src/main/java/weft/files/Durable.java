package weft.files;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Gatherers;
import java.util.stream.Stream;

/** Writes that survive a crash: write, sync, rename, then sync the directory. */
public final class Durable {
  private static final int MANY = 2000;
  private static final long SLICE = 16 << 20;

  private Durable() {}

  /** Produces a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Replaces {@code file} atomically with bytes that only its owner can read. */
  public static void replace(Path file, byte[] bytes) throws IOException {
    replace(file, "rw-------", out -> out.write(bytes));
  }

  /** Replaces {@code file} atomically. If {@code content} throws, the old file stays. */
  public static void replace(Path file, String permissions, Content content) throws IOException {
    Path directory = parentOf(file);
    Path temporary = createDraftIn(directory);
    try {
      try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        Permissions.set(temporary, permissions);
        channel.force(true);
      }
      Trees.rename(temporary, file);
    } finally {
      Files.deleteIfExists(temporary);
    }
    sync(directory);
  }

  /** An empty file for its owner alone. The JDK's own would first start a secure generator. */
  public static Path createDraftIn(Path directory) throws IOException {
    while (true) {
      String name = Long.toUnsignedString(ThreadLocalRandom.current().nextLong());
      try {
        Path draft = directory.resolve(".weft-" + name + ".tmp");
        Permissions.create(draft, "rw-------").close();
        return draft;
      } catch (FileAlreadyExistsException _) {
        // The next name is another.
      }
    }
  }

  /** Creates a directory and its missing parents, and syncs each new entry. */
  public static void createDirectories(Path directory) throws IOException {
    if (Files.isDirectory(directory)) {
      return;
    }
    Path parent = parentOf(directory);
    createDirectories(parent);
    Files.createDirectories(directory);
    sync(parent);
  }

  /** Syncs a file or a directory. */
  public static void sync(Path path) throws IOException {
    if (Platform.WINDOWS) {
      syncOnWindows(path);
      return;
    }
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }

  /**
   * There a sync needs the right to write. A folder cannot be opened, and NTFS journals its names.
   */
  private static void syncOnWindows(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      boolean wasReadOnly = Permissions.setWritable(path, true);
      try (FileChannel channel = FileChannel.open(path, StandardOpenOption.WRITE)) {
        channel.force(true);
      } finally {
        Permissions.setWritable(path, !wasReadOnly);
      }
    }
  }

  /**
   * Writes a file's bytes from that offset on to the disk, a slice at a time, so that other
   * programs' syncs get in between. The caller still syncs the file.
   */
  public static void writeOutGradually(FileChannel file, long offset) throws IOException {
    for (long at = offset; at < file.size(); at += SLICE) {
      try (Arena arena = Arena.ofConfined()) {
        file.map(FileChannel.MapMode.READ_WRITE, at, Math.min(SLICE, file.size() - at), arena)
            .force();
      } catch (UncheckedIOException e) {
        throw requireNonNull(e.getCause());
      }
    }
  }

  /** Syncs many paths side by side, so that the file system can share journal commits. */
  public static void syncAll(Collection<Path> paths) throws IOException {
    if (paths.size() == 1) {
      sync(paths.iterator().next());
    } else {
      Parallel.forEach(paths, 16, Durable::sync);
    }
  }

  /**
   * Like {@link #syncAll}, for paths on the file system of {@code directory}. For very many it
   * syncs that whole file system, if it is of a kind on which that promises as much.
   */
  public static void syncAllOn(Path directory, Collection<Path> paths) throws IOException {
    syncAllOn(directory, paths, 0);
  }

  /** The same for a later part of one job, which goes the way of the {@code earlier} paths. */
  public static void syncAllOn(Path directory, Collection<Path> paths, long earlier)
      throws IOException {
    if (earlier + paths.size() < MANY || !syncFileSystem(directory)) {
      syncAll(paths);
    }
  }

  /** Through sync(1), since the JDK has no syncfs and a first foreign call costs more. */
  private static boolean syncFileSystem(Path directory) {
    try {
      return Set.of("ext4", "xfs", "btrfs").contains(Files.getFileStore(directory).type())
          && new ProcessBuilder("/bin/sync", "-f", directory.toAbsolutePath().toString())
                  .redirectErrorStream(true)
                  .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                  .start()
                  .onExit()
                  .join()
                  .exitValue()
              == 0;
    } catch (IOException _) {
      // Each file's own sync then does the work, or names the fault.
      return false;
    }
  }

  /** Syncs a directory, everything below it, and its own entry in its parent. */
  public static void syncTree(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      Iterator<List<Path>> batches =
          paths
              .filter(path -> !Files.isSymbolicLink(path))
              .gather(Gatherers.windowFixed(MANY))
              .iterator();
      List<Path> first = batches.hasNext() ? batches.next() : List.of();
      if (first.size() < MANY || !syncFileSystem(root)) {
        syncAll(first);
        while (batches.hasNext()) {
          syncAll(batches.next());
        }
      }
    }
    sync(parentOf(root));
  }

  private static Path parentOf(Path path) {
    Path absolute = path.toAbsolutePath();
    return Objects.requireNonNullElse(absolute.getParent(), absolute);
  }
}
