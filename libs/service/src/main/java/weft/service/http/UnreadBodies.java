package weft.service.http;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpServerRequest;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/**
 * Throws away what is left of a request's body once it is answered. Quarkus would queue it in
 * memory, for a reader that has gone. Closing instead would hide the answer from a client that
 * reads none until it has sent everything.
 */
@Singleton
final class UnreadBodies {
  void install(@Observes Filters filters) {
    filters.register(
        context -> {
          context.addEndHandler(_ -> discardRest(context.request()));
          context.next();
        },
        ServiceGuard.PRIORITY + 2);
  }

  private static void discardRest(HttpServerRequest request) {
    try {
      if (!request.isEnded()) {
        request.handler(_ -> {}).resume();
      }
    } catch (IllegalStateException _) {
      // The body has ended meanwhile.
    }
  }
}
