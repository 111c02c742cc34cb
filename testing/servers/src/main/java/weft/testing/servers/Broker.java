package weft.testing.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testcontainers.kafka.KafkaContainer;
import weft.testing.Command;
import weft.testing.Needs;

/** One Kafka broker for all tests of this JVM. */
public final class Broker {
  private static @Nullable String address;

  private Broker() {}

  /** Starts it if need be. Kafka's clients wait for a local one to listen. */
  public static synchronized String address() {
    try {
      if (address == null) {
        address = LocalServers.useContainers() ? startContainer() : startLocal();
      }
      return address;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String startContainer() {
    KafkaContainer container = new KafkaContainer("apache/kafka:4.1.0");
    container.start();
    return container.getBootstrapServers();
  }

  private static String startLocal() throws IOException {
    Path home = Files.createTempDirectory("weft-kafka");
    String clients = "127.0.0.1:" + LocalServers.freePort();
    String controller = "127.0.0.1:" + LocalServers.freePort();
    Path settings =
        Files.write(
            home.resolve("server.properties"),
            List.of(
                "node.id=1",
                "process.roles=broker,controller",
                "controller.quorum.voters=1@" + controller,
                "controller.listener.names=CONTROLLER",
                "listeners=PLAINTEXT://" + clients + ",CONTROLLER://" + controller,
                "log.dirs=" + home.resolve("data"),
                "log.cleaner.enable=false",
                "offsets.topic.replication.factor=1",
                "offsets.topic.num.partitions=1",
                "group.initial.rebalance.delay.ms=0"));
    Command.of(
            java(
                    "kafka.tools.StorageTool",
                    "format",
                    "-t",
                    "d2VmdC10ZXN0LWJyb2tlcg",
                    "-c",
                    settings.toString())
                .toArray())
        .succeed();
    Process broker =
        new ProcessBuilder(java("kafka.Kafka", settings.toString()))
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("log").toFile())
            .start();
    LocalServers.atExit(home, () -> broker.destroyForcibly().onExit().join());
    return clients;
  }

  private static List<String> java(String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Needs.root().resolve("deploy/broker/target/lib") + "/*"));
    command.addAll(List.of(arguments));
    return command;
  }
}
