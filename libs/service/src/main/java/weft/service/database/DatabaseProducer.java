package weft.service.database;

import io.agroal.api.AgroalDataSource;
import io.quarkus.agroal.DataSource;
import io.quarkus.arc.InjectableInstance;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.jdbi.v3.core.Jdbi;

/** Picks whichever of the two datasources was given a URL. */
final class DatabaseProducer {
  @Produces
  @Singleton
  @Startup
  Database database(
      @DataSource("pg") InjectableInstance<AgroalDataSource> postgres,
      @DataSource("sqlite") InjectableInstance<AgroalDataSource> sqlite) {
    boolean onPostgres = postgres.getHandle().getBean().isActive();
    if (onPostgres == sqlite.getHandle().getBean().isActive()) {
      throw new IllegalStateException(
          "set exactly one of quarkus.datasource.pg.jdbc.url and quarkus.datasource.sqlite.jdbc.url");
    }
    return new Database(Jdbi.create(onPostgres ? postgres.get() : sqlite.get()), !onPostgres);
  }
}
