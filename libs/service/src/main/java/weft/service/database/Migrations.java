package weft.service.database;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jdbi.v3.core.Jdbi;
import org.sqlite.SQLiteDataSource;

/** A service's migrations, to run on a scratch SQLite file. */
public final class Migrations {
  private final Configuration source;

  Migrations(Configuration source) {
    this.source = source;
  }

  /** The file as a database, which no migration has touched yet if it is new. */
  public Jdbi open(Path file) {
    return Jdbi.create(dataSource(file));
  }

  public boolean has(String version, Path file) {
    return Stream.of(on(file).load().info().all())
        .anyMatch(migration -> migration.getVersion().getVersion().equals(version));
  }

  public void runUpTo(String version, Path file) {
    on(file).target(MigrationVersion.fromVersion(version)).load().migrate();
  }

  public void runAll(Path file) {
    on(file).load().migrate();
  }

  private FluentConfiguration on(Path file) {
    return Flyway.configure()
        .locations(source.getLocations())
        .resourceProvider(source.getResourceProvider())
        .javaMigrationClassProvider(source.getJavaMigrationClassProvider())
        .dataSource(dataSource(file));
  }

  private static SQLiteDataSource dataSource(Path file) {
    SQLiteDataSource scratch = new SQLiteDataSource();
    scratch.setUrl("jdbc:sqlite:" + file.toUri());
    scratch.setEnforceForeignKeys(true);
    scratch.setSynchronous("OFF");
    return scratch;
  }
}
