package weft.service.database;

import java.lang.reflect.Type;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.HandleConsumer;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.argument.ArgumentFactory;
import org.jdbi.v3.core.statement.SqlStatements;
import org.jdbi.v3.core.statement.StatementExceptions;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;

/**
 * Runs SQL that means the same on both engines. Names, paths and UUIDs bind as text, and instants
 * as epoch milliseconds.
 */
public final class Database {
  private static final Duration STALLED_AFTER = Duration.ofSeconds(8);

  private static final Set<Type> TEXT_TYPES =
      Set.of(ProjectName.class, ProjectPath.class, RefName.class, Sid.class, UUID.class);
  private static final Duration LONGEST_GROUP = Duration.ofMillis(20);

  private final Jdbi jdbi;
  private final boolean sqlite;
  private final Configuration migrations;
  private final GroupCommit writers;
  private final AtomicInteger writing = new AtomicInteger();
  private volatile boolean probing;
  private volatile long lastProgress = System.nanoTime();
  private final List<Runnable> afterWrite = new CopyOnWriteArrayList<>();

  Database(Jdbi jdbi, boolean sqlite, Configuration migrations) {
    this.migrations = migrations;
    this.sqlite = sqlite;
    writers = new GroupCommit(jdbi, LONGEST_GROUP.toNanos());
    this.jdbi = jdbi.registerArgument((ArgumentFactory.Preparable) (type, _) -> binderOf(type));
    jdbi.getConfig(SqlStatements.class).setAttachAllStatementsForCleanup(false);
    // Bound values are users' text and token digests, which do not belong in a log.
    jdbi.getConfig(StatementExceptions.class)
        .setMessageRendering(StatementExceptions.MessageRendering.NONE);
  }

  /** Migrates and opens a database outside Quarkus, without a pool. */
  public static Database open(String url) {
    return open(url, Flyway.configure());
  }

  /** The same, with the migrations that {@code settings} name. */
  public static Database open(String url, FluentConfiguration settings) {
    settings.dataSource(url, null, null).load().migrate();
    return new Database(Jdbi.create(url), url.startsWith("jdbc:sqlite:"), settings);
  }

  public ScratchDatabase newScratch() throws SQLException {
    return new ScratchDatabase(migrations);
  }

  public static Instant instant(ResultSet row, String column) throws SQLException {
    return Instant.ofEpochMilli(row.getLong(column));
  }

  public static UUID uuid(ResultSet row, String column) throws SQLException {
    return UUID.fromString(row.getString(column));
  }

  /** Runs queries that each see the latest commit. It never blocks a writer. */
  public <R, X extends Exception> R read(HandleCallback<R, X> queries) throws X {
    Handle transaction = writers.current();
    return transaction == null ? jdbi.withHandle(queries) : queries.withHandle(transaction);
  }

  /**
   * Runs one transaction, which is durable when this returns. SQLite runs them one at a time;
   * PostgreSQL does not, so a read that decides a write must follow a row lock.
   */
  public <R, X extends Exception> R write(HandleCallback<R, X> transaction) throws X {
    R result =
        inTransaction(
            sql -> {
              writing.incrementAndGet();
              try {
                return transaction.withHandle(sql);
              } finally {
                lastProgress = sqlite ? System.nanoTime() : lastProgress;
                writing.decrementAndGet();
              }
            });
    lastProgress = System.nanoTime();
    afterWrite.forEach(Runnable::run);
    return result;
  }

  private <R, X extends Exception> R inTransaction(HandleCallback<R, X> work) throws X {
    if (!sqlite) {
      return jdbi.inTransaction(work);
    }
    Handle outer = writers.current();
    return outer == null ? writers.run(work) : work.withHandle(outer);
  }

  /** {@link #write}, with no result. */
  public <X extends Exception> void update(HandleConsumer<X> transaction) throws X {
    write(
        handle -> {
          transaction.useHandle(handle);
          return true;
        });
  }

  /** Runs queries that all see one moment. It never blocks a writer. */
  public <X extends Exception> void readOneMoment(HandleConsumer<X> queries) throws X {
    if (!sqlite) {
      jdbi.useTransaction(
          org.jdbi.v3.core.transaction.TransactionIsolationLevel.REPEATABLE_READ, queries);
      return;
    }
    // The driver's own transactions take the write lock.
    jdbi.useHandle(
        sql -> {
          sql.execute("begin deferred");
          try {
            queries.useHandle(sql);
          } finally {
            sql.execute("rollback");
          }
        });
  }

  /** No transaction has got through for a while. On SQLite, a long one of our own is no stall. */
  public boolean isStalled() {
    return probing
        && System.nanoTime() - lastProgress > STALLED_AFTER.toNanos()
        && !(sqlite && writing.get() > 0);
  }

  /** What stalls SQLite is another program's write lock. */
  public boolean readsWhileStalled() {
    return sqlite;
  }

  /** Writes nothing, but takes SQLite's write lock. */
  void probe() {
    // The time since the last answer is not the database's: this process may have been paused.
    if (!probing) {
      lastProgress = System.nanoTime();
      probing = true;
    }
    inTransaction(sql -> sql.select("select 1").mapTo(Integer.class).one());
    probing = false;
  }

  public void afterEachWrite(Runnable listener) {
    afterWrite.add(listener);
  }

  /** What a column holds for a value. */
  static @Nullable Object stored(@Nullable Object value) {
    if (value instanceof Instant time) {
      return time.toEpochMilli();
    }
    return value instanceof Enum<?> constant
        ? constant.name()
        : value != null && TEXT_TYPES.contains(value.getClass()) ? value.toString() : value;
  }

  /** Jdbi tries its own binders before any that are not preparable. */
  private static Optional<Function<Object, Argument>> binderOf(Type type) {
    return type.equals(Instant.class) || TEXT_TYPES.contains(type)
        ? Optional.of(
            value -> (position, statement, _) -> statement.setObject(position, stored(value)))
        : Optional.empty();
  }
}
