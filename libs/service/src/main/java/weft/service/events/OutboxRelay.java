package weft.service.events;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import weft.service.Chore;
import weft.service.database.Database;

/** Moves the outbox to Kafka: after each transaction, and on a timer. */
@Singleton
final class OutboxRelay {
  private final Chore chore;

  OutboxRelay(Database database, Publisher publisher) {
    chore =
        new Chore(
            "sending events to Kafka",
            Duration.ofSeconds(2),
            Duration.ofMillis(200),
            () -> {
              int sent;
              do {
                sent =
                    Outbox.relay(
                        database,
                        event ->
                            publisher.send(
                                event.topic(), event.key(), event.payload(), event.trace()));
              } while (sent == Outbox.BATCH);
            });
    database.afterEachWrite(chore::wake);
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
