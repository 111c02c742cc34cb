package weft.service.database;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import weft.service.Chore;

/**
 * A service is not ready while its database is stalled. The answer never waits for the database.
 */
@Readiness
@Singleton
final class DatabaseHealth implements HealthCheck {
  private final Database database;
  private final Chore probe;

  DatabaseHealth(Database database) {
    this.database = database;
    probe = new Chore("reaching the database", Duration.ofSeconds(1), database::probe);
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("database").status(!database.isStalled()).build();
  }

  void start(@Observes StartupEvent event) {
    probe.start();
  }

  void stop(@Observes ShutdownEvent event) {
    probe.stop();
  }
}
