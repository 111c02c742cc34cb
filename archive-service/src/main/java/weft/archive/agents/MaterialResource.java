package weft.archive.agents;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.time.Duration;
import java.util.UUID;
import java.util.stream.Stream;
import weft.archive.catalogue.BurnOrders;
import weft.archive.catalogue.Manifests;
import weft.archive.changelog.Changelog;
import weft.client.HistoryClient;
import weft.files.IoErrors;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.ManifestId;
import weft.protocol.history.Locations;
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

  private final BurnOrders orders;
  private final Manifests manifests;
  private final Changelog changelog;
  private final HistoryClient history;

  private final CurrentRequest current;

  MaterialResource(
      BurnOrders orders,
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
  public Stream<Snapshot.Member> jobSnapshot(UUID id, ProjectName project) {
    BurnOrder.Source source = source(id, project);
    if (!history.snapshot(source.snapshot()).digest().equals(source.digest())) {
      throw Problem.Kind.CONFLICT.because(
          "history-service's snapshot is not the one that was ordered");
    }
    return history.snapshotFiles(source.snapshot());
  }

  @Override
  public Payload jobChangelog(UUID id, ProjectName project) {
    long changeset = source(id, project).changeset();
    return Payload.writtenBy(out -> changelog.write(project, changeset, out));
  }

  /** With {@code base}, the manifest that it is an increment on. */
  @Override
  public Stream<ManifestEntry> jobFiles(UUID id, ProjectName project, boolean base) {
    UUID earlier = source(id, project).base();
    return manifests.of(base ? Parameters.required("the archive's base", earlier) : id, project);
  }

  @Override
  public ManifestId addJobManifest(UUID id, ProjectName project, Stream<ManifestEntry> entries) {
    source(id, project);
    return new ManifestId(manifests.add(entries));
  }

  /** They come from the snapshot, since the manifest is an agent's own word. */
  @Override
  public Payload jobContents(UUID id, ProjectName project, Locations files) {
    if (!orders.isAtWorkOn(id, AgentGuard.caller(current))) {
      throw Problem.Kind.FORBIDDEN.because("this agent has not claimed archive " + id);
    }
    return pass(
        history
            .withTimeout(Duration.ofMinutes(30))
            .snapshotContents(source(id, project).snapshot(), files));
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
