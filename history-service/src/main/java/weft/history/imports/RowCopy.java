package weft.history.imports;

import java.sql.ResultSetMetaData;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import weft.model.ProjectName;
import weft.service.database.Batches;
import weft.service.database.Database;

/**
 * Copies one project's rows of a table to another project, in many short transactions.
 *
 * @param key the table's primary key, after its column {@code project}
 */
record RowCopy(Database database, String table, String key) {
  void run(ProjectName from, ProjectName to, Consumer<Handle> guard) {
    String columns = String.join(", ", database.read(this::otherColumns));
    String keyMarks = key.replaceAll("[a-z0-9_]+", "?");
    List<Object> last = List.of();
    for (int copied = Batches.ROWS; copied == Batches.ROWS; ) {
      List<Object> after = last;
      copied =
          database.write(
              sql -> {
                guard.accept(sql);
                return sql.execute(
                    "insert into %1$s (project, %2$s) select ?, %2$s from %1$s where project = ?%3$s order by %4$s limit %5$s"
                        .formatted(
                            table,
                            columns,
                            after.isEmpty() ? "" : " and (" + key + ") > (" + keyMarks + ")",
                            key,
                            Batches.ROWS),
                    Stream.concat(Stream.of(to, from), after.stream()).toArray());
              });
      last = database.read(sql -> lastKey(sql, to));
    }
  }

  private List<String> otherColumns(Handle sql) {
    return sql.select("select * from " + table + " where false")
        .scanResultSet(
            (results, context) -> {
              try (context) {
                ResultSetMetaData about = results.get().getMetaData();
                List<String> names = new ArrayList<>();
                for (int column = 1; column <= about.getColumnCount(); column++) {
                  names.add(about.getColumnName(column));
                }
                names.remove("project");
                return names;
              }
            });
  }

  private List<Object> lastKey(Handle sql, ProjectName project) {
    return sql.select(
            "select "
                + key
                + " from "
                + table
                + " where project = ? order by "
                + key.replace(",", " desc,")
                + " desc limit 1",
            project)
        .map(
            (row, _) -> {
              List<Object> values = new ArrayList<>();
              for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
                values.add(row.getObject(column));
              }
              return values;
            })
        .findOne()
        .orElse(List.of());
  }
}
