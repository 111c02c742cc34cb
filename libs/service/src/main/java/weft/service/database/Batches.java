package weft.service.database;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.scratch.Sequences;

/** Writes of many rows. */
public final class Batches {
  /** So many rows keep SQLite's one writer for a few hundredths of a second. */
  public static final int ROWS = 1000;

  private Batches() {}

  /** The rows of one statement. */
  public interface Rows {
    /** Values bind as in {@link Database}. */
    void add(@Nullable Object... values);
  }

  /**
   * Runs a statement for each item, for which {@code bind} adds one row. Returns how many rows were
   * changed. It goes to the driver directly, since Jdbi takes longer over a row than SQLite does.
   */
  public static <T> int run(
      Handle sql, String statement, Iterable<T> items, BiConsumer<Rows, T> bind) {
    int changed = 0;
    for (List<T> some : Sequences.windows(items, ROWS)) {
      List<@Nullable Object[]> rows = new ArrayList<>();
      some.forEach(item -> bind.accept(values -> rows.add(values), item));
      try (PreparedStatement batch = sql.getConnection().prepareStatement(statement)) {
        for (@Nullable Object[] row : rows) {
          for (int column = 0; column < row.length; column++) {
            batch.setObject(column + 1, Database.stored(row[column]));
          }
          batch.addBatch();
        }
        changed += IntStream.of(batch.executeBatch()).sum();
      } catch (SQLException e) {
        throw new UnableToExecuteStatementException(e, null);
      }
    }
    return changed;
  }

  /**
   * Deletes the rows that a condition picks, in many short transactions. Each begins with {@code
   * guard}, which can stop the work by throwing.
   *
   * @param key the table's primary key
   */
  public static void delete(
      Database database,
      Consumer<Handle> guard,
      String table,
      String key,
      String condition,
      Object... values) {
    String statement =
        "delete from %1$s where (%2$s) in (select %2$s from %1$s where %3$s limit %4$s)"
            .formatted(table, key, condition, ROWS);
    for (int deleted = ROWS; deleted == ROWS; ) {
      deleted =
          database.write(
              sql -> {
                guard.accept(sql);
                return sql.execute(statement, values);
              });
    }
  }

  /**
   * Gives a project's rows to another, in many short transactions. They replace any with the same
   * key there.
   *
   * @param key the table's primary key, after its column {@code project}
   */
  public static void moveProject(
      Database database, String table, String key, ProjectName from, ProjectName to) {
    String some =
        " where project = ? and (%2$s) in (select %2$s from %1$s where project = ? order by %2$s limit %3$s)"
            .formatted(table, key, ROWS);
    for (int moved = ROWS; moved == ROWS; ) {
      moved =
          database.write(
              sql -> {
                sql.execute("delete from " + table + some, to, from);
                return sql.execute("update " + table + " set project = ?" + some, to, from, from);
              });
    }
  }
}
