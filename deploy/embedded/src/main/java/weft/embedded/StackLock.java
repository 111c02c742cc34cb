package weft.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The right to start and stop one home's processes, which one process has at a time. */
final class StackLock implements Closeable {
  private final FileChannel channel;

  private StackLock(Path home) throws IOException {
    channel =
        FileChannel.open(
            Files.createDirectories(home.resolve("run")).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
  }

  static StackLock await(Path home) throws IOException {
    StackLock turn = new StackLock(home);
    turn.channel.lock();
    return turn;
  }

  static Optional<StackLock> ifFree(Path home) throws IOException {
    StackLock turn = new StackLock(home);
    if (turn.channel.tryLock() == null) {
      turn.close();
      return Optional.empty();
    }
    return Optional.of(turn);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
