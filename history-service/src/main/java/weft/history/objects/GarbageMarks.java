package weft.history.objects;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Gatherers;
import org.jdbi.v3.core.statement.PreparedBatch;
import weft.service.database.Database;

/**
 * The collection's state, which all processes share. A round condemns what nothing names. Once
 * every lease that began before has ended, a later round confirms that, since such a lease may have
 * named it again unawares. After the same wait, for readers, it is deleted. A lease that began
 * later sees the sentence, and lifts it before it writes that object.
 */
final class GarbageMarks {
  /** A process that has not reported for this long is dead, and its leases with it. */
  private static final Duration DEAD = Duration.ofHours(24);

  private static final Duration LATELY = Duration.ofSeconds(90);
  private static final int AT_ONCE = 200;

  private final Database database;
  private final String user = UUID.randomUUID().toString();

  /** {@code marked} once a shelf carries the id. */
  record Identity(String id, boolean marked) {}

  GarbageMarks(Database database) {
    this.database = database;
  }

  String user() {
    return user;
  }

  Identity identity() {
    return database.write(
        sql ->
            sql.select(
                    "update store set id = coalesce(id, ?) returning id, marked", UUID.randomUUID())
                .map((row, _) -> new Identity(row.getString("id"), row.getBoolean("marked")))
                .one());
  }

  void marked() {
    database.update(sql -> sql.execute("update store set marked = true"));
  }

  long round() {
    return database.read(sql -> sql.select("select round from store").mapTo(Long.class).one());
  }

  void report(long oldest) {
    database.update(
        sql -> {
          sql.execute(
              "insert into store_user (id, oldest, seen) values (?, ?, ?) on conflict (id) do update set oldest = excluded.oldest, seen = excluded.seen",
              user,
              oldest,
              Instant.now());
          sql.execute("delete from store_user where seen < ?", Instant.now().minus(DEAD));
        });
  }

  void leave() {
    database.update(sql -> sql.execute("delete from store_user where id = ?", user));
  }

  Set<String> users() {
    return database.read(sql -> sql.select("select id from store_user").mapTo(String.class).set());
  }

  boolean isShared() {
    return database.read(
            sql ->
                sql.select(
                        "select count(*) from store_user where id <> ? and seen > ?",
                        user,
                        Instant.now().minus(LATELY))
                    .mapTo(Integer.class)
                    .one())
        > 0;
  }

  /** Every lease that is open anywhere began after this round. */
  long settledRound() {
    return database.read(
        sql ->
            sql.select("select coalesce(min(oldest), 0) from store_user").mapTo(Long.class).one());
  }

  void lift(Set<String> digests) {
    List<String> condemned =
        database.read(
            sql ->
                digests.stream()
                    .gather(Gatherers.windowFixed(AT_ONCE))
                    .flatMap(
                        some ->
                            sql
                                .select(
                                    "select sha256 from store_condemned where sha256 in (?"
                                        + ", ?".repeat(some.size() - 1)
                                        + ")",
                                    some.toArray())
                                .mapTo(String.class)
                                .list()
                                .stream())
                    .sorted()
                    .toList());
    if (!condemned.isEmpty()) {
      database.update(
          sql ->
              condemned.forEach(
                  sha256 -> sql.execute("delete from store_condemned where sha256 = ?", sha256)));
    }
  }

  /** Each row stays locked while its object is deleted, so whoever lifts it writes afterwards. */
  int carryOut(long settled, Shelf shelf) throws IOException {
    List<String> ripe =
        database.read(
            sql ->
                sql.select(
                        "select sha256 from store_condemned where confirmed and round <= ? order by sha256",
                        settled)
                    .mapTo(String.class)
                    .list());
    int deleted = 0;
    for (List<String> some : ripe.stream().gather(Gatherers.windowFixed(AT_ONCE)).toList()) {
      deleted +=
          database.write(
              sql -> {
                int count = 0;
                for (String sha256 : some) {
                  if (sql.execute(
                          "delete from store_condemned where sha256 = ? and confirmed and round <= ?",
                          sha256,
                          settled)
                      == 1) {
                    shelf.delete(sha256);
                    count++;
                  }
                }
                return count;
              });
    }
    return deleted;
  }

  /** {@code named} was read after {@code settled}. */
  void judge(long settled, List<String> stored, Set<String> named) {
    database.update(
        sql -> {
          long round =
              sql.select("update store set round = round + 1 returning round")
                  .mapTo(Long.class)
                  .one();
          sql
              .select("select sha256 from store_condemned order by sha256")
              .mapTo(String.class)
              .list()
              .stream()
              .filter(named::contains)
              .forEach(
                  sha256 -> sql.execute("delete from store_condemned where sha256 = ?", sha256));
          sql.execute(
              "update store_condemned set confirmed = true, round = ? where not confirmed and round <= ?",
              round,
              settled);
          try (PreparedBatch insert =
              sql.prepareBatch(
                  "insert into store_condemned (sha256, round, confirmed) values (?, ?, false) on conflict do nothing")) {
            stored.stream()
                .filter(sha256 -> !named.contains(sha256))
                .forEach(sha256 -> insert.add(sha256, round));
            insert.execute();
          }
        });
  }
}
