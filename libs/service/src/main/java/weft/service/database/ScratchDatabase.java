package weft.service.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jdbi.v3.core.Jdbi;
import org.sqlite.SQLiteDataSource;
import org.sqlite.jdbc4.JDBC4Connection;

/**
 * An empty SQLite database on which a service's migrations can be run. Its file has no name, so a
 * kill leaves nothing behind, and it lasts only as long as its one connection.
 */
public final class ScratchDatabase implements AutoCloseable {
  private static final String URL = "jdbc:sqlite:";

  private final Configuration migrations;
  private final LastingConnection connection = new LastingConnection();

  /** Flyway closes each connection that it is given. */
  private static final class LastingConnection extends JDBC4Connection {
    LastingConnection() throws SQLException {
      super(URL, "", new Properties());
    }

    @Override
    public void close() {}

    void end() throws SQLException {
      super.close();
    }
  }

  ScratchDatabase(Configuration migrations) throws SQLException {
    this.migrations = migrations;
  }

  public Jdbi jdbi() {
    return Jdbi.create(connection);
  }

  public boolean knows(String version) {
    return Stream.of(flyway().load().info().all())
        .anyMatch(migration -> migration.getVersion().getVersion().equals(version));
  }

  public void migrateTo(String version) {
    flyway().target(version).load().migrate();
  }

  public void migrateToLatest() {
    flyway().load().migrate();
  }

  private FluentConfiguration flyway() {
    return Flyway.configure()
        .locations(migrations.getLocations())
        .resourceProvider(migrations.getResourceProvider())
        .javaMigrationClassProvider(migrations.getJavaMigrationClassProvider())
        .dataSource(
            new SQLiteDataSource() {
              @Override
              public Connection getConnection() {
                return connection;
              }
            });
  }

  @Override
  public void close() throws SQLException {
    connection.end();
  }
}
