package weft.commands;

import java.io.IOException;
import java.nio.file.Path;
import weft.cli.DemoTree;

/** Runs {@code weft}'s commands in an empty directory, for the launcher to record in its cache. */
final class WeftRehearsal {
  private WeftRehearsal() {}

  static void main() throws IOException {
    DemoTree.write(Path.of("tree").toAbsolutePath());
    try (RehearsalServer server = new RehearsalServer()) {
      Rehearsals.run(
          Path.of(""),
          server.variables(),
          "--help",
          "export --from tree --git",
          "user list",
          "checkout p workspace");
      Rehearsals.run(Path.of("workspace"), server.variables(), "status", "log -n1");
    }
  }
}
