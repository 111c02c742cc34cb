package weft.e2e.recovery;

import java.nio.file.Path;
import weft.testing.Command;
import weft.testing.Needs;

/** Keys from stock age. */
final class Keys {
  private Keys() {}

  static Path make(Path file) {
    Command.of(Needs.program("age-keygen", "age"), "-o", file).succeed();
    return file;
  }

  static String recipientOf(Path key) {
    return Command.of("age-keygen", "-y", key).succeed().out().strip();
  }
}
