package weft.commands;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;

/** Runs {@code weft disc} in an empty directory, for the launcher to record in its cache. */
final class DiscRehearsal {
  private DiscRehearsal() {}

  static void main() throws IOException {
    Path tree = Files.createDirectories(Path.of("tree", "folder"));
    for (int n = 0; n < 200; n++) {
      Files.writeString(tree.resolve("file" + n + ".txt"), "text\n".repeat(10 * n));
    }
    // No cache can be made of a run that has loaded the Vector API, as a large image does.
    Rehearsals.run(Path.of(""), Map.of(), "disc build tree -o plain --parity 0");
    Rehearsals.run(Path.of(""), Map.of(), "disc build tree -o image");
    try (FileChannel image = FileChannel.open(Path.of("image"), StandardOpenOption.WRITE)) {
      image.write(ByteBuffer.allocate(1 << 16), 1 << 19);
    }
    Rehearsals.run(Path.of(""), Map.of(), "disc repair image");
  }
}
