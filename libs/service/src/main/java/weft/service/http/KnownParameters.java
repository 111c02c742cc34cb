package weft.service.http;

import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.UriInfo;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import weft.protocol.Problem;

/** Refuses a query parameter that the route does not have, so that none is ignored. */
final class KnownParameters {
  @ServerRequestFilter
  void refuseOthers(ResourceInfo route, UriInfo uri) {
    for (String name : uri.getQueryParameters().keySet()) {
      boolean known =
          Stream.of(route.getResourceMethod().getParameters())
              .map(parameter -> parameter.getAnnotation(QueryParam.class))
              .anyMatch(declared -> declared != null && declared.value().equals(name));
      if (!known) {
        throw Problem.Kind.INVALID.because(
            "this route has no parameter '" + name + "'", "see /q/openapi");
      }
    }
  }
}
