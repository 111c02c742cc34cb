package weft.service.database;

import io.agroal.api.AgroalDataSource;
import io.quarkus.agroal.DataSource;
import io.quarkus.arc.InjectableInstance;
import io.quarkus.flyway.FlywayDataSource;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.Config;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Jdbi;
import weft.service.Encryption;
import weft.service.Peers;

/** Picks whichever of the two datasources was given a URL, and migrates it. */
final class DatabaseProducer {
  @Produces
  @Singleton
  @Startup(1)
  Database database(
      @DataSource("pg") InjectableInstance<AgroalDataSource> postgres,
      @DataSource("sqlite") InjectableInstance<AgroalDataSource> sqlite,
      @FlywayDataSource("pg") InjectableInstance<Flyway> postgresMigrations,
      @FlywayDataSource("sqlite") InjectableInstance<Flyway> sqliteMigrations,
      Config config,
      Peers peers) {
    // A service opens its database before any other connection, and before it listens.
    new Encryption(config).check();
    boolean onPostgres = postgres.getHandle().getBean().isActive();
    if (onPostgres == sqlite.getHandle().getBean().isActive()) {
      throw new IllegalStateException(
          "set exactly one of quarkus.datasource.pg.jdbc.url and quarkus.datasource.sqlite.jdbc.url");
    }
    Jdbi jdbi = Jdbi.create(onPostgres ? postgres.get() : sqlite.get());
    String service = config.getValue("quarkus.application.name", String.class);
    // History-service asks its object store instead, and an agent asks for its claims at each
    // start.
    boolean asks = !service.equals("history-service") && !service.equals("burner-agent");
    new EmptyDatabase(
            service,
            config.getOptionalValue("weft.database.expect", String.class).map(String::strip),
            () -> asks && !peers.history().allProjects().isEmpty())
        .refuseIfLost(jdbi);
    Flyway flyway = onPostgres ? postgresMigrations.get() : sqliteMigrations.get();
    flyway.migrate();
    return new Database(jdbi, !onPostgres, flyway.getConfiguration());
  }
}
