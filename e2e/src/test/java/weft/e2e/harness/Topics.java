package weft.e2e.harness;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A stack's broker, as any other Kafka client sees it. */
public final class Topics {
  private final Map<String, Object> settings;

  public Topics(Stack stack) {
    settings = stack.kafka();
  }

  /** Every event so far under one key. */
  public List<String> read(String topic, String key) {
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      TopicPartition partition = new TopicPartition(topic, 0);
      consumer.assign(List.of(partition));
      long end = consumer.endOffsets(List.of(partition)).get(partition);
      List<String> events = new ArrayList<>();
      while (consumer.position(partition) < end) {
        for (var record : consumer.poll(Duration.ofMillis(200))) {
          if (key.equals(record.key())) {
            events.add(record.value());
          }
        }
      }
      return events;
    }
  }

  /** Sends an event, and returns once the group has dealt with it. */
  public void deliver(String topic, String key, String event, String group) throws Exception {
    try (var producer =
            new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
        Admin admin = Admin.create(settings)) {
      long offset = producer.send(new ProducerRecord<>(topic, key, event)).get().offset();
      Stack.eventually()
          .until(
              () -> {
                var committed =
                    admin
                        .listConsumerGroupOffsets(group)
                        .partitionsToOffsetAndMetadata()
                        .get()
                        .get(new TopicPartition(topic, 0));
                return committed != null && committed.offset() > offset;
              });
    }
  }
}
