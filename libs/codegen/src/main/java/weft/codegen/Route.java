package weft.codegen;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** One method of a route interface. */
record Route(ExecutableElement method) {
  static final String PATH_PARAM = "jakarta.ws.rs.PathParam";
  static final String QUERY_PARAM = "jakarta.ws.rs.QueryParam";
  static final String JSON = "application/json";

  /** How a request's or a reply's body travels. */
  enum Form {
    NONE,
    JSON,
    JSON_STREAM,
    BYTES;

    static Form of(TypeMirror type) {
      return switch (SourceFiles.raw(type)) {
        case "void" -> NONE;
        case "java.util.stream.Stream" -> JSON_STREAM;
        case "weft.protocol.Payload" -> BYTES;
        default -> JSON;
      };
    }
  }

  /** With those of the interfaces that it extends. */
  static List<Route> allOf(TypeElement api) {
    return Stream.concat(
            api.getInterfaces().stream()
                .flatMap(part -> allOf((TypeElement) ((DeclaredType) part).asElement()).stream()),
            ElementFilter.methodsIn(api.getEnclosedElements()).stream()
                .filter(method -> !method.isDefault())
                .map(Route::new))
        .toList();
  }

  /** {@code HistoryApi} has {@code HistoryClient} and {@code HistoryRequests}. */
  static String generatedName(TypeElement api, String suffix) {
    return "weft.client." + api.getSimpleName().toString().replaceFirst("Api$", "") + suffix;
  }

  String name() {
    return method.getSimpleName().toString();
  }

  /** One that names a role is part of the gateway's API. */
  boolean isPublic() {
    return Annotations.has(method, "weft.protocol.accounts.Allow");
  }

  String verb() {
    return Stream.of("GET", "POST", "DELETE")
        .filter(verb -> Annotations.has(method, "jakarta.ws.rs." + verb))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(name() + " needs @GET, @POST or @DELETE"));
  }

  String path() {
    return Annotations.text(method, "jakarta.ws.rs.Path")
        .orElseThrow(() -> new IllegalArgumentException(name() + " needs @Path"));
  }

  String consumes() {
    return Annotations.text(method, "jakarta.ws.rs.Consumes").orElse(JSON);
  }

  String produces() {
    return Annotations.text(method, "jakarta.ws.rs.Produces").orElse(JSON);
  }

  Form reply() {
    return Form.of(method.getReturnType());
  }

  /** The parameters that are in the path or the query. */
  List<? extends VariableElement> addressed() {
    return method.getParameters().stream().filter(Route::isAddressed).toList();
  }

  Optional<? extends VariableElement> body() {
    return method.getParameters().stream().filter(parameter -> !isAddressed(parameter)).findFirst();
  }

  /** The expression that makes its {@code ApiRequest}, still without a body. */
  String call(TypeElement api) {
    return generatedName(api, "Requests") + "." + name() + "(" + names(addressed()) + ")";
  }

  static String names(List<? extends VariableElement> parameters) {
    return parameters.stream()
        .map(VariableElement::getSimpleName)
        .collect(Collectors.joining(", "));
  }

  static String declarations(List<? extends VariableElement> parameters) {
    return parameters.stream()
        .map(parameter -> parameter.asType() + " " + parameter.getSimpleName())
        .collect(Collectors.joining(", "));
  }

  static boolean isAddressed(VariableElement parameter) {
    return Annotations.has(parameter, PATH_PARAM) || Annotations.has(parameter, QUERY_PARAM);
  }
}
