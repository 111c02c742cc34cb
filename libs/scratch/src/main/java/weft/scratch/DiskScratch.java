package weft.scratch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import weft.files.WriteBehind;

/**
 * An SQLite database in a temporary file. The file has no name, so a kill leaves nothing. It is
 * opened when it is first needed.
 */
final class DiskScratch implements Scratch {
  private static final int CACHE_KIB = 16 << 10;

  private @Nullable Connection connection;
  private @Nullable FileChannel channel;
  private @Nullable WriteBehind behind;
  private int tables;

  private Connection connection() {
    if (connection == null) {
      connection = open();
    }
    return connection;
  }

  private Connection open() {
    SQLiteConfig settings = new SQLiteConfig();
    settings.setJournalMode(SQLiteConfig.JournalMode.OFF);
    settings.setSynchronous(SQLiteConfig.SynchronousMode.OFF);
    settings.setLockingMode(SQLiteConfig.LockingMode.EXCLUSIVE);
    settings.setCacheSize(-CACHE_KIB);
    settings.setGetGeneratedKeys(false);
    try {
      Path file = Files.createTempFile("weft-scratch-", ".db");
      try {
        Connection opened = settings.createConnection("jdbc:sqlite:" + file.toUri());
        // One transaction that never ends, so that pages are written only when the cache is full.
        opened.setAutoCommit(false);
        channel = FileChannel.open(file);
        behind = WriteBehind.ofTemporary(channel);
        return opened;
      } finally {
        Files.delete(file);
      }
    } catch (SQLException | IOException e) {
      throw failure(e);
    }
  }

  @Override
  public <V> ScratchMap<V> map(Class<V> type) {
    return new DiskMap<>(this, newTable(), RecordCodec.of(type));
  }

  @Override
  public <V> List<V> list(Class<V> type) {
    DiskMap<V> items = new DiskMap<>(this, newTable(), RecordCodec.of(type));
    return new PagedList<>() {
      private int size;

      @Override
      public boolean add(V item) {
        return items.add(Keys.of(size++), item);
      }

      @Override
      protected List<V> page(int from, int most) {
        return items.valuesFrom(Keys.of(from), most);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  /** It is closed with the database. */
  PreparedStatement prepare(String statement) {
    try {
      return connection().prepareStatement(statement);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private String newTable() {
    String name = "t" + ++tables;
    try (Statement create = connection().createStatement()) {
      create.execute("create table " + name + " (k blob primary key, v blob) without rowid");
    } catch (SQLException e) {
      throw failure(e);
    }
    return name;
  }

  static UncheckedIOException failure(Exception cause) {
    return new UncheckedIOException(
        new IOException(
            "a temporary database in "
                + System.getProperty("java.io.tmpdir")
                + " failed ("
                + cause.getMessage()
                + "); that directory needs free space, and must allow programs to run",
            cause));
  }

  @Override
  public void close() {
    try (FileChannel _ = channel;
        WriteBehind _ = behind) {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException | IOException e) {
      throw failure(e);
    }
  }
}
