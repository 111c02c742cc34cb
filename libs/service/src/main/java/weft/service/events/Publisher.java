package weft.service.events;

import io.smallrye.reactive.messaging.TracingMetadata;
import io.smallrye.reactive.messaging.kafka.api.OutgoingKafkaRecordMetadata;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.jspecify.annotations.Nullable;
import weft.protocol.Json;
import weft.protocol.events.Event;
import weft.service.Traces;

/** Sends straight to Kafka. Only for events that may be lost, or that their sender repeats. */
@Singleton
public final class Publisher {
  private final Provider<Emitter<String>> channel;
  private volatile @Nullable Emitter<String> emitter;

  Publisher(
      @Channel("events") @OnOverflow(value = OnOverflow.Strategy.BUFFER, bufferSize = 1024)
          Provider<Emitter<String>> channel) {
    this.channel = channel;
  }

  /** Found at its first use, since an agent without Kafka has none. */
  private Emitter<String> emitter() {
    Emitter<String> found = emitter;
    if (found == null) {
      found = channel.get();
      emitter = found;
    }
    return found;
  }

  /** Neither blocks nor throws. The result completes when the broker has the event, or fails. */
  public CompletableFuture<?> send(Event event) {
    return send(event.topic(), event.key(), Json.write(event), "");
  }

  /** {@code trace} is the header of the trace that made the event, or empty. */
  public CompletableFuture<?> send(String topic, String key, String payload, String trace) {
    CompletableFuture<Boolean> stored = new CompletableFuture<>();
    try {
      emitter()
          .send(
              Message.of(payload)
                  .addMetadata(TracingMetadata.withCurrent(Traces.parse(trace)))
                  .addMetadata(
                      OutgoingKafkaRecordMetadata.<String>builder()
                          .withTopic(topic)
                          .withKey(key)
                          .build())
                  .withAck(
                      () -> {
                        stored.complete(true);
                        return CompletableFuture.allOf();
                      })
                  .withNack(
                      failure -> {
                        stored.completeExceptionally(failure);
                        return CompletableFuture.allOf();
                      }));
    } catch (RuntimeException fullOrNotStarted) {
      stored.completeExceptionally(fullOrNotStarted);
    }
    return stored.orTimeout(1, TimeUnit.MINUTES);
  }
}
