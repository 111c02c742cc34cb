package weft.protocol.routes;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.Agent;

/** What operators see of the agents, and ask of them. */
@Tag(name = "Archives")
@Produces(Routes.JSON)
public interface AgentsApi {
  @GET
  @Path(Routes.API + "/agents")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "The agents and their recorders, by name", description = Routes.PAGED)
  List<Agent> agents(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/agents/{agent}/eject")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Ask an agent to open its tray")
  Agent eject(@PathParam("agent") String agent);

  @DELETE
  @Path(Routes.API + "/agents/{agent}")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Forget an agent that is gone")
  void forgetAgent(@PathParam("agent") String agent);
}
