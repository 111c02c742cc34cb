package weft.service.http;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.Parameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.routes.Routes;

/** Refuses by name a query parameter that the route would ignore, cannot read, or lacks. */
final class KnownParameters {
  @ServerRequestFilter
  void check(ResourceInfo route, UriInfo uri) {
    Map<String, Parameter> declared = new HashMap<>();
    for (Parameter parameter : Declarations.of(route).getParameters()) {
      if (parameter.isAnnotationPresent(QueryParam.class)) {
        declared.put(parameter.getAnnotation(QueryParam.class).value(), parameter);
      }
    }
    MultivaluedMap<String, String> given = uri.getQueryParameters();
    // Mail programs and other sites add their own parameters to a page's address.
    boolean forPrograms = Routes.isForPrograms(uri.getPath());
    given.forEach(
        (name, values) -> {
          if (forPrograms || declared.containsKey(name)) {
            check(name, values, declared.get(name));
          }
        });
    declared.forEach(
        (name, parameter) -> {
          if (isRequired(parameter) && requireNonNullElse(given.getFirst(name), "").isEmpty()) {
            throw refusal("the parameter " + name + " is missing");
          }
        });
  }

  private static void check(String name, List<String> values, @Nullable Parameter declared) {
    if (declared == null) {
      throw refusal("this route has no parameter '" + name + "'");
    }
    if (values.size() > 1) {
      throw refusal("the parameter '" + name + "' is given twice");
    }
    Class<?> type = declared.getType();
    String form =
        type == int.class
            ? "-?[0-9]{1,9}"
            : type == Long.class || type == long.class
                ? "-?[0-9]{1,19}"
                : type == boolean.class ? "true|false" : "(?s).*";
    if (!values.getFirst().matches(form)) {
      throw refusal(
          "the parameter '"
              + name
              + "' has a bad value: it must be "
              + (type == boolean.class ? "true or false" : "a whole number"));
    }
  }

  private static boolean isRequired(Parameter parameter) {
    return !parameter.getType().isPrimitive()
        && !parameter.isAnnotationPresent(DefaultValue.class)
        && !parameter.getAnnotatedType().isAnnotationPresent(Nullable.class);
  }

  private static ProblemException refusal(String cause) {
    return Problem.Kind.INVALID.because(cause, "see /q/openapi");
  }
}
