package weft.scsi.reading;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.files.Durable;
import weft.files.IoErrors;

/** A file, a device or a pipe that takes an image. Its failures name it. */
final class ImageTarget implements Closeable {
  private final Path path;
  private final FileChannel channel;

  /**
   * Changes nothing in a file that is there, and refuses one that another program has locked, as a
   * drive does its simulated disc.
   */
  ImageTarget(Path path, OpenOption... more) throws IOException {
    this.path = path;
    Set<OpenOption> options = new HashSet<>(List.of(more));
    options.addAll(List.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE));
    channel = FileChannel.open(path, options);
    if (Files.isRegularFile(path) && isLockedByOthers()) {
      channel.close();
      throw new IOException(path + " is in use by a drive or another program; choose another f=");
    }
  }

  private boolean isLockedByOthers() {
    try {
      return channel.tryLock() == null;
    } catch (OverlappingFileLockException _) {
      return true;
    } catch (IOException _) {
      // This file system has no locks.
      return false;
    }
  }

  void append(byte[] bytes) throws IOException {
    ByteBuffer rest = ByteBuffer.wrap(bytes);
    try {
      while (rest.hasRemaining()) {
        channel.write(rest);
      }
    } catch (IOException e) {
      throw named(e);
    }
  }

  void write(long position, byte[] bytes) throws IOException {
    channel.position(position);
    append(bytes);
  }

  byte[] read(long position, int length) throws IOException {
    return Channels.newInputStream(channel.position(position)).readNBytes(length);
  }

  long size() throws IOException {
    return channel.size();
  }

  void cut(long size) throws IOException {
    if (Files.isRegularFile(path)) {
      channel.truncate(size);
    }
  }

  /** A pipe has no size, and nothing to sync. */
  void sync() throws IOException {
    try {
      if (channel.size() > 0) {
        channel.force(true);
      }
      if (Files.isRegularFile(path)) {
        Durable.sync(requireNonNull(path.toRealPath().getParent()));
      }
    } catch (IOException e) {
      throw named(e);
    }
  }

  private IOException named(IOException failure) {
    return new IOException(path + ": " + IoErrors.cause(failure), failure);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
