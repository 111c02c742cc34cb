package weft.e2e;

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
import weft.testing.Command;

/** Does one harm at a time to a deployment, and undoes it. */
record ChaosFaults(
    Deployment deployment, Wires wires, Optional<Path> disk, Random random, long seed) {
  /** The kinds of harm. */
  enum Kind {
    KILL,
    PAUSE,
    CUT,
    REPEAT,
    FILL
  }

  /** A round has every kind, and more of those that are quick. */
  private static final List<Kind> ROUND =
      List.of(
          Kind.KILL,
          Kind.PAUSE,
          Kind.CUT,
          Kind.REPEAT,
          Kind.PAUSE,
          Kind.CUT,
          Kind.FILL,
          Kind.PAUSE,
          Kind.CUT,
          Kind.REPEAT);

  /** Returns what it did. */
  String strike(int number) throws Exception {
    Kind kind = ROUND.get(number % ROUND.size());
    String part = deployment.parts().get(random.nextInt(deployment.parts().size()));
    return switch (kind) {
      case KILL -> kill(number / ROUND.size(), part);
      case PAUSE -> pause(part);
      case CUT -> {
        wires.cut();
        yield "cut the clients' connections";
      }
      case REPEAT ->
          repeat(List.of("weft.changesets", "weft.archive", "weft.burns").get(random.nextInt(3)));
      case FILL -> disk.isPresent() ? fill(disk.get()) : pause(part);
    };
  }

  /** Each part in turn, from where the seed says, and every other time a second one with it. */
  private String kill(int round, String other) {
    List<String> parts =
        Stream.of(
                deployment.parts().get(Math.floorMod(round + seed, deployment.parts().size())),
                other)
            .limit(1 + round % 2)
            .distinct()
            .toList();
    deployment.kill(parts);
    deployment.up();
    return "kill " + String.join(" and ", parts);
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

  /** Some servers end when they cannot write, and are started again. */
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
    Stack.eventually()
        .ignoreException(AssertionError.class)
        .until(
            () -> {
              deployment.up();
              return true;
            });
    return "fill the file system";
  }
}
