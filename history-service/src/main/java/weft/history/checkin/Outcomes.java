package weft.history.checkin;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jdbi.v3.core.Handle;
import weft.history.objects.ObjectStore;
import weft.protocol.history.CheckinOutcome;
import weft.service.database.Database;

/** What became of each check-in id. An id is decided once, by whoever inserts its row first. */
@Singleton
final class Outcomes {
  private static final Duration SETTLE_WAIT = Duration.ofSeconds(10);

  private static final Duration POLL = Duration.ofMillis(100);

  private final Database database;
  private final ObjectStore objects;
  private final Map<UUID, CompletableFuture<Boolean>> running = new ConcurrentHashMap<>();

  Outcomes(Database database, ObjectStore objects) {
    this.objects = objects;
    this.database = database;
  }

  sealed interface Decision {}

  record Committed(String fingerprint, long changeset) implements Decision {}

  record Aborted() implements Decision {}

  /** Marks an id as running until it is closed. */
  interface Turn extends AutoCloseable {
    @Override
    void close();
  }

  /** Waits for an earlier try of the same id, whose seal would otherwise outlive its commit. */
  Turn takeTurn(UUID id) {
    CompletableFuture<Boolean> mine = new CompletableFuture<>();
    for (var earlier = running.putIfAbsent(id, mine);
        earlier != null;
        earlier = running.putIfAbsent(id, mine)) {
      earlier.join();
    }
    return () -> {
      running.remove(id);
      mine.complete(true);
    };
  }

  Optional<Decision> find(UUID id) {
    return database.read(
        sql ->
            sql.select("select * from checkin where id = ?", id)
                .<Decision>map(
                    (row, _) ->
                        row.getString("request_sha256") == null
                            ? new Aborted()
                            : new Committed(
                                row.getString("request_sha256"), row.getLong("changeset")))
                .findOne());
  }

  CheckinOutcome.State state(UUID id) {
    return find(id)
        .map(
            decision ->
                decision instanceof Committed
                    ? CheckinOutcome.State.COMMITTED
                    : CheckinOutcome.State.ABORTED)
        .orElse(CheckinOutcome.State.UNDECIDED);
  }

  CheckinOutcome.State settle(UUID id) {
    CompletableFuture<Boolean> turn = running.get(id);
    if (turn != null) {
      turn.copy().completeOnTimeout(false, SETTLE_WAIT.toMillis(), TimeUnit.MILLISECONDS).join();
    } else if (find(id).isEmpty() && objects.isShared()) {
      // It may be running on another replica.
      for (long polls = SETTLE_WAIT.dividedBy(POLL); polls > 0 && find(id).isEmpty(); polls--) {
        LockSupport.parkNanos(POLL.toNanos());
      }
    }
    if (find(id).isEmpty()) {
      abort(id);
    }
    return state(id);
  }

  /** Does nothing to an id that has committed. */
  void abort(UUID id) {
    database.update(
        sql -> sql.execute("insert into checkin (id) values (?) on conflict do nothing", id));
  }

  /** False if the id is decided already; the transaction must then be given up. */
  static boolean commit(Handle transaction, UUID id, Committed committed) {
    return transaction.execute(
            "insert into checkin (id, request_sha256, changeset) values (?, ?, ?) on conflict do nothing",
            id,
            committed.fingerprint(),
            committed.changeset())
        == 1;
  }
}
