package weft.service.http;

import io.quarkus.arc.properties.UnlessBuildProperty;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.service.Peers;

/** Lets only other services in, apart from the health checks. The gateway has its own guard. */
@Singleton
@UnlessBuildProperty(name = "weft.faces-users", stringValue = "true", enableIfMissing = true)
public final class ServiceGuard {
  /** Ahead of every route, the framework's own too. */
  public static final int PRIORITY = 1000;

  private static final String ADMITTED = ServiceGuard.class.getName();

  private final Peers peers;

  ServiceGuard(Peers peers) {
    this.peers = peers;
  }

  public static boolean isHealthCheck(RoutingContext context) {
    return Set.of("/q/health", "/q/health/live", "/q/health/ready", "/q/health/started")
        .contains(context.request().path());
  }

  /** For a guard ahead of this one, which has checked another credential. */
  public static void admit(RoutingContext context) {
    context.put(ADMITTED, true);
  }

  /** Answers outside Quarkus REST. The body is left unread, so the connection ends. */
  public static void refuse(RoutingContext context, Problem problem) {
    refuse(context, problem, Problem.MEDIA_TYPE, Json.write(problem));
  }

  /** The same, with the problem in another form. */
  public static void refuse(
      RoutingContext context, Problem problem, String mediaType, String body) {
    if (problem.is(Problem.Kind.TOO_MANY)) {
      context.response().putHeader("Retry-After", ProblemReplies.RETRY_SECONDS);
    }
    if (problem.is(Problem.Kind.UNAUTHENTICATED)) {
      context.response().putHeader("WWW-Authenticate", "Bearer");
    }
    context.request().resume();
    context
        .response()
        .setStatusCode(problem.status())
        .putHeader("Content-Type", mediaType)
        .end(body);
  }

  void install(@Observes Filters filters) {
    filters.register(
        context -> {
          if (isHealthCheck(context)
              || context.get(ADMITTED) != null
              || peers.sent(context.request().getHeader("Authorization"))) {
            context.next();
          } else {
            refuse(
                context,
                Problem.Kind.UNAUTHENTICATED
                    .because(
                        "this service answers only other Weft services",
                        "go through the gateway; if this is it, give every service the same weft.service-token")
                    .problem());
          }
        },
        PRIORITY);
  }
}
