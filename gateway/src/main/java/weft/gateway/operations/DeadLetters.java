package weft.gateway.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import weft.gateway.layout.Wording;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.operations.DeadLetter;
import weft.service.database.Database;
import weft.service.events.Publisher;

/**
 * The events that consumers could not read. A topic cannot forget one, so the database notes which
 * are dealt with.
 */
@Singleton
public final class DeadLetters {
  private static final String TOPIC = "weft.dead-letters";
  private static final int SHOWN_CHARS = 2000;
  private static final int MOST = 10_000;

  private final KafkaAdmin broker;
  private final Database database;
  private final Publisher publisher;

  DeadLetters(KafkaAdmin broker, Database database, Publisher publisher) {
    this.broker = broker;
    this.database = database;
    this.publisher = publisher;
  }

  /** The first 10,000 that are not dealt with. */
  public List<DeadLetter> list() {
    Set<String> done =
        database.read(
            sql -> sql.select("select id from dead_letter_done").mapTo(String.class).set());
    List<DeadLetter> letters = new ArrayList<>();
    broker.read(
        TOPIC,
        record -> {
          if (!done.contains(idOf(record)) && letters.size() < MOST) {
            letters.add(
                new DeadLetter(
                    idOf(record),
                    Instant.ofEpochMilli(record.timestamp()),
                    header(record, "dead-letter-topic"),
                    Wording.cut(header(record, "dead-letter-reason"), SHOWN_CHARS),
                    Wording.cut(requireNonNullElse(record.value(), ""), SHOWN_CHARS)));
          }
        });
    return letters;
  }

  /**
   * Sends it to its topic again, for all that topic's consumers. One that still cannot read it
   * makes a new dead letter.
   */
  public void replay(String id) {
    ConsumerRecord<String, String> record = require(id);
    try {
      publisher
          .send(
              header(record, "dead-letter-topic"),
              requireNonNullElse(record.key(), ""),
              requireNonNullElse(record.value(), ""),
              "")
          .join();
    } catch (CompletionException e) {
      throw Problem.Kind.UNAVAILABLE.because("Kafka did not take the event", "try again");
    }
    note(id);
  }

  public void dismiss(String id) {
    require(id);
    note(id);
  }

  private void note(String id) {
    database.update(
        sql ->
            sql.execute("insert into dead_letter_done (id) values (?) on conflict do nothing", id));
  }

  private ConsumerRecord<String, String> require(String id) {
    DeadLetter.requireId(id);
    List<ConsumerRecord<String, String>> found = new ArrayList<>();
    broker.read(
        TOPIC,
        record -> {
          if (idOf(record).equals(id)) {
            found.add(record);
          }
        });
    return found.stream()
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no dead letter " + id, ServerReason.NO_SUCH_DEAD_LETTER));
  }

  /** With its time, since offsets start again if Kafka loses its data. */
  private static String idOf(ConsumerRecord<?, ?> record) {
    return record.timestamp() + "-" + record.partition() + "-" + record.offset();
  }

  private static String header(ConsumerRecord<?, ?> record, String name) {
    return Optional.ofNullable(record.headers().lastHeader(name))
        .map(header -> header.value())
        .map(bytes -> new String(bytes, UTF_8))
        .orElse("");
  }
}
