package weft.service.http;

import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.Parameter;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/** Refuses by name a query parameter that the route would ignore or could not read. */
final class KnownParameters {
  @ServerRequestFilter
  void refuseOthers(ResourceInfo route, UriInfo uri) {
    uri.getQueryParameters()
        .forEach(
            (name, values) -> {
              Class<?> type =
                  Stream.of(route.getResourceMethod().getParameters())
                      .filter(
                          parameter ->
                              parameter.isAnnotationPresent(QueryParam.class)
                                  && parameter.getAnnotation(QueryParam.class).value().equals(name))
                      .findFirst()
                      .map(Parameter::getType)
                      .orElseThrow(() -> refusal("this route has no parameter '" + name + "'"));
              if (values.size() > 1) {
                throw refusal("the parameter '" + name + "' is given twice");
              }
              String form =
                  type == int.class
                      ? "-?[0-9]{1,9}"
                      : type == Long.class
                          ? "-?[0-9]{1,19}"
                          : type == boolean.class ? "true|false" : "(?s).*";
              if (!values.getFirst().matches(form)) {
                throw refusal(
                    "the parameter '"
                        + name
                        + "' has a bad value: it must be "
                        + (type == boolean.class ? "true or false" : "a whole number"));
              }
            });
  }

  private static ProblemException refusal(String cause) {
    return Problem.Kind.INVALID.because(cause, "see /q/openapi");
  }
}
