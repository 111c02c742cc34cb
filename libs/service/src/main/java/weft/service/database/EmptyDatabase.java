package weft.service.database;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;
import org.jdbi.v3.core.Jdbi;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/**
 * Tells a new server's database from one that was lost, before a migration makes them look alike.
 *
 * @param expected the setting {@code weft.database.expect}: "new" or "existing"
 * @param serverHasProjects decides where that is not set
 */
record EmptyDatabase(String service, Optional<String> expected, BooleanSupplier serverHasProjects) {
  private static final Logger LOG = Logger.getLogger(EmptyDatabase.class);
  private static final Duration RETRY = Duration.ofMillis(500);
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  void refuseIfLost(Jdbi database) {
    if (expected.isPresent() && !List.of("new", "existing").contains(expected.get())) {
      throw new IllegalStateException(
          "WEFT_DATABASE_EXPECT is '" + expected.get() + "'; use new or existing, or unset it");
    }
    if (wasMigrated(database)) {
      return;
    }
    if (expected.equals(Optional.of("existing"))) {
      throw new IllegalStateException(
          "its database is empty or missing, but this server has had one");
    }
    if (expected.isEmpty() && awaitAnswer()) {
      throw new IllegalStateException(
          "the database of "
              + service
              + " is empty, but the server has projects; put the database back, or load a backup"
              + " into a new server; to go on without its data, start once with"
              + " WEFT_DATABASE_EXPECT=new");
    }
  }

  private static boolean wasMigrated(Jdbi database) {
    return database.withHandle(
        sql ->
            sql.queryMetadata(
                    about ->
                        about.getTables(
                            null, about.getConnection().getSchema(), "flyway_schema_history", null))
                .mapToMap()
                .findFirst()
                .isPresent());
  }

  /** At a server's first start, history-service is starting too. */
  private boolean awaitAnswer() {
    long start = System.nanoTime();
    for (boolean first = true; ; first = false) {
      try {
        return serverHasProjects.getAsBoolean();
      } catch (ProblemException e) {
        if (!e.is(Problem.Kind.UNAVAILABLE) || System.nanoTime() - start > PATIENCE.toNanos()) {
          throw new IllegalStateException(
              "its database is empty, and history-service did not say whether the server is new ("
                  + e.getMessage()
                  + "); if it is, start once with WEFT_DATABASE_EXPECT=new");
        }
        if (first) {
          LOG.info(
              "The database is empty; waiting for history-service to say if the server is new");
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }
}
