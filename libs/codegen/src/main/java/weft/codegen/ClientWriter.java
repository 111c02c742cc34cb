package weft.codegen;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/**
 * Writes {@code XRequests}, which addresses each route of {@code XApi}, and {@code XClient}, which
 * calls it.
 */
record ClientWriter(SourceFiles files, CodecWriter codecs, TypeElement api) {
  void write() {
    List<Route> routes = Route.allOf(api);
    String calls = Route.generatedName(api, "Requests");
    files.write(
        calls,
        api,
        """
        public final class %1$s {
          private %1$s() {}
        %2$s}
        """
            .formatted(
                SourceFiles.simple(calls),
                routes.stream()
                    .map(ClientWriter::address)
                    .collect(Collectors.joining())
                    .indent(2)));
    String client = Route.generatedName(api, "Client");
    files.write(
        client,
        api,
        """
        public final class %1$s implements %2$s {
          private final Endpoint endpoint;

          public %1$s(Endpoint endpoint) {
            this.endpoint = endpoint;
          }

          public Endpoint endpoint() {
            return endpoint;
          }

          public %1$s withTimeout(java.time.Duration limit) {
            return new %1$s(endpoint.withTimeout(limit));
          }
        %3$s}
        """
            .formatted(
                SourceFiles.simple(client),
                api,
                routes.stream().map(this::caller).collect(Collectors.joining()).indent(2)));
  }

  private static String address(Route route) {
    String steps = ".path(\"/" + route.path() + "\")";
    for (VariableElement parameter : route.addressed()) {
      Optional<String> segment = Annotations.text(parameter, Route.PATH_PARAM);
      steps =
          segment.isPresent()
              ? steps.replace("{" + segment.get() + "}", "\").segment(" + parameter + ").path(\"")
              : steps
                  + ".query(\""
                  + Annotations.text(parameter, Route.QUERY_PARAM).orElseThrow()
                  + "\", "
                  + parameter
                  + ")";
    }
    if (steps.contains("{")) {
      throw new IllegalArgumentException(route.name() + " lacks a @PathParam for " + route.path());
    }
    return """

        public static ApiRequest %s(%s) {
          return new ApiRequest("%s")%s;
        }
        """
        .formatted(
            route.name(),
            Route.declarations(route.addressed()),
            route.verb(),
            steps.replace(".path(\"\")", ""));
  }

  private String caller(Route route) {
    String call = route.call(api) + route.body().map(body -> sending(route, body)).orElse("");
    TypeMirror reply = route.method().getReturnType();
    String statement =
        switch (route.reply()) {
          case NONE -> "endpoint.send(" + call + ")";
          case BYTES -> "return endpoint.open(" + call + ")";
          case JSON -> "return endpoint.read(" + call + ", " + codecs.codecOf(reply) + ")";
          case JSON_STREAM -> "return endpoint.stream(" + call + ", " + itemCodec(reply) + ")";
        };
    return """

        @Override
        public %s %s(%s) {
          %s;
        }
        """
        .formatted(
            reply, route.name(), Route.declarations(route.method().getParameters()), statement);
  }

  private String sending(Route route, VariableElement body) {
    return switch (Route.Form.of(body.asType())) {
      case JSON -> ".json(" + codecs.codecOf(body.asType()) + ", " + body + ")";
      case JSON_STREAM -> ".jsonStream(" + itemCodec(body.asType()) + ", " + body + ")";
      case BYTES, NONE -> ".body(\"" + route.consumes() + "\", " + body + ")";
    };
  }

  private String itemCodec(TypeMirror stream) {
    return codecs.codecOf(SourceFiles.argument(stream, 0));
  }
}
