package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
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
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.gateway.accounts.Guard;
import weft.protocol.HttpApi;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.Plan;
import weft.protocol.archive.PlanRun;
import weft.service.Peers;

/** The routes of the plans, the discs and the agents, which archive-service answers. */
@Path("/")
@Tag(name = "Archives")
@Produces(MediaType.APPLICATION_JSON)
public class DiscRoutes {
  private static final String DISC = "api/v1/discs/{disc}";

  private final HttpApi archive;

  DiscRoutes(Peers peers) {
    archive = peers.archive();
  }

  @GET
  @Path("api/v1/plans")
  @Allow(Access.READER)
  @Operation(summary = "The plans, by name", description = Forward.PAGED)
  public List<Plan> plans(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    return Forward.page(
        archive.list("/api/v1/plans", Plan.class).stream(), Plan::name, after, limit);
  }

  @POST
  @Path("api/v1/plans")
  @Consumes(MediaType.APPLICATION_JSON)
  @Allow(Access.OPERATOR)
  @Operation(summary = "Make a plan, or replace the one of that name")
  public Plan savePlan(Plan plan) {
    return archive.post("/api/v1/plans", plan, Plan.class);
  }

  @DELETE
  @Path("api/v1/plans/{plan}")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Remove a plan", description = "Its archives stay.")
  public void removePlan(@PathParam("plan") String plan) {
    archive.delete(planRoute(plan));
  }

  @POST
  @Path("api/v1/plans/{plan}/archives")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Carry out a plan now")
  @APIResponseSchema(value = PlanRun.class, responseCode = "200")
  public void runPlan(@PathParam("plan") String plan, @Context RoutingContext context)
      throws IOException {
    KeepAlive.reply(
        context,
        () ->
            Forward.json(
                archive
                    .withTimeout(Forward.LONG)
                    .trigger(planRoute(plan) + "/archives", PlanRun.class)));
  }

  @GET
  @Path("api/v1/discs")
  @Allow(Access.READER)
  @Operation(summary = "The discs, newest first", description = Forward.PAGED)
  public List<Disc> discs(
      @QueryParam("before") @Nullable String before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return archive.list(Forward.route("discs", context), Disc.class);
  }

  @POST
  @Path("api/v1/discs")
  @Consumes(MediaType.APPLICATION_JSON)
  @Allow(Access.OPERATOR)
  @Operation(summary = "Enter a volume that was read from a disc into the catalogue")
  public Disc adopt(FoundImage found) {
    return archive.post("/api/v1/discs", found, Disc.class);
  }

  @GET
  @Path(DISC)
  @Allow(Access.READER)
  @Operation(summary = "One disc, with its volumes and latest readings")
  public Disc disc(@PathParam("disc") String disc) {
    return archive.get(discRoute(disc), Disc.class);
  }

  @POST
  @Path(DISC + "/verify")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Ask for a disc to be read again")
  public Disc verify(@PathParam("disc") String disc) {
    return archive.trigger(discRoute(disc) + "/verify", Disc.class);
  }

  @POST
  @Path(DISC + "/shelf")
  @Consumes(MediaType.APPLICATION_JSON)
  @Allow(Access.OPERATOR)
  @Operation(summary = "Note where a disc is kept")
  public Disc shelve(@PathParam("disc") String disc, Disc.Shelf shelf) {
    return archive.post(discRoute(disc) + "/shelf", shelf, Disc.class);
  }

  @POST
  @Path(DISC + "/lost")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Note that a disc is gone",
      description = "If it is needed, a fresh archive is queued.")
  public Disc lost(@PathParam("disc") String disc) {
    return archive.trigger(discRoute(disc) + "/lost", Disc.class);
  }

  @POST
  @Path(DISC + "/retire")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Take a disc out of use",
      description =
          "A conflict if a retained archive needs it, or only one drive has found errors on it.")
  public Disc retire(@PathParam("disc") String disc) {
    return archive.trigger(discRoute(disc) + "/retire", Disc.class);
  }

  @GET
  @Path("api/v1/agents")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "The agents and their recorders, by name", description = Forward.PAGED)
  public List<Agent> agents(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return Forward.page(
        archive.list("/api/v1/agents", Agent.class).stream()
            .map(agent -> agent.within(Guard.caller(context).scope())),
        Agent::name,
        after,
        limit);
  }

  @POST
  @Path("api/v1/agents/{agent}/eject")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Ask an agent to open its tray")
  public Agent eject(@PathParam("agent") String agent) {
    return archive.trigger(agentRoute(agent) + "/eject", Agent.class);
  }

  @DELETE
  @Path("api/v1/agents/{agent}")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Forget an agent that is gone")
  public void forget(@PathParam("agent") String agent) {
    archive.delete(agentRoute(agent));
  }

  private static String planRoute(String name) {
    Plan.requireName(name);
    return "/api/v1/plans/" + name;
  }

  private static String discRoute(String name) {
    Disc.requireName(name);
    return "/api/v1/discs/" + name;
  }

  private static String agentRoute(String name) {
    Claim.requireAgentName(name);
    return "/api/v1/agents/" + name;
  }
}
