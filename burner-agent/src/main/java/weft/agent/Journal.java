package weft.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jspecify.annotations.Nullable;
import weft.protocol.Json;
import weft.protocol.archive.AttemptId;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.Event;
import weft.service.database.Database;

/** How far each claimed attempt has come. Every step is durable before the next one starts. */
final class Journal {
  private static final String KEY =
      " job = :job and volume = :volume and copy_number = :copy and attempt = :attempt";

  private final Database database;

  /** The last step that an attempt has reached. */
  sealed interface Stage {
    /** No disc has been touched. */
    record Claimed() implements Stage {}

    /**
     * A disc in that recorder may hold some or all of the image; or the remote store has been sent
     * all of it.
     */
    record Writing(Burn.Intent intent, @Nullable String recorder) implements Stage {}

    record Finished(BurnEvent result) implements Stage {}
  }

  Journal(Database database) {
    this.database = database;
  }

  Optional<Stage> stageOf(AttemptId id) {
    return database.read(
        sql ->
            bind(sql.createQuery("select * from burn where" + KEY), id)
                .<Stage>map(
                    (row, _) -> {
                      String result = row.getString("result_event");
                      String intent = row.getString("intent");
                      if (result != null) {
                        return new Stage.Finished(parse(result));
                      }
                      return intent == null
                          ? new Stage.Claimed()
                          : new Stage.Writing(
                              Json.parse(intent, Burn.Intent.class), row.getString("recorder"));
                    })
                .findOne());
  }

  /** Keeps what is known of the attempt, but notes that archive-service lacks its result. */
  void claimed(AttemptId id) {
    String insert =
        """
        insert into burn (job, volume, copy_number, attempt, recorded) values (:job, :volume, :copy, :attempt, false)
        on conflict (job, volume, copy_number, attempt) do update set recorded = false
        """;
    database.update(sql -> bind(sql.createUpdate(insert), id).execute());
  }

  void writing(AttemptId id, Burn.Intent intent, @Nullable String recorder) {
    database.update(
        sql ->
            bind(
                    sql.createUpdate(
                        "update burn set intent = :intent, recorder = :recorder where" + KEY),
                    id)
                .bind("recorder", recorder)
                .bind("intent", Json.write(intent))
                .execute());
  }

  void finished(BurnEvent result) {
    String update = "update burn set result_event = :event where" + KEY;
    database.update(
        sql ->
            bind(sql.createUpdate(update), result.attempt())
                .bind("event", Json.write(result))
                .execute());
  }

  void recorded(AttemptId id) {
    database.update(
        sql -> bind(sql.createUpdate("update burn set recorded = true where" + KEY), id).execute());
  }

  /** The results that archive-service is not known to have. */
  List<BurnEvent> unrecorded() {
    return database.read(
        sql ->
            sql.createQuery(
                    "select result_event from burn where result_event is not null and not recorded")
                .mapTo(String.class)
                .map(Journal::parse)
                .list());
  }

  void usesStore(String address) {
    database.update(
        sql ->
            sql.execute(
                "insert into remote_store (address) values (?) on conflict do nothing", address));
  }

  boolean hasUsedStore(String address) {
    return database.read(
        sql ->
            sql.select("select 1 from remote_store where address = ?", address)
                .mapTo(Integer.class)
                .findOne()
                .isPresent());
  }

  private static <S extends SqlStatement<S>> S bind(S statement, AttemptId id) {
    return statement
        .bind("job", id.job())
        .bind("volume", id.volume())
        .bind("copy", id.copy())
        .bind("attempt", id.attempt());
  }

  private static BurnEvent parse(String json) {
    try {
      BurnEvent event = Json.read(new ByteArrayInputStream(json.getBytes(UTF_8)), BurnEvent.class);
      if (event.version() > Event.VERSION) {
        throw new IOException("it has version " + event.version() + "; use a newer Weft");
      }
      return event;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read a result in the journal: " + e.getMessage(), e);
    }
  }
}
