package weft.commands;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * Runs a workspace's everyday commands in an empty directory, for the launcher to record in their
 * cache.
 */
final class DailyRehearsal {
  private DailyRehearsal() {}

  static void main() throws IOException {
    try (Closeable _ = Rehearsals.startServer()) {
      rehearse();
    }
  }

  private static void rehearse() throws IOException {

    String home = Path.of("").toAbsolutePath().toString();
    Path root = Path.of("workspace");
    Map<String, String> embedded = Map.of("WEFT_HOME", home, "HOME", home);
    Rehearsals.run(root, embedded, "update", "edit d0/f0");
    Files.writeString(root.resolve("d0/f0"), "changed\n");
    Files.writeString(root.resolve("d0/new"), "new\n");
    // So many packs that they are joined, as a small workspace's are at each check-in.
    for (int n = 100; n < 140; n++) {
      Files.createFile(root.resolve(".weft/base/000000000" + n + ".pack"));
    }
    Files.writeString(root.resolve(".weftignore"), "*.o\n/build/\n");
    Rehearsals.run(
        root,
        embedded,
        "status",
        "status d0",
        "diff",
        "update",
        "log -n 1",
        "checkin -m text d0/f0");
    Files.delete(root.resolve("d0/f2"));
    Rehearsals.run(
        root,
        Map.of("XDG_CONFIG_HOME", home),
        "update",
        "edit d0/f1",
        "unedit d0/f1",
        "add d0/new");
  }
}
