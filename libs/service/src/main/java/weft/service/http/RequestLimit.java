package weft.service.http;

import io.quarkus.arc.properties.UnlessBuildProperty;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/**
 * Refuses a service's requests past so many at once. The gateway shares its places among users
 * instead.
 */
@Singleton
@UnlessBuildProperty(name = "weft.faces-users", stringValue = "true", enableIfMissing = true)
public final class RequestLimit {
  /** Below the 200 worker threads, so that health checks always get one. */
  public static final String MOST_REQUESTS = "160";

  private final Semaphore places;

  RequestLimit(
      @ConfigProperty(name = "weft.most-requests", defaultValue = MOST_REQUESTS) int most) {
    places = new Semaphore(most);
  }

  public static ProblemException reached() {
    return Problem.Kind.TOO_MANY.because(
        "the server has too many requests under way", "try again in a second");
  }

  void install(@Observes Filters filters) {
    filters.register(this::screen, ServiceGuard.PRIORITY + 1);
  }

  private void screen(RoutingContext context) {
    if (BackPressure.isExempt(context)) {
      context.next();
    } else if (places.tryAcquire()) {
      context.addEndHandler(_ -> places.release());
      context.next();
    } else {
      ServiceGuard.refuse(context, reached().problem());
    }
  }
}
