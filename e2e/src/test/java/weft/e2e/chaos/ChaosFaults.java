package weft.e2e.chaos;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import weft.e2e.harness.Deployment;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Wires;
import weft.testing.Command;

/** Does one harm at a time to a deployment. It restarts nothing: that is the deployment's job. */
record ChaosFaults(
    Deployment deployment,
    Wires wires,
    Optional<ChaosDisk> disk,
    List<Kind> round,
    Random random,
    long seed) {
  /** The kinds of harm. */
  enum Kind {
    KILL,
    PAUSE,
    CUT,
    REPEAT,
    FILL,
    POWER
  }

  /** A round that has every kind, and more of those that are quick. */
  static final List<Kind> MIXED =
      List.of(
          Kind.KILL,
          Kind.PAUSE,
          Kind.CUT,
          Kind.REPEAT,
          Kind.POWER,
          Kind.CUT,
          Kind.FILL,
          Kind.PAUSE,
          Kind.CUT,
          Kind.REPEAT);

  /** Returns what it did. */
  String strike(int number) throws Exception {
    Kind kind = round.get(number % round.size());
    String part = deployment.parts().get(random.nextInt(deployment.parts().size()));
    return switch (kind) {
      case KILL -> kill(number / round.size(), part);
      case PAUSE -> pause(part);
      case CUT -> {
        wires.cut();
        yield "cut the clients' connections";
      }
      case REPEAT ->
          repeat(List.of("weft.changesets", "weft.archive", "weft.burns").get(random.nextInt(3)));
      case FILL -> disk.isPresent() ? fill(disk.get().folder()) : pause(part);
      case POWER -> disk.isPresent() ? cutPower(disk.get()) : pause(part);
    };
  }

  /** Each part in turn, from where the seed says, and every other time a second one with it. */
  private String kill(int turn, String other) {
    List<String> parts =
        Stream.of(
                deployment.parts().get(Math.floorMod(turn + seed, deployment.parts().size())),
                other)
            .limit(1 + turn % 2)
            .distinct()
            .toList();
    deployment.crash(parts);
    awaitRecovery();
    return "kill " + String.join(" and ", parts);
  }

  /** Every process is frozen first, so that none can act on the errors of a dead disk. */
  private String cutPower(ChaosDisk device) throws Exception {
    List<ProcessHandle> all =
        Stream.concat(
                deployment.supervisor(), deployment.parts().stream().flatMap(deployment::processes))
            .toList();
    Command.of(
            Stream.concat(
                    Stream.of("bash", "-c", "kill -s STOP \"$@\"", "kill"),
                    all.stream().map(ProcessHandle::pid))
                .toArray())
        .run();
    device.cutPower(() -> Deployment.end(all));
    deployment.boot();
    awaitRecovery();
    return "power cut";
  }

  private void awaitRecovery() {
    Stack.eventually().atMost(Duration.ofMinutes(10)).until(deployment::isReady);
  }

  /** A few outlast the time after which callers give a server up. */
  private String pause(String part) throws InterruptedException {
    int millis = random.nextInt(25) == 0 ? 18_000 : random.nextInt(200, 2000);
    deployment.signal("STOP", part);
    try {
      Thread.sleep(millis);
    } finally {
      deployment.signal("CONT", part);
    }
    return "pause " + part + " for " + millis + " ms";
  }

  /** Up to twenty old events, in the wrong order. */
  private String repeat(String topic) throws Exception {
    TopicPartition partition = new TopicPartition(topic, 0);
    List<ConsumerRecord<String, String>> old = new ArrayList<>();
    try (var consumer =
            new KafkaConsumer<>(
                deployment.kafka(), new StringDeserializer(), new StringDeserializer());
        var producer =
            new KafkaProducer<>(
                deployment.kafka(), new StringSerializer(), new StringSerializer())) {
      consumer.assign(List.of(partition));
      Stack.eventually().until(() -> consumer.endOffsets(List.of(partition)).get(partition) > 0);
      consumer.seek(
          partition,
          (long) (random.nextDouble() * consumer.endOffsets(List.of(partition)).get(partition)));
      Stack.eventually()
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(300)).forEach(old::add);
                return !old.isEmpty();
              });
      old.stream()
          .limit(20)
          .toList()
          .reversed()
          .forEach(
              record -> {
                var _ = producer.send(new ProducerRecord<>(topic, record.key(), record.value()));
              });
    }
    return "repeat " + Math.min(20, old.size()) + " events of " + topic;
  }

  /** Some servers end when they cannot write. */
  private String fill(Path mounted) throws Exception {
    Path filler = mounted.resolve("filler");
    try {
      Command.of(
              "bash",
              "-c",
              "fallocate -l \"$1\" \"$0\"; for i in 1 2 3 4 5 6; do cat /dev/zero >>\"$0\"; sleep 0.3; done",
              filler,
              Math.max(1, Files.getFileStore(mounted).getUsableSpace() - (16 << 20)))
          .run();
    } finally {
      Files.deleteIfExists(filler);
    }
    Thread.sleep(1500);
    awaitRecovery();
    return "fill the file system";
  }
}
