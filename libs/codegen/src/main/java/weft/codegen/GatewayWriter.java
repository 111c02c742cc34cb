package weft.codegen;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Writes the gateway's resource for the public routes of an interface. See {@code Publishes}. */
final class GatewayWriter {
  private static final String OPENAPI = "org.eclipse.microprofile.openapi.annotations.";
  private static final String TAG = OPENAPI + "tags.Tag";

  private final SourceFiles files;
  private final TypeElement handler;
  private final TypeElement api;
  private final Set<String> handled;

  GatewayWriter(SourceFiles files, TypeElement handler) {
    this.files = files;
    this.handler = handler;
    api = Annotations.types(handler, Generator.PUBLISHES).getFirst();
    handled =
        ElementFilter.methodsIn(handler.getEnclosedElements()).stream()
            .filter(method -> method.getModifiers().contains(Modifier.PUBLIC))
            .map(method -> method.getSimpleName().toString())
            .collect(Collectors.toSet());
  }

  void write() {
    List<Route> routes = Route.allOf(api).stream().filter(Route::isPublic).toList();
    for (String name : handled) {
      // Or renaming a route would silently drop the gateway's own checks on it.
      if (routes.stream().noneMatch(route -> route.name().equals(name))) {
        throw new IllegalArgumentException(name + " is public, but is no public route of " + api);
      }
    }
    files.write(
        handler + "Resource",
        handler,
        """
        @jakarta.ws.rs.Path("/")
        public class %1$sResource {
          private final %1$s routes;

          %1$sResource(%1$s routes) {
            this.routes = routes;
          }
        %2$s}
        """
            .formatted(
                handler.getSimpleName(),
                routes.stream().map(this::resourceMethod).collect(Collectors.joining()).indent(2)));
  }

  /** It writes the reply itself. Its return type is there for the API's description. */
  private String resourceMethod(Route route) {
    TypeMirror reply = route.method().getReturnType();
    String type =
        switch (route.reply()) {
          case NONE, BYTES -> "void";
          case JSON -> reply.toString();
          case JSON_STREAM -> "java.util.List<" + SourceFiles.argument(reply, 0) + ">";
        };
    String parameters =
        route.method().getParameters().stream()
            .map(parameter -> declaration(route, parameter) + ",\n    ")
            .collect(Collectors.joining());
    return """

        %s
        public %s %s(
            %s@jakarta.ws.rs.core.Context io.vertx.ext.web.RoutingContext context)
            throws java.io.IOException {
          KeepAlive.reply(context, "%s", %s);%s
        }
        """
        .formatted(
            String.join("\n", annotations(route)),
            type,
            route.name(),
            parameters,
            route.produces(),
            work(route),
            type.equals("void") ? "" : "\n  return null;");
  }

  private List<String> annotations(Route route) {
    ExecutableElement method = route.method();
    List<String> all = new ArrayList<>(copied(method));
    if (!Annotations.has(method, TAG)) {
      Annotations.find(requireNonNull(method.getEnclosingElement()), TAG)
          .ifPresent(tag -> all.add(tag.toString()));
    }
    if (!Annotations.has(method, "jakarta.ws.rs.Produces")) {
      all.add("@jakarta.ws.rs.Produces(\"" + Route.JSON + "\")");
    }
    if (route.reply() == Route.Form.BYTES) {
      all.add(
          "@%1$sresponses.APIResponse(responseCode = \"200\", description = \"OK\", content = @%1$smedia.Content(mediaType = \"%2$s\", schema = @%1$smedia.Schema(type = %1$senums.SchemaType.STRING)))"
              .formatted(OPENAPI, route.produces()));
    }
    route
        .body()
        .map(VariableElement::asType)
        .filter(body -> Route.Form.of(body) != Route.Form.BYTES)
        .ifPresent(
            body -> {
              all.add("@jakarta.ws.rs.Consumes(\"" + Route.JSON + "\")");
              all.add("@" + OPENAPI + "parameters.RequestBodySchema(" + schema(body) + ".class)");
            });
    return all;
  }

  private static String schema(TypeMirror body) {
    return Route.Form.of(body) == Route.Form.JSON_STREAM
        ? SourceFiles.raw(SourceFiles.argument(body, 0)) + "[]"
        : SourceFiles.raw(body);
  }

  private String declaration(Route route, VariableElement parameter) {
    if (Route.isAddressed(parameter)) {
      return String.join(" ", copied(parameter)) + " " + parameter.asType() + " " + parameter;
    }
    return (isParsed(route, parameter) ? parameter.asType() : "java.io.InputStream")
        + " "
        + parameter;
  }

  private boolean isParsed(Route route, VariableElement body) {
    return handled.contains(route.name()) && Route.Form.of(body.asType()) != Route.Form.BYTES;
  }

  private String work(Route route) {
    String call = handled.contains(route.name()) ? handling(route) : forwarding(route);
    return route.reply() != Route.Form.NONE
        ? "() -> " + call
        : "() -> { "
            + call
            + (handled.contains(route.name()) ? "" : ".close()")
            + "; return null; }";
  }

  private String handling(Route route) {
    return route.method().getParameters().stream()
        .map(
            parameter ->
                Route.isAddressed(parameter) || isParsed(route, parameter)
                    ? parameter.toString()
                    : payload(parameter))
        .collect(Collectors.joining(", ", "routes." + route.name() + "(", ")"));
  }

  private String forwarding(Route route) {
    String call = route.call(api);
    return route
        .body()
        .map(
            body ->
                Route.Form.of(body.asType()) == Route.Form.JSON
                    ? "routes.forwardJson(" + call + ", " + body + ")"
                    : "routes.forward("
                        + call
                        + ".body(\""
                        + route.consumes()
                        + "\", "
                        + payload(body)
                        + "))")
        .orElse("routes.forward(" + call + ")");
  }

  private static String payload(VariableElement body) {
    return "weft.protocol.Payload.of(" + body + ")";
  }

  private static List<String> copied(Element from) {
    return from.getAnnotationMirrors().stream().map(Annotations::source).toList();
  }
}
