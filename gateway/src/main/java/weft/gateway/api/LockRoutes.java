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
import java.io.IOException;
import java.io.InputStream;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.HttpApi;
import weft.protocol.history.Project;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.Locks;
import weft.service.Peers;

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
  @APIResponseSchema(value = Lock[].class, responseCode = "200")
  public void list(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(locks, route(project, "/locks", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/locks/record")
  @Allow(Access.READER)
  @Operation(summary = "Who held what, the last to end first", description = Forward.PAGED)
  @APIResponseSchema(value = EndedLock[].class, responseCode = "200")
  public void record(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("workspace") @Nullable UUID workspace,
      @QueryParam("end") EndedLock.@Nullable End end,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(locks, route(project, "/locks/record", context), context);
  }

  @POST
  @Path(Forward.PROJECT + "/locks")
  @Allow(Access.WRITER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Lock all of some paths, or none")
  @RequestBodySchema(LockRequest.class)
  @APIResponseSchema(value = Locks.class, responseCode = "200")
  public void take(
      @PathParam("project") ProjectName project, InputStream body, @Context RoutingContext context)
      throws IOException {
    Forward.post(locks, route(project, "/locks", context), body, context);
  }

  @POST
  @Path(Forward.PROJECT + "/locks/release")
  @Allow(Access.WRITER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Free locks that the caller holds in this workspace")
  @RequestBodySchema(LockRequest.class)
  @APIResponseSchema(value = Locks.class, responseCode = "200")
  public void release(
      @PathParam("project") ProjectName project, InputStream body, @Context RoutingContext context)
      throws IOException {
    Forward.post(locks, route(project, "/locks/release", context), body, context);
  }

  private String route(ProjectName project, String path, RoutingContext context) {
    history.get("/api/v1/projects/" + project, Project.class);
    return Forward.route(project, path, context);
  }
}
