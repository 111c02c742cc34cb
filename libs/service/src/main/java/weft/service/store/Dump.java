package weft.service.store;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.operations.BackupPart;
import weft.service.database.Database;
import weft.service.database.ScratchDatabase;

/**
 * A database's rows in a temporary file, as lines of JSON: the format and the schema's version,
 * then for each table its name and columns, and an array for each row.
 */
public final class Dump implements Closeable {
  private static final String NAME = BackupPart.TABLES;
  private static final int VERSION = 1;
  private static final int ROWS_PER_BATCH = 500;

  private final ObjectMapper json = new ObjectMapper();

  /** Its name goes as it is opened, so a kill leaves nothing behind. */
  private final FileChannel file =
      FileChannel.open(
          Files.createTempFile("weft-dump-", ".jsonl"),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);

  private Dump() throws IOException {
    json.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
    json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
    json.getFactory()
        .setStreamReadConstraints(
            StreamReadConstraints.builder().maxStringLength(256 << 20).build());
  }

  /**
   * Which rows to take, in a fixed order.
   *
   * @param condition for each table's name
   * @param replaced expressions that stand in for columns, by {@code table.column}
   */
  public record Selection(UnaryOperator<String> condition, Map<String, String> replaced) {}

  /** It loads like any other, and leaves a table empty if it has none of its rows. */
  public static Dump of(Database database, Selection selection) throws IOException {
    return of(database, table -> table.select(selection), _ -> {});
  }

  /** {@code alsoRead} sees the same moment. */
  public static Dump of(Database database, Consumer<Handle> alsoRead) throws IOException {
    return of(database, Table::select, alsoRead);
  }

  private static Dump of(
      Database database, Function<Table, String> query, Consumer<Handle> alsoRead)
      throws IOException {
    Dump dump = new Dump();
    try {
      database.readOneMoment(
          sql -> {
            dump.write(sql, query);
            alsoRead.accept(sql);
          });
      return dump;
    } catch (IOException | RuntimeException e) {
      dump.close();
      throw e;
    }
  }

  /**
   * It is the last file of its bundle, so a bundle that is cut short is noticed before any row is
   * touched.
   */
  public static Dump lastIn(BundleReader bundle, BundleReader.@Nullable Entry entry)
      throws IOException {
    if (entry == null || !entry.name().equals(NAME)) {
      throw refusal("it has no " + NAME + " where one belongs");
    }
    Dump dump = new Dump();
    try {
      entry.content().transferTo(dump.emptied());
      if (bundle.next() != null) {
        throw refusal("a file follows " + NAME);
      }
      return dump;
    } catch (IOException | RuntimeException e) {
      dump.close();
      throw e;
    }
  }

  public void addTo(BundleWriter bundle) throws IOException {
    addTo(bundle, NAME);
  }

  public void addTo(BundleWriter bundle, String name) throws IOException {
    bundle.add(name, file.size(), false, this::writeTo);
  }

  public void writeTo(OutputStream out) throws IOException {
    fromStart().transferTo(out);
  }

  /** Replaces every row in one transaction, which {@code check} can still refuse. */
  public void load(Database database, Consumer<Handle> check) throws IOException {
    String schema = schema();
    if (!schema.equals(database.read(Dump::schemaOf))) {
      upgrade(schema, database);
    }
    database.update(
        sql -> {
          load(sql);
          check.accept(sql);
        });
  }

  private String schema() throws IOException {
    try (MappingIterator<JsonNode> lines = lines()) {
      JsonNode heading = next(lines);
      if (!heading.path("format").isInt() || !heading.path("schema").isTextual()) {
        throw refusal(NAME + " has no heading");
      }
      if (heading.path("format").intValue() != VERSION) {
        throw tooNew();
      }
      return heading.path("schema").textValue();
    } catch (JsonProcessingException e) {
      throw refusal(NAME + " is malformed");
    }
  }

  /** The rows go through the same migrations as those of a server that was upgraded in place. */
  private void upgrade(String schema, Database database) throws IOException {
    try (ScratchDatabase scratch = database.newScratch()) {
      if (!scratch.knows(schema)) {
        throw tooNew();
      }
      scratch.migrateTo(schema);
      scratch.jdbi().useTransaction(this::load);
      scratch.migrateToLatest();
      scratch.jdbi().useHandle(sql -> write(sql, Table::select));
    } catch (SQLException e) {
      throw new IOException("the backup's rows could not be migrated: " + e.getMessage(), e);
    }
  }

  private void load(Handle sql) throws IOException {
    try (MappingIterator<JsonNode> lines = lines()) {
      lines.nextValue();
      load(sql, lines);
    } catch (JsonProcessingException e) {
      throw refusal(NAME + " is malformed");
    } catch (SQLException e) {
      throw Problem.Kind.UNAVAILABLE.because(
          "the database did not take the backup's rows: " + String.valueOf(e.getSQLState()),
          "check its free space, and that the backup is unchanged");
    }
  }

  private MappingIterator<JsonNode> lines() throws IOException {
    return json.readerFor(JsonNode.class).readValues(fromStart());
  }

  private InputStream fromStart() throws IOException {
    return Channels.newInputStream(file.position(0));
  }

  private OutputStream emptied() throws IOException {
    return Channels.newOutputStream(file.truncate(0));
  }

  private void load(Handle sql, MappingIterator<JsonNode> lines) throws IOException, SQLException {
    List<Table> tables = Table.all(sql.getConnection());
    tables.reversed().forEach(table -> sql.execute("delete from " + table.name()));
    JsonNode line = next(lines);
    for (Table table : tables) {
      if (!line.equals(json.valueToTree(heading(table)))) {
        throw refusal("it lacks the table " + table.name());
      }
      try (PreparedStatement insert = sql.getConnection().prepareStatement(table.insert())) {
        line = next(lines);
        for (int rows = 1; line.isArray(); rows++) {
          table.bind(line, insert);
          line = next(lines);
          insert.addBatch();
          if (rows % ROWS_PER_BATCH == 0) {
            insert.executeBatch();
          }
        }
        insert.executeBatch();
      }
    }
    if (!line.isMissingNode()) {
      throw refusal("it has a table that this service lacks");
    }
  }

  private JsonNode next(MappingIterator<JsonNode> lines) throws IOException {
    return lines.hasNextValue() ? lines.nextValue() : json.missingNode();
  }

  private void write(Handle sql, Function<Table, String> query) throws IOException {
    try (JsonGenerator out = json.createGenerator(emptied())) {
      out.setRootValueSeparator(new SerializedString("\n"));
      out.writeObject(heading(sql));
      for (Table table : Table.all(sql.getConnection())) {
        out.writeObject(heading(table));
        try (PreparedStatement select = sql.getConnection().prepareStatement(query.apply(table))) {
          select.setFetchSize(ROWS_PER_BATCH);
          try (ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
              table.write(rows, out);
            }
          }
        }
      }
    } catch (SQLException e) {
      throw new IOException("the database could not be read: " + e.getMessage(), e);
    }
  }

  private static Map<String, Object> heading(Handle sql) {
    return new TreeMap<>(Map.of("format", VERSION, "schema", schemaOf(sql)));
  }

  private static String schemaOf(Handle sql) {
    return sql.select(
            "select version from flyway_schema_history order by installed_rank desc limit 1")
        .mapTo(String.class)
        .one();
  }

  private static ProblemException tooNew() {
    return Problem.Kind.INVALID.because(
        "the backup was made by a later release of Weft", "upgrade this server, and load it again");
  }

  private static Map<String, Object> heading(Table table) {
    return new TreeMap<>(
        Map.of("table", table.name(), "columns", List.copyOf(table.columns().keySet())));
  }

  private static ProblemException refusal(String cause) {
    return Problem.Kind.INVALID.because(
        "this is not that part of a backup: " + cause, ServerReason.NOT_A_BACKUP);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
