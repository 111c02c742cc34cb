package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Project;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.Locks;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes that lock-service answers. It does not know which projects exist, so these ask. */
@Path("/")
@Tag(name = "Locks")
@Produces(MediaType.APPLICATION_JSON)
public class LockRoutes {
  private final HttpApi history;
  private final HttpApi locks;

  LockRoutes(Peers peers) {
    history = peers.history();
    locks = peers.locks();
  }

  @GET
  @Path(Forward.PROJECT + "/locks")
  @Allow(Access.READER)
  @Operation(summary = "A project's locks, oldest first", description = Forward.PAGED)
  public List<Lock> list(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return locks.list(route(project, "/locks", context), Lock.class);
  }

  @GET
  @Path(Forward.PROJECT + "/locks/record")
  @Allow(Access.READER)
  @Operation(summary = "Who held what, the last to end first", description = Forward.PAGED)
  public List<EndedLock> record(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("workspace") @Nullable UUID workspace,
      @QueryParam("end") EndedLock.@Nullable End end,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return locks.list(route(project, "/locks/record", context), EndedLock.class);
  }

  @POST
  @Path(Forward.PROJECT + "/locks")
  @Allow(Access.WRITER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Lock all of some paths, or none")
  public Locks take(
      @PathParam("project") ProjectName project,
      LockRequest body,
      @Context RoutingContext context) {
    return Forward.asCaller(locks, context)
        .post(
            route(project, "/locks", context), Parameters.required("the body", body), Locks.class);
  }

  @POST
  @Path(Forward.PROJECT + "/locks/release")
  @Allow(Access.WRITER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Free locks that the caller holds in this workspace")
  public Locks release(
      @PathParam("project") ProjectName project,
      LockRequest body,
      @Context RoutingContext context) {
    return Forward.asCaller(locks, context)
        .post(
            route(project, "/locks/release", context),
            Parameters.required("the body", body),
            Locks.class);
  }

  private String route(ProjectName project, String path, RoutingContext context) {
    history.get("/api/v1/projects/" + project, Project.class);
    return Forward.route(project, path, context);
  }
}
