package weft.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import weft.files.Trees;

/** The copy of the jars that a stack runs, since a JVM whose jars change can hang for good. */
final class Jars {
  static final String SUPERVISOR = "run/jars/supervisor";

  /** For the broker, which must not meet the supervisor's libraries. */
  static final String TOPIC_ACCESS = "run/jars/broker/weft-embedded.jar";

  private Jars() {}

  /** False in a home that an earlier release is running in. */
  static boolean areIn(Path home) {
    return Files.exists(home.resolve(TOPIC_ACCESS));
  }

  static void copy(Path checkout, Path home) throws IOException {
    Trees.delete(home.resolve("run/jars"));
    for (StackPart part : StackPart.values()) {
      copy(checkout, part.jarsIn(checkout), home.resolve("run/jars/" + part));
    }
    Path commands =
        checkout.resolve(
            Files.isDirectory(checkout.resolve("lib")) ? "lib/cli" : "deploy/commands/target");
    copyFile(commands.resolve("weft.jar"), home.resolve(SUPERVISOR).resolve("weft.jar"));
    copyFile(commands.resolve("lib/weft-embedded.jar"), home.resolve(TOPIC_ACCESS));
  }

  private static void copy(Path checkout, Path built, Path target) throws IOException {
    if (!Files.isDirectory(built)) {
      throw new StackException(
          built + " is missing",
          "remove " + checkout.resolve("target/built") + ", so that the launcher builds again");
    }
    try (Stream<Path> files = Files.walk(built)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        copyFile(file, target.resolve(built.relativize(file)));
      }
    }
  }

  private static void copyFile(Path file, Path copy) throws IOException {
    Files.createDirectories(copy.getParent());
    Files.copy(file, copy);
    // A class archive knows its jars by their times.
    Files.setLastModifiedTime(copy, Files.getLastModifiedTime(file));
  }
}
