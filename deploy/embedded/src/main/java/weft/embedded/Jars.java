package weft.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.files.Trees;

/** The copy of the jars that a stack runs, since a JVM whose jars change can hang for good. */
final class Jars {
  static final String SUPERVISOR = "run/jars/supervisor";

  /** For the broker, which must not meet the supervisor's libraries. */
  static final String TOPIC_ACCESS = "run/jars/broker/weft-embedded.jar";

  private static final String BOOT = "run/jars/boot";

  private Jars() {}

  /** False in a home that an earlier release is running in. */
  static boolean areIn(Path home) {
    return Files.exists(home.resolve(TOPIC_ACCESS));
  }

  static void copy(Path checkout, Path home) throws IOException {
    Map<Path, Path> sources = new LinkedHashMap<>();
    for (StackPart part : StackPart.values()) {
      Path built = part.jarsIn(checkout);
      if (!Files.isDirectory(built)) {
        throw new StackException(
            built + " is missing",
            "remove " + checkout.resolve("target/built") + ", so that the launcher builds again");
      }
      for (Path file : filesIn(built)) {
        sources.put(home.resolve("run/jars/" + part).resolve(built.relativize(file)), file);
      }
    }
    Path commands =
        checkout.resolve(
            Files.isDirectory(checkout.resolve("lib")) ? "lib/cli" : "deploy/commands/target");
    sources.put(home.resolve(SUPERVISOR).resolve("weft.jar"), commands.resolve("weft.jar"));
    sources.put(home.resolve(TOPIC_ACCESS), commands.resolve("lib/weft-embedded.jar"));
    if (areCopied(sources, home)) {
      return;
    }
    Trees.delete(home.resolve("run/jars"));
    for (Map.Entry<Path, Path> jar : sources.entrySet()) {
      Files.createDirectories(jar.getKey().getParent());
      Files.copy(jar.getValue(), jar.getKey());
      // A class archive knows its jars by their times.
      Files.setLastModifiedTime(jar.getKey(), Files.getLastModifiedTime(jar.getValue()));
    }
    Files.writeString(home.resolve(BOOT), boot());
  }

  /** The copies are not synced, so they count only until the machine starts again. */
  private static boolean areCopied(Map<Path, Path> sources, Path home) throws IOException {
    if (!Files.exists(home.resolve(BOOT))
        || boot().isEmpty()
        || !Files.readString(home.resolve(BOOT), ISO_8859_1).equals(boot())
        || filesIn(home.resolve("run/jars")).size() != sources.size() + 1) {
      return false;
    }
    for (Map.Entry<Path, Path> jar : sources.entrySet()) {
      File copy = jar.getKey().toFile();
      File source = jar.getValue().toFile();
      if (copy.length() != source.length() || copy.lastModified() != source.lastModified()) {
        return false;
      }
    }
    return true;
  }

  private static String boot() throws IOException {
    Path id = Path.of("/proc/sys/kernel/random/boot_id");
    return Files.isReadable(id) ? Files.readString(id) : "";
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
