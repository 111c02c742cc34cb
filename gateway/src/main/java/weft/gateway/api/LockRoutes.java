package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.history.Project;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.Locks;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes that lock-service answers. It does not know which projects exist, so these ask. */
@Path("/")
@Tag(name = "Locks")
public class LockRoutes {
  private final HttpApi history;
  private final HttpApi locks;

  LockRoutes(Peers peers) {
    history = peers.history();
    locks = peers.locks();
  }

  @GET
  @Path(Forward.PROJECT + "/locks")
  @Operation(summary = "List a project's locks")
  public List<Lock> list(
      @PathParam("project") ProjectName project, @Context RoutingContext context) {
    return locks.list(route(project, "/locks", context), Lock.class);
  }

  @POST
  @Path(Forward.PROJECT + "/locks")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Lock all of some paths, or none")
  public Locks take(
      @PathParam("project") ProjectName project,
      LockRequest request,
      @Context RoutingContext context) {
    return Forward.asCaller(locks, context)
        .post(
            route(project, "/locks", context),
            Parameters.required("the body", request),
            Locks.class);
  }

  @POST
  @Path(Forward.PROJECT + "/locks/release")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Free locks that the caller holds in this workspace")
  public Locks release(
      @PathParam("project") ProjectName project,
      LockRequest request,
      @Context RoutingContext context) {
    return Forward.asCaller(locks, context)
        .post(
            route(project, "/locks/release", context),
            Parameters.required("the body", request),
            Locks.class);
  }

  private String route(ProjectName project, String path, RoutingContext context) {
    history.get("/api/v1/projects/" + project, Project.class);
    return Forward.route(project, path, context);
  }
}
