package weft.testing.servers;

import java.nio.file.Path;
import java.util.UUID;

/** The databases that every store is tested on. Use as an {@code @EnumSource}. */
public enum Engine {
  SQLITE,
  POSTGRESQL;

  /** The JDBC URL, credentials included, of a new and empty database. */
  public String newDatabase(Path scratch) {
    return switch (this) {
      case SQLITE ->
          "jdbc:sqlite:"
              + scratch.resolve(UUID.randomUUID() + ".db")
              + "?journal_mode=WAL&synchronous=FULL&busy_timeout=10000&foreign_keys=true&transaction_mode=IMMEDIATE";
      case POSTGRESQL -> Postgres.newDatabase();
    };
  }
}
