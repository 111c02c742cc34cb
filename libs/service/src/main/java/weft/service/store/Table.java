package weft.service.store;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.SequencedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table, as the database describes it. */
record Table(String name, SequencedMap<String, Kind> columns) {
  /**
   * These belong to one deployment: its migrations, its unsent events, its unfinished imports, and
   * its object store's upkeep.
   */
  private static final Pattern LOCAL =
      Pattern.compile("flyway_.*|sqlite_.*|outbox|store|store_.*|import_.*");

  /** The types that our migrations use. */
  enum Kind {
    TEXT,
    NUMBER,
    TRUTH,
    BYTES
  }

  /** Each comes after those that it refers to. */
  static List<Table> all(Connection connection) throws SQLException {
    DatabaseMetaData about = connection.getMetaData();
    SortedSet<String> names =
        new TreeSet<>(
            texts(
                about.getTables(null, connection.getSchema(), "%", new String[] {"TABLE"}),
                "TABLE_NAME"));
    names.removeIf(LOCAL.asMatchPredicate());
    SequencedMap<String, Table> ordered = new LinkedHashMap<>();
    for (String name : names) {
      add(connection, name, ordered);
    }
    return List.copyOf(ordered.values());
  }

  private static void add(Connection connection, String name, SequencedMap<String, Table> ordered)
      throws SQLException {
    if (ordered.containsKey(name)) {
      return;
    }
    for (String parent :
        texts(
            connection.getMetaData().getImportedKeys(null, connection.getSchema(), name),
            "PKTABLE_NAME")) {
      add(connection, parent, ordered);
    }
    SequencedMap<String, Kind> columns = new LinkedHashMap<>();
    try (ResultSet rows =
        connection.getMetaData().getColumns(null, connection.getSchema(), name, "%")) {
      while (rows.next()) {
        if (rows.getString("TABLE_NAME").equals(name)) {
          columns.put(rows.getString("COLUMN_NAME"), kindOf(rows.getString("TYPE_NAME")));
        }
      }
    }
    ordered.put(name, new Table(name, columns));
  }

  private static Kind kindOf(String type) throws SQLException {
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "text" -> Kind.TEXT;
      case "bigint", "integer", "int4", "int8" -> Kind.NUMBER;
      case "boolean", "bool" -> Kind.TRUTH;
      case "bytea" -> Kind.BYTES;
      default -> throw new SQLException("a backup cannot hold the type " + type);
    };
  }

  private static List<String> texts(ResultSet rows, String column) throws SQLException {
    try (rows) {
      List<String> texts = new ArrayList<>();
      while (rows.next()) {
        texts.add(rows.getString(column));
      }
      return texts;
    }
  }

  String select() {
    return "select " + String.join(", ", columns.keySet()) + " from " + name;
  }

  String select(Dump.Selection selection) {
    return columns.keySet().stream()
            .map(column -> selection.replaced().getOrDefault(name + "." + column, column))
            .collect(Collectors.joining(", ", "select ", " from "))
        + name
        + " where "
        + selection.condition().apply(name)
        + IntStream.rangeClosed(1, Math.min(3, columns.size()))
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(", ", " order by ", ""));
  }

  String insert() {
    return "insert into "
        + name
        + " ("
        + String.join(", ", columns.keySet())
        + ") values (?"
        + ", ?".repeat(columns.size() - 1)
        + ")";
  }

  void write(ResultSet row, JsonGenerator out) throws SQLException, IOException {
    out.writeStartArray();
    int column = 0;
    for (Kind kind : columns.values()) {
      if (row.getObject(++column) == null) {
        out.writeNull();
        continue;
      }
      switch (kind) {
        case TEXT -> out.writeString(row.getString(column));
        case NUMBER -> out.writeNumber(row.getLong(column));
        case TRUTH -> out.writeBoolean(row.getBoolean(column));
        case BYTES -> out.writeBinary(row.getBytes(column));
      }
    }
    out.writeEndArray();
  }

  void bind(JsonNode row, PreparedStatement insert) throws SQLException, IOException {
    int column = 0;
    for (Kind kind : columns.values()) {
      JsonNode value = row.path(column++);
      if (value.isNull()) {
        insert.setObject(column, null);
        continue;
      }
      switch (kind) {
        case TEXT -> insert.setString(column, value.textValue());
        case NUMBER -> insert.setLong(column, value.longValue());
        case TRUTH -> insert.setBoolean(column, value.booleanValue());
        case BYTES -> insert.setBytes(column, value.binaryValue());
      }
    }
  }
}
