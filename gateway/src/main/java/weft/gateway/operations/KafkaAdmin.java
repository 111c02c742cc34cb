package weft.gateway.operations;

import static java.util.Objects.requireNonNullElse;

import io.smallrye.common.annotation.Identifier;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/**
 * Kafka, as its own clients see it. Each question has a connection of its own, and a few seconds.
 */
@Singleton
final class KafkaAdmin {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** The groups whose lag delays the changelog or the locks, with their topics. */
  private static final Map<String, String> GROUPS =
      Map.of("lock-service", "weft.changesets", "archive-service.changesets", "weft.changesets");

  private final Map<String, Object> settings = new HashMap<>();

  /** {@code thin} are the topics with a partition that has fewer copies in step than it should. */
  record State(
      int brokers, int fewestCopies, SortedSet<String> thin, SortedMap<String, Long> lagByGroup) {}

  KafkaAdmin(@Identifier("default-kafka-broker") Map<String, Object> connection) {
    settings.putAll(connection);
    settings.putAll(
        Map.of(
            "default.api.timeout.ms",
            (int) PATIENCE.toMillis(),
            "request.timeout.ms",
            (int) PATIENCE.toMillis(),
            "enable.metrics.push",
            false));
  }

  State state() {
    Admin admin = Admin.create(settings);
    try {
      Collection<TopicDescription> topics =
          admin
              .describeTopics(
                  admin.listTopics().names().get().stream()
                      .filter(name -> name.startsWith("weft."))
                      .toList())
              .allTopicNames()
              .get()
              .values();
      SortedMap<String, Long> lag = new TreeMap<>();
      for (Map.Entry<String, String> group : GROUPS.entrySet()) {
        lag.put(
            group.getKey(),
            lagOf(
                admin,
                group.getKey(),
                topics.stream()
                    .filter(topic -> topic.name().equals(group.getValue()))
                    .flatMap(
                        topic ->
                            topic.partitions().stream()
                                .map(
                                    partition ->
                                        new TopicPartition(topic.name(), partition.partition())))
                    .toList()));
      }
      return new State(
          admin.describeCluster().nodes().get().size(),
          topics.stream()
              .flatMap(topic -> topic.partitions().stream())
              .mapToInt(partition -> partition.replicas().size())
              .min()
              .orElse(Integer.MAX_VALUE),
          topics.stream()
              .filter(
                  topic ->
                      topic.partitions().stream()
                          .anyMatch(
                              partition -> partition.isr().size() < partition.replicas().size()))
              .map(TopicDescription::name)
              .collect(Collectors.toCollection(TreeSet::new)),
          lag);
    } catch (ExecutionException e) {
      throw unavailable(requireNonNullElse(e.getCause(), e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unavailable(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  boolean answers() {
    Admin admin = Admin.create(settings);
    try {
      return !admin.describeCluster().nodes().get().isEmpty();
    } catch (ExecutionException _) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unavailable(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** Passes on every record that the topic has now. */
  void read(String topic, Consumer<ConsumerRecord<String, String>> reader) {
    Map<String, Object> reading = new HashMap<>(settings);
    reading.put("allow.auto.create.topics", false);
    try (var consumer =
        new KafkaConsumer<>(reading, new StringDeserializer(), new StringDeserializer())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList();
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Instant limit = Instant.now().plus(PATIENCE.multipliedBy(4));
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        if (Instant.now().isAfter(limit)) {
          throw new KafkaException(topic + " was not read in time");
        }
        consumer.poll(Duration.ofMillis(200)).forEach(reader);
      }
    } catch (KafkaException e) {
      throw unavailable(e);
    }
  }

  private static long lagOf(Admin admin, String group, List<TopicPartition> partitions)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetAndMetadata> done =
        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    return admin
        .listOffsets(
            partitions.stream()
                .collect(Collectors.toMap(partition -> partition, _ -> OffsetSpec.latest())))
        .all()
        .get()
        .entrySet()
        .stream()
        .mapToLong(
            end ->
                Math.max(
                    0,
                    end.getValue().offset()
                        - Optional.ofNullable(done.get(end.getKey()))
                            .map(OffsetAndMetadata::offset)
                            .orElse(0L)))
        .sum();
  }

  private static ProblemException unavailable(Throwable cause) {
    return Problem.Kind.UNAVAILABLE.because(
        "Kafka did not answer: " + cause.getMessage(),
        "start its brokers, and check kafka.bootstrap.servers and the credentials");
  }
}
