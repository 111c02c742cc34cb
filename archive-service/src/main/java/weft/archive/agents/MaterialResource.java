package weft.archive.agents;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import weft.archive.catalogue.Manifests;
import weft.archive.catalogue.Orders;
import weft.archive.changelog.Changelog;
import weft.files.IoErrors;
import weft.model.ProjectName;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.archive.BurnOrder;
import weft.protocol.history.Snapshot;
import weft.service.Peers;
import weft.service.http.Parameters;
import weft.service.http.Streamed;

/**
 * What goes on a disc. An agent gets the lists of an archive that waits to be burned, and the
 * s-files of one that it has claimed, and nothing else.
 */
@Path(AgentGuard.ROUTES)
public class MaterialResource {
  private static final String PROJECT = "jobs/{id}/projects/{project}";

  private final Orders orders;
  private final Manifests manifests;
  private final Changelog changelog;
  private final HttpApi history;

  /** The digests of the archives that are being burned, since each object is asked for alone. */
  private final Map<UUID, Set<String>> digests = new ConcurrentHashMap<>();

  MaterialResource(Orders orders, Manifests manifests, Changelog changelog, Peers peers) {
    this.orders = orders;
    this.manifests = manifests;
    this.changelog = changelog;
    history = peers.history();
  }

  @GET
  @Path(PROJECT + "/snapshot")
  public void snapshot(
      @PathParam("id") UUID id, @PathParam("project") ProjectName project, RoutingContext context)
      throws IOException {
    pass(
        history.open("/internal/snapshots/" + source(id, project, context).snapshot()).body(),
        MediaType.APPLICATION_JSON,
        context);
  }

  @GET
  @Path(PROJECT + "/changelog")
  public void changelog(
      @PathParam("id") UUID id, @PathParam("project") ProjectName project, RoutingContext context)
      throws IOException {
    long changeset = source(id, project, context).changeset();
    Streamed.reply(context, Streamed.TEXT, out -> changelog.write(project, changeset, out));
  }

  /** With {@code base}, the manifest that it is an increment on. */
  @GET
  @Path(PROJECT + "/files")
  public void files(
      @PathParam("id") UUID id,
      @PathParam("project") ProjectName project,
      @QueryParam("base") boolean base,
      RoutingContext context)
      throws IOException {
    UUID earlier = source(id, project, context).base();
    pass(
        manifests.json(base ? Parameters.required("the archive's base", earlier) : id, project),
        MediaType.APPLICATION_JSON,
        context);
  }

  @GET
  @Path("jobs/{id}/objects/{sha256}")
  public void object(
      @PathParam("id") UUID id, @PathParam("sha256") String sha256, RoutingContext context)
      throws IOException {
    String agent = AgentGuard.caller(context);
    if (!orders.isAtWorkOn(id, agent) || !digestsOf(id, agent).contains(sha256)) {
      throw Problem.Kind.FORBIDDEN.because(
          "no archive that this agent has claimed names that object");
    }
    pass(
        history.open("/internal/objects/" + sha256).body(),
        MediaType.APPLICATION_OCTET_STREAM,
        context);
  }

  /** From the snapshots, since the manifest is an agent's own word. */
  private Set<String> digestsOf(UUID job, String agent) {
    if (!digests.containsKey(job)) {
      digests.keySet().retainAll(orders.running());
    }
    return digests.computeIfAbsent(
        job,
        _ ->
            orders.sourcesOpenTo(job, agent).stream()
                .flatMap(
                    source ->
                        history
                            .get("/internal/snapshots/" + source.snapshot(), Snapshot.class)
                            .files()
                            .stream())
                .map(Snapshot.Member::sha256)
                .collect(Collectors.toSet()));
  }

  private BurnOrder.Source source(UUID job, ProjectName project, RoutingContext context) {
    return orders.sourcesOpenTo(job, AgentGuard.caller(context)).stream()
        .filter(source -> source.name().equals(project))
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.FORBIDDEN.because(
                    "archive " + job + " of " + project + " is not one that this agent may burn"));
  }

  private static void pass(InputStream in, String mediaType, RoutingContext context)
      throws IOException {
    try (in) {
      Streamed.reply(
          context,
          mediaType,
          out -> {
            try {
              in.transferTo(out);
            } catch (IOException e) {
              throw Problem.Kind.UNAVAILABLE.because(
                  "the transfer broke off: " + IoErrors.describe(e));
            }
          });
    }
  }
}
