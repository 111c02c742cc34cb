package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import weft.files.Durable;

/**
 * Starts one part, with all that it needs on disk.
 *
 * @param newDatabases the parts whose lost database the operator has given up
 */
record Starter(
    Path home, Processes processes, ClassArchives archives, Set<StackPart> newDatabases) {
  Process start(StackPart part, StackSettings settings) throws IOException {
    Durable.createDirectories(home.resolve("data"));
    Files.setPosixFilePermissions(
        home.resolve("data"), PosixFilePermissions.fromString("rwx------"));
    if (part == StackPart.BROKER) {
      prepareBroker(settings);
    }
    return processes.start(
        part,
        LaunchSpec.of(part, settings),
        archives.flags(part),
        Map.of(
            "WEFT_DATABASE_EXPECT",
            settings.hasDatabases() && !newDatabases.contains(part) ? "existing" : "new"));
  }

  private void prepareBroker(StackSettings settings) throws IOException {
    Durable.replace(
        home.resolve(LaunchSpec.BROKER_SETTINGS),
        LaunchSpec.brokerSettings(settings).getBytes(UTF_8));
    if (!Files.exists(home.resolve("data/broker/meta.properties"))
        || !Files.exists(home.resolve("data/broker/__cluster_metadata-0"))) {
      int status =
          processes
              .start(StackPart.BROKER, LaunchSpec.formatBroker(settings), List.of(), Map.of())
              .onExit()
              .join()
              .exitValue();
      if (status != 0) {
        throw Readiness.failure(
            StackPart.BROKER, processes.log(StackPart.BROKER), OptionalInt.of(status));
      }
      Durable.syncTree(home.resolve("data/broker"));
    }
  }
}
