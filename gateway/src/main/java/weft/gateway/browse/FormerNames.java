package weft.gateway.browse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.UriInfo;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import weft.model.InvalidValueException;
import weft.model.ProjectName;
import weft.protocol.ProblemException;
import weft.protocol.routes.ProjectNamesApi;

/** Keeps the links to a project's pages working after a rename. */
final class FormerNames {
  private final ProjectNamesApi names;

  FormerNames(ProjectNamesApi names) {
    this.names = names;
  }

  @ServerResponseFilter
  void redirect(ContainerResponseContext reply, UriInfo uri, RoutingContext context) {
    if ((reply.getStatus() != 403 && reply.getStatus() != 404)
        || !context.request().method().name().equals("GET")
        || !context.normalizedPath().startsWith("/projects/")) {
      return;
    }
    String former = uri.getPathParameters().getFirst("project");
    try {
      if (former != null && context.request().uri().startsWith("/projects/" + former)) {
        reply
            .getHeaders()
            .putSingle(
                "Location",
                "/projects/"
                    + names.formerName(new ProjectName(former)).name()
                    + context.request().uri().substring(("/projects/" + former).length()));
        reply.setStatus(303);
      }
    } catch (ProblemException | InvalidValueException _) {
      // It was never renamed, so the refusal stands.
    }
  }
}
