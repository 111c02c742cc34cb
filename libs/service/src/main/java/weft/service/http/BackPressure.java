package weft.service.http;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.routes.MaintenanceApi;
import weft.service.database.Database;

/** Refuses at once what could only wait, while the database is stalled. */
@Singleton
public final class BackPressure {
  private final Database database;

  BackPressure(Database database) {
    this.database = database;
  }

  /** These say how the process is, so they are answered whatever its load. */
  static boolean isExempt(RoutingContext context) {
    return ServiceGuard.isHealthCheck(context)
        || ("/" + MaintenanceApi.STATUS).equals(context.request().path());
  }

  void install(@Observes Filters filters) {
    filters.register(this::screen, ServiceGuard.PRIORITY + 1);
  }

  private void screen(RoutingContext context) {
    if (!isExempt(context)
        && database.isStalled()
        && !(database.readsWhileStalled() && context.request().method().name().equals("GET"))) {
      ServiceGuard.refuse(
          context,
          Problem.Kind.UNAVAILABLE
              .because("the server's database does not answer", ServerReason.STORAGE_FAULT)
              .problem());
    } else {
      context.next();
    }
  }
}
