package weft.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The right to start and stop one home's processes, which one process has at a time. */
final class Turn implements Closeable {
  private final FileChannel channel;

  private Turn(Path home) throws IOException {
    channel =
        FileChannel.open(
            Files.createDirectories(home.resolve("run")).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
  }

  static Turn await(Path home) throws IOException {
    Turn turn = new Turn(home);
    turn.channel.lock();
    return turn;
  }

  static Optional<Turn> ifFree(Path home) throws IOException {
    Turn turn = new Turn(home);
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
