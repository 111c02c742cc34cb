package weft.archive.agents;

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
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.KeptImages;
import weft.archive.catalogue.Orders;
import weft.archive.plan.PlanChores;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnReport;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Errands;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Layout;

/** An agent's orders, errands and reports. */
@Path(AgentGuard.ROUTES)
@Produces(MediaType.APPLICATION_JSON)
public class OrderResource {
  private final Orders orders;
  private final Agents agents;
  private final Discs discs;
  private final KeptImages images;
  private final PlanChores chores;

  OrderResource(Orders orders, Agents agents, Discs discs, KeptImages images, PlanChores chores) {
    this.images = images;
    this.orders = orders;
    this.agents = agents;
    this.discs = discs;
    this.chores = chores;
  }

  @GET
  @Path("offers")
  public List<BurnOrder> offers(RoutingContext context) {
    return orders.offers(AgentGuard.caller(context));
  }

  @GET
  @Path("orders")
  public List<BurnOrder> claimed(RoutingContext context) {
    return orders.claimedBy(AgentGuard.caller(context));
  }

  @POST
  @Path("claims")
  @Consumes(MediaType.APPLICATION_JSON)
  public void claim(AttemptId attempt, RoutingContext context) {
    if (!orders.claim(new Claim(attempt, AgentGuard.caller(context)))) {
      throw Problem.Kind.CONFLICT.because(
          "attempt " + attempt.attempt() + " of archive " + attempt.job() + " is not open");
    }
  }

  @POST
  @Path("results")
  @Consumes(MediaType.APPLICATION_JSON)
  public void result(BurnReport report, RoutingContext context) {
    orders.record(report.attempt(), AgentGuard.caller(context), report.result());
  }

  @POST
  @Path("status")
  @Consumes(MediaType.APPLICATION_JSON)
  public void status(AgentStatus status, RoutingContext context) {
    if (agents.record(AgentGuard.caller(context), status, Instant.now())) {
      chores.reviewSoon();
    }
  }

  @GET
  @Path("images")
  public List<KeptImage> images(
      @QueryParam("store") @DefaultValue("") String store, RoutingContext context) {
    return images.inReachOf(AgentGuard.caller(context), store);
  }

  @POST
  @Path("images")
  @Consumes(MediaType.APPLICATION_JSON)
  public void imagesChanged(KeptImage.Changes changes, RoutingContext context) {
    images.record(AgentGuard.caller(context), changes);
    chores.reviewSoon();
  }

  /** The copies in that remote store that should be read again. */
  @GET
  @Path("remote-checks")
  public List<Disc> remoteChecks(@QueryParam("store") @DefaultValue("") String store) {
    return discs.dueIn(store);
  }

  /** Read as a stream, since it can be larger than a user's request may be. */
  @POST
  @Path("jobs/{id}/layout")
  public void layOut(@PathParam("id") UUID id, InputStream body) throws IOException {
    orders.layOut(id, Json.read(body, Layout.class));
  }

  @GET
  @Path("errands")
  public Errands errands(
      @QueryParam("drive") @DefaultValue("") String drive, RoutingContext context) {
    String agent = AgentGuard.caller(context);
    return new Errands(agents.shouldEject(agent), discs.dueFor(agent, drive));
  }

  @DELETE
  @Path("eject")
  public void ejected(RoutingContext context) {
    agents.ejected(AgentGuard.caller(context));
  }

  @POST
  @Path("discs/{disc}/readings")
  @Consumes(MediaType.APPLICATION_JSON)
  public void read(@PathParam("disc") String disc, DiscReading reading, RoutingContext context) {
    discs.record(
        disc,
        new DiscReading(
            reading.id(),
            reading.time(),
            AgentGuard.caller(context),
            reading.drive(),
            reading.findings()));
    chores.reviewSoon();
  }
}
