package weft.gateway.api;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import weft.protocol.accounts.Allow;

/** Adds to the API's description who may use each route, and what its parameters mean. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class RouteNotes implements OASFilter {
  private static final String AT =
      "A branch, a tag, a changeset's number, BRANCH@NUMBER or BRANCH@2026-01-02T03:04:05Z";
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "at",
          AT,
          "since",
          AT,
          "into",
          AT,
          "from",
          AT,
          "path",
          "Relative to the project's root, with / between names",
          "sid",
          "A revision of that file, such as 1.4; by default the one that it holds",
          "after",
          "The name, path, number or id of the last item of the page before",
          "before",
          "The number or id of the last item of the page before",
          "skip",
          "How many items the pages before held",
          "limit",
          "The most items in a page. A page may end earlier");

  @Override
  public Parameter filterParameter(Parameter parameter) {
    return parameter.description(PARAMETERS.get(parameter.getName()));
  }

  @Override
  public void filterOpenAPI(OpenAPI api) {
    routes().forEach(route -> describe(api, route));
  }

  static Stream<Method> routes() {
    return Stream.of(
            HistoryRoutesResource.class,
            LockRoutesResource.class,
            ArchiveRoutesResource.class,
            OperationRoutesResource.class,
            UserRoutesResource.class,
            TokenRoutesResource.class,
            ProjectNameRoutesResource.class,
            WebhookRoutesResource.class)
        .flatMap(routes -> Stream.of(routes.getMethods()))
        .filter(route -> route.isAnnotationPresent(Allow.class));
  }

  private static void describe(OpenAPI api, Method route) {
    String path = "/" + requireNonNull(route.getAnnotation(Path.class)).value();
    String verb =
        Stream.of(route.getAnnotations())
            .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow()
            .value();
    Operation operation =
        requireNonNull(
            api.getPaths()
                .getPathItem(path)
                .getOperations()
                .get(PathItem.HttpMethod.valueOf(verb)));
    if (route.isAnnotationPresent(RequestBodySchema.class)) {
      operation.getRequestBody().setRequired(true);
    }
    Allow allow = requireNonNull(route.getAnnotation(Allow.class));
    String who =
        allow
            .value()
            .role()
            .map(
                role ->
                    "Needs the role "
                        + role.word()
                        + (allow.folders()
                            ? " on the project, or on a folder of it."
                            : path.contains("{project}")
                                ? " on the project."
                                : " on all projects."))
            .orElse("Needs a token.");
    operation.setDescription(
        (who + " " + requireNonNullElse(operation.getDescription(), "")).strip());
    operation.setOperationId(route.getName());
  }
}
