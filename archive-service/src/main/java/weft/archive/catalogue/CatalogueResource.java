package weft.archive.catalogue;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.archive.changelog.Changelog;
import weft.archive.changelog.ChangelogStore;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveStatus;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Claim;
import weft.service.http.Parameters;
import weft.service.http.Streamed;

/** The catalogue's routes, for users and for agents. */
@Path("/")
public class CatalogueResource {
  private final Catalogue catalogue;
  private final Jobs jobs;
  private final Agents agents;
  private final Changelog changelog;
  private final ChangelogStore changelogs;

  CatalogueResource(
      Catalogue catalogue,
      Jobs jobs,
      Agents agents,
      Changelog changelog,
      ChangelogStore changelogs) {
    this.catalogue = catalogue;
    this.jobs = jobs;
    this.agents = agents;
    this.changelog = changelog;
    this.changelogs = changelogs;
  }

  @GET
  @Path("api/v1/archives")
  public List<ArchiveJob> newest(
      @QueryParam("project") @Nullable ProjectName project,
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    List<ArchiveJob> found =
        before == null
            ? catalogue.newest(project, Parameters.pageSize(limit))
            : catalogue.olderThan(job(before).id(), project, Parameters.pageSize(limit));
    if (found.isEmpty() && project != null) {
      // Refuses a project that does not exist.
      changelog.catchUpIfPossible(project);
    }
    return found;
  }

  @GET
  @Path("api/v1/archives/{id}")
  public ArchiveJob job(@PathParam("id") UUID id) {
    return catalogue
        .job(id)
        .orElseThrow(() -> Problem.Kind.NOT_FOUND.because("there is no archive " + id));
  }

  @GET
  @Path("api/v1/agents")
  public List<Agent> agents() {
    return agents.list(Instant.now());
  }

  @GET
  @Path("internal/status")
  public List<ArchiveStatus> status() {
    return changelogs.heads().stream()
        .map(
            head ->
                new ArchiveStatus(
                    head.name(),
                    head.changeset(),
                    catalogue.newest(head.name(), 1).stream().findFirst().orElse(null),
                    catalogue.lastVerified(head.name()).orElse(null)))
        .toList();
  }

  @GET
  @Path("internal/orders")
  public List<BurnOrder> unclaimed() {
    return catalogue.unclaimed();
  }

  @GET
  @Path("internal/agents/{agent}/orders")
  public List<BurnOrder> claimed(@PathParam("agent") String agent) {
    return catalogue.claimedBy(agent);
  }

  @POST
  @Path("internal/claims")
  @Consumes(MediaType.APPLICATION_JSON)
  public void claim(Claim claim) {
    if (!jobs.claim(claim)) {
      throw Problem.Kind.CONFLICT.because(
          "attempt "
              + claim.attempt().attempt()
              + " of archive "
              + claim.attempt().job()
              + " is not open");
    }
  }

  @GET
  @Path("internal/jobs/{id}/changelog")
  public void changelog(@PathParam("id") UUID id, RoutingContext context) throws IOException {
    ArchiveJob job = job(id);
    Streamed.reply(
        context, Streamed.TEXT, out -> changelog.write(job.project(), job.changeset(), out));
  }
}
