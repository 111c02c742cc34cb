package weft.files;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whole directories. */
public final class Trees {
  private static final long FREED_AT_ONCE = 64 << 20;
  private static final long PAUSE_NANOS = 20_000_000;

  private static final int RENAMING_TRIES = 50;

  private Trees() {}

  /** Atomically, and in place of any file there. */
  public static void rename(Path from, Path to) throws IOException {
    boolean wasReadOnly = Permissions.allowRemoval(to);
    for (int tries = 1; ; tries++) {
      try {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        return;
      } catch (FileSystemException e) {
        // On Windows, a virus scanner or a reader has each new file open for a moment.
        if (!Platform.WINDOWS || tries == RENAMING_TRIES) {
          if (wasReadOnly) {
            Permissions.setWritable(to, false);
          }
          throw e;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  /** Deletes {@code root} and all below it, if it exists. Links are removed, not followed. */
  public static void delete(Path root) throws IOException {
    if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            Permissions.allowRemoval(file);
            Files.deleteIfExists(file);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure)
              throws IOException {
            if (failure != null) {
              throw failure;
            }
            Files.deleteIfExists(folder);
            return FileVisitResult.CONTINUE;
          }
        });
  }

  /** Whether a command may fill {@code directory} without touching anything. */
  public static boolean isAbsentOrEmpty(Path directory) throws IOException {
    if (!Files.isDirectory(directory)) {
      return !Files.exists(directory, LinkOption.NOFOLLOW_LINKS);
    }
    try (Stream<Path> entries = Files.list(directory)) {
      return entries.findAny().isEmpty();
    }
  }

  /**
   * For a large temporary file that nothing else has open. A disk that is told of gigabytes of free
   * blocks at once serves no other program's sync for a second.
   */
  public static void deleteGradually(Path file) throws IOException {
    if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
        for (long left = open.length() - FREED_AT_ONCE; left > 0; left -= FREED_AT_ONCE) {
          open.setLength(left);
          LockSupport.parkNanos(PAUSE_NANOS);
        }
      }
    }
    Files.deleteIfExists(file);
  }
}
