package weft.commands;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Runs {@code weft status} in an empty directory, for the launcher to record in its cache. */
final class StatusRehearsal {
  private StatusRehearsal() {}

  static void main() throws IOException {
    try (Closeable _ = Rehearsals.startServer()) {
      Path root = Path.of("workspace");
      Rehearsals.run(root, Map.of(), "status");
      Files.delete(root.resolve("d0/f0"));
      Files.writeString(root.resolve("d0/f0"), "changed\n");
      Files.writeString(root.resolve("d0/new"), "new\n");
      Files.writeString(root.resolve(".weftignore"), "*.o\n/build/\n");
      Rehearsals.run(root, Map.of(), "status", "status d0");
    }
  }
}
