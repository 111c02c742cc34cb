package weft.archive.catalogue;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import weft.archive.changelog.Changelog;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Errands;
import weft.protocol.archive.Layout;
import weft.service.http.Streamed;

/** The routes that agents call, and those about them. */
@Path("/")
public class AgentResource {
  private static final String AGENT = "internal/agents/{agent}";
  private static final String PROJECT = "internal/jobs/{id}/projects/{project}";

  private final Orders orders;
  private final Agents agents;
  private final Discs discs;
  private final Manifests manifests;
  private final Catalogue catalogue;
  private final Changelog changelog;

  AgentResource(
      Orders orders,
      Agents agents,
      Discs discs,
      Manifests manifests,
      Catalogue catalogue,
      Changelog changelog) {
    this.orders = orders;
    this.agents = agents;
    this.discs = discs;
    this.manifests = manifests;
    this.catalogue = catalogue;
    this.changelog = changelog;
  }

  @GET
  @Path("api/v1/agents")
  public List<Agent> agents() {
    return agents.list(Instant.now());
  }

  @POST
  @Path("api/v1/agents/{agent}/eject")
  public Agent eject(@PathParam("agent") String agent) {
    return agents.askToEject(agent, Instant.now());
  }

  @DELETE
  @Path("api/v1/agents/{agent}")
  public void forget(@PathParam("agent") String agent) {
    agents.forget(agent, Instant.now());
  }

  @GET
  @Path(AGENT + "/offers")
  public List<BurnOrder> offers(@PathParam("agent") String agent) {
    return orders.offers(agent);
  }

  @GET
  @Path(AGENT + "/orders")
  public List<BurnOrder> claimed(@PathParam("agent") String agent) {
    return orders.claimedBy(agent);
  }

  @GET
  @Path(AGENT + "/errands")
  public Errands errands(
      @PathParam("agent") String agent, @QueryParam("drive") @DefaultValue("") String drive) {
    return new Errands(agents.shouldEject(agent), discs.dueFor(agent, drive));
  }

  @DELETE
  @Path(AGENT + "/eject")
  public void ejected(@PathParam("agent") String agent) {
    agents.ejected(agent);
  }

  @POST
  @Path("internal/claims")
  @Consumes(MediaType.APPLICATION_JSON)
  public void claim(Claim claim) {
    if (!orders.claim(claim)) {
      throw Problem.Kind.CONFLICT.because(
          "attempt "
              + claim.attempt().attempt()
              + " of archive "
              + claim.attempt().job()
              + " is not open");
    }
  }

  /** Read as a stream, since it can be larger than a user's request may be. */
  @POST
  @Path("internal/jobs/{id}/layout")
  public void layOut(@PathParam("id") UUID id, InputStream body) throws IOException {
    orders.layOut(id, Json.read(body, Layout.class));
  }

  @GET
  @Path(PROJECT + "/files")
  public void files(
      @PathParam("id") UUID id, @PathParam("project") ProjectName project, RoutingContext context)
      throws IOException {
    try (InputStream in = manifests.json(id, project)) {
      Streamed.reply(context, MediaType.APPLICATION_JSON, in::transferTo);
    }
  }

  @GET
  @Path(PROJECT + "/changelog")
  public void changelog(
      @PathParam("id") UUID id, @PathParam("project") ProjectName project, RoutingContext context)
      throws IOException {
    ArchiveJob.Member member =
        catalogue
            .require(id)
            .member(project)
            .orElseThrow(
                () -> Problem.Kind.NOT_FOUND.because("archive " + id + " is not of " + project));
    Streamed.reply(
        context, Streamed.TEXT, out -> changelog.write(project, member.changeset(), out));
  }
}
