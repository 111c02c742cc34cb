package weft.service.database;

import java.util.Collection;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * Runs a statement for many rows. A batch keeps each row's bindings until it is executed, so that
 * is done every few rows.
 */
public final class Batches {
  private static final int ROWS = 1000;

  private Batches() {}

  /** {@code bind} adds one row for an item. Returns how many rows were changed. */
  public static <T> int run(
      Handle sql, String statement, Collection<T> items, BiConsumer<PreparedBatch, T> bind) {
    int changed = 0;
    for (Iterator<T> rest = items.iterator(); rest.hasNext(); ) {
      try (PreparedBatch batch = sql.prepareBatch(statement)) {
        while (rest.hasNext() && batch.size() < ROWS) {
          bind.accept(batch, rest.next());
        }
        changed += IntStream.of(batch.execute()).sum();
      }
    }
    return changed;
  }
}
