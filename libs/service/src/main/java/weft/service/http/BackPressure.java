package weft.service.http;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.protocol.Problem;
import weft.service.database.Database;

/**
 * Refuses at once what could only wait: past so many requests, or while the database is stalled.
 */
@Singleton
public final class BackPressure {
  /** Below the 200 worker threads, so that health checks always get one. */
  public static final String MOST_REQUESTS = "160";

  private final Database database;
  private final Semaphore room;

  BackPressure(
      Database database,
      @ConfigProperty(name = "weft.most-requests", defaultValue = MOST_REQUESTS) int most,
      @ConfigProperty(name = "weft.faces-users", defaultValue = "false") boolean facesUsers) {
    this.database = database;
    // The gateway counts once it knows whose request it is.
    room = new Semaphore(facesUsers ? Integer.MAX_VALUE : most);
  }

  void install(@Observes Filters filters) {
    filters.register(this::screen, ServiceGuard.PRIORITY + 1);
  }

  private void screen(RoutingContext context) {

    if (ServiceGuard.isHealthCheck(context)
        || Set.of("/live", "/internal/vitals").contains(context.request().path())) {
      context.next();
    } else if (database.isStalled()
        && !(database.readsWhileStalled() && context.request().method().name().equals("GET"))) {
      ServiceGuard.refuse(
          context,
          Problem.Kind.UNAVAILABLE
              .because(
                  "the server's database does not answer",
                  "try again; an operator can run `weft doctor`")
              .problem());
    } else if (room.tryAcquire()) {
      context.addEndHandler(_ -> room.release());
      context.next();
    } else {
      ServiceGuard.refuse(
          context,
          Problem.Kind.TOO_MANY
              .because("the server has too many requests under way", "try again in a second")
              .problem());
    }
  }
}
