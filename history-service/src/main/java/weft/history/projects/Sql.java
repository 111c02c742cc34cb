package weft.history.projects;

import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;

/** A part of a query, with the values of its question marks. */
record Sql(String text, List<?> values) {
  static Sql of(String text, Object... values) {
    return new Sql(text, List.of(values));
  }

  Sql then(Sql next) {
    return new Sql(
        text + " " + next.text, Stream.concat(values.stream(), next.values.stream()).toList());
  }

  Sql then(String next, Object... more) {
    return then(of(next, more));
  }

  Query on(Handle sql) {
    return sql.select(text, values.toArray());
  }
}
