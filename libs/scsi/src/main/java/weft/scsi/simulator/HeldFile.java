package weft.scsi.simulator;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import weft.scsi.command.SystemException;

/** A simulated disc's file, locked against other threads and processes. */
final class HeldFile implements Closeable {
  // Closing any descriptor of a file drops the process's lock, so a second open must not start.
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;
  private final boolean created;
  private final boolean writable;
  private boolean kept;
  private boolean released;

  private HeldFile(Path path, FileChannel channel, boolean created, boolean writable) {
    this.writable = writable;
    this.path = path;
    this.channel = channel;
    this.created = created;
  }

  /** A missing file is made, to carry the lock, and removed again if it stays empty. */
  static HeldFile open(Path file) throws IOException {
    boolean created = !Files.exists(file);
    if (!created && !Files.isRegularFile(file)) {
      throw new IOException(file + ": a simulated disc must be a regular file");
    }
    Path path =
        created
            ? Objects.requireNonNull(file.getParent()).toRealPath().resolve(file.getFileName())
            : file.toRealPath();
    if (!HELD.add(path)) {
      throw busy(file);
    }
    try {
      boolean writable = created || Files.isWritable(path);
      return new HeldFile(path, lock(path, writable), created, writable);
    } catch (IOException | RuntimeException e) {
      HELD.remove(path);
      throw e;
    }
  }

  private static FileChannel lock(Path path, boolean writable) throws IOException {
    if (!writable && Files.size(path) == 0) {
      throw new IOException(path + ": permission denied; a blank disc must be writable");
    }
    FileChannel channel =
        writable ? FileChannel.open(path, READ, WRITE, CREATE) : FileChannel.open(path, READ);
    try {
      // The last holder may have removed the file between our open and our lock.
      if (channel.tryLock(0, Long.MAX_VALUE, !writable) == null || !Files.exists(path)) {
        throw busy(path);
      }
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static IOException busy(Path file) {
    return new SystemException(
        "sim:" + file + ": the drive is busy; stop the program that uses it", SystemException.BUSY);
  }

  boolean isNew() {
    return created;
  }

  boolean isWritable() {
    return writable;
  }

  /** An empty file stays, since a state belongs to it. */
  void keep() {
    kept = true;
  }

  FileChannel channel() {
    return channel;
  }

  @Override
  public void close() throws IOException {
    if (released) {
      return;
    }
    released = true;
    try (channel) {
      if (created && !kept && channel.isOpen() && channel.size() == 0) {
        Files.deleteIfExists(path);
      }
    } finally {
      HELD.remove(path);
    }
  }
}
