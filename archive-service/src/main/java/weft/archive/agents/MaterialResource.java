package weft.archive.agents;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import weft.archive.catalogue.Manifests;
import weft.archive.catalogue.Orders;
import weft.archive.changelog.Changelog;
import weft.client.HistoryClient;
import weft.client.HistoryRequests;
import weft.files.IoErrors;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.archive.BurnOrder;
import weft.protocol.history.Snapshot;
import weft.protocol.routes.MaterialsApi;
import weft.service.Peers;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;

/**
 * What goes on a disc. An agent gets the lists of an archive that waits to be burned, and the
 * s-files of one that it has claimed, and nothing else.
 */
@Path("/")
public class MaterialResource implements MaterialsApi {

  private final Orders orders;
  private final Manifests manifests;
  private final Changelog changelog;
  private final HistoryClient history;

  /** The digests of the archives that are being burned, since each object is asked for alone. */
  private final Map<UUID, Set<String>> digests = new ConcurrentHashMap<>();

  private final CurrentRequest current;

  MaterialResource(
      Orders orders,
      Manifests manifests,
      Changelog changelog,
      Peers peers,
      CurrentRequest current) {
    this.current = current;
    this.orders = orders;
    this.manifests = manifests;
    this.changelog = changelog;
    history = peers.history();
  }

  @Override
  public Payload jobSnapshot(UUID id, ProjectName project) {
    return pass(history.endpoint().open(HistoryRequests.snapshot(source(id, project).snapshot())));
  }

  @Override
  public Payload jobChangelog(UUID id, ProjectName project) {
    long changeset = source(id, project).changeset();
    return Payload.writtenBy(out -> changelog.write(project, changeset, out));
  }

  /** With {@code base}, the manifest that it is an increment on. */
  @Override
  public Payload jobFiles(UUID id, ProjectName project, boolean base) throws IOException {
    UUID earlier = source(id, project).base();
    return Payload.of(
        manifests.json(base ? Parameters.required("the archive's base", earlier) : id, project));
  }

  @Override
  public Payload jobObject(UUID id, String sha256) {
    String agent = AgentGuard.caller(current);
    if (!orders.isAtWorkOn(id, agent) || !digestsOf(id, agent).contains(sha256)) {
      throw Problem.Kind.FORBIDDEN.because(
          "no archive that this agent has claimed names that object");
    }
    return pass(history.object(sha256));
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
                .flatMap(source -> history.snapshot(source.snapshot()).files().stream())
                .map(Snapshot.Member::sha256)
                .collect(Collectors.toSet()));
  }

  private BurnOrder.Source source(UUID job, ProjectName project) {
    return orders.sourcesOpenTo(job, AgentGuard.caller(current)).stream()
        .filter(source -> source.name().equals(project))
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.FORBIDDEN.because(
                    "archive " + job + " of " + project + " is not one that this agent may burn"));
  }

  private static Payload pass(Payload reply) {
    return Payload.writtenBy(
        out -> {
          try (reply) {
            reply.writeTo(out);
          } catch (IOException e) {
            throw Problem.Kind.UNAVAILABLE.because(
                "the transfer broke off: " + IoErrors.describe(e));
          }
        });
  }
}
