package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.model.ProjectName;
import weft.protocol.HttpApi;
import weft.protocol.history.Digests;
import weft.service.Peers;

/** The changesets' digests, without the changesets. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "History")
public class DigestRoutes {
  private final HttpApi history;

  DigestRoutes(Peers peers) {
    history = peers.history();
  }

  @GET
  @Path(Forward.PROJECT + "/digests")
  @Allow(Access.READER)
  @Operation(summary = "The digests of up to 2,000 changesets, oldest first")
  public Digests digests(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @DefaultValue("0") long after,
      @Context RoutingContext context) {
    return history.get(Forward.route(project, "/digests", context), Digests.class);
  }
}
