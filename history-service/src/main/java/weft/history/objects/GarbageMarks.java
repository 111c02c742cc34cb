package weft.history.objects;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Gatherers;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.database.Database;

/**
 * The state of garbage collection, which all processes share. A round marks the objects that
 * nothing names. Once every lease that began before has ended, a later round confirms the mark,
 * since such a lease may have named the object again unawares. After the same wait, for readers,
 * the object is deleted. A lease that began later sees the mark, and clears it before it writes
 * that object.
 */
final class GarbageMarks {
  /** A process that has not reported for this long is dead, and its leases with it. */
  private static final Duration DEAD = Duration.ofHours(24);

  private static final Duration LATELY = Duration.ofSeconds(90);
  private static final int AT_ONCE = 200;

  private final Database database;
  private final String user = UUID.randomUUID().toString();

  /** {@code marked} once the storage carries the id. */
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

  /** For a process that has ended, or is ending. */
  void forget(String ended) {
    database.update(sql -> sql.execute("delete from store_user where id = ?", ended));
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

  void clear(Set<String> digests) {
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

  /** Each row stays locked while its object is deleted, so whoever clears it writes afterwards. */
  int deleteConfirmed(long settled, Storage storage) throws IOException {
    int deleted = 0;
    for (List<String> some :
        Sequences.windows(marks("confirmed and round <= " + settled), AT_ONCE)) {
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
                    storage.delete(sha256);
                    count++;
                  }
                }
                return count;
              });
    }
    return deleted;
  }

  /**
   * Brings the marks up to date. Each transaction that sets some is a round of its own.
   *
   * @param unused the objects that nothing named, as read after {@code settled}
   */
  void update(long settled, ScratchMap<String> unused) {
    for (List<String> some :
        Sequences.windows(
            Sequences.filter(marks("true"), sha256 -> !unused.has(sha256)), Batches.ROWS)) {
      database.update(
          sql ->
              Batches.run(
                  sql, "delete from store_condemned where sha256 = ?", some, Batches.Rows::add));
    }
    for (List<String> some : Sequences.windows(unused, Batches.ROWS)) {
      database.update(
          sql -> {
            long round =
                sql.select("update store set round = round + 1 returning round")
                    .mapTo(Long.class)
                    .one();
            Batches.run(
                sql,
                "insert into store_condemned (sha256, round, confirmed) values (?, ?, false) on conflict (sha256)"
                    + " do update set confirmed = true, round = excluded.round where not store_condemned.confirmed and store_condemned.round <= ?",
                some,
                (mark, sha256) -> mark.add(sha256, round, settled));
          });
    }
  }

  private Iterable<String> marks(String condition) {
    return Sequences.paged(
        last ->
            database.read(
                sql ->
                    sql.select(
                            "select sha256 from store_condemned where sha256 > ? and "
                                + condition
                                + " order by sha256 limit ?",
                            requireNonNullElse(last, ""),
                            Batches.ROWS)
                        .mapTo(String.class)
                        .list()));
  }
}
