package weft.service.events;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import weft.protocol.Json;
import weft.protocol.events.Event;
import weft.service.Traces;
import weft.service.database.Database;

/** Events that wait in the database, so that each leaves only if its transaction commits. */
public final class Outbox {
  static final int BATCH = 200;

  private Outbox() {}

  record Waiting(UUID id, String topic, String key, String payload, String trace) {}

  /** Call inside the transaction that makes the event true. */
  public static void add(Handle transaction, Event event) {
    transaction.execute(
        "insert into outbox (id, created, topic, event_key, payload, trace) values (?, ?, ?, ?, ?, ?)",
        UUID.randomUUID(),
        Instant.now(),
        event.topic(),
        event.key(),
        Json.write(event),
        Traces.headers().getOrDefault(Traces.HEADER, ""));
  }

  /** Sends the oldest events, and forgets them once the broker has them all. Returns how many. */
  static int relay(Database database, Function<Waiting, CompletableFuture<?>> broker)
      throws InterruptedException, ExecutionException {
    List<Waiting> batch =
        database.read(
            sql ->
                sql.select("select * from outbox order by created limit ?", BATCH)
                    .map(
                        (row, _) ->
                            new Waiting(
                                Database.uuid(row, "id"),
                                row.getString("topic"),
                                row.getString("event_key"),
                                row.getString("payload"),
                                row.getString("trace")))
                    .list());
    if (batch.isEmpty()) {
      return 0;
    }
    // One first: while the broker is down, each send takes its own time-out to fail.
    broker.apply(batch.getFirst()).get();
    CompletableFuture.allOf(batch.stream().skip(1).map(broker).toArray(CompletableFuture[]::new))
        .get();
    database.update(

        // In one order, since replicas may be deleting the same rows.
        sql -> {
          try (PreparedBatch delete = sql.prepareBatch("delete from outbox where id = ?")) {
            batch.stream().map(Waiting::id).sorted().forEach(delete::add);
            delete.execute();
          }
        });
    return batch.size();
  }
}
