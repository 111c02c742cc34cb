package weft.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.UUID;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkDigest;
import weft.chunks.ChunkSender;
import weft.chunks.PackIndex;
import weft.client.ApiRequest;
import weft.client.HistoryRequests;
import weft.gateway.accounts.Users;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.Role;
import weft.protocol.history.ImportEnd;
import weft.protocol.routes.HistoryApi;
import weft.protocol.routes.Routes;
import weft.service.Peers;
import weft.service.http.CurrentRequest;

/** The routes that history-service answers. */
@Singleton
@Publishes(HistoryApi.class)
final class HistoryRoutes extends Relay {

  private final Users users;

  private final NameChanges names;

  HistoryRoutes(Peers peers, Users users, NameChanges names, CurrentRequest current) {
    super(peers.history().endpoint(), current);
    this.names = names;

    this.users = users;
  }

  @Override
  Payload forward(ApiRequest call) {
    return forwardWithRights(call);
  }

  public Payload checkIn(ProjectName project, Payload bundle) {
    return forward(
        HistoryRequests.checkIn(project).body(Routes.TAR, BundleRelay.ofCheckin(bundle.stream())));
  }

  public Payload addStash(ProjectName project, Payload bundle) {
    return forward(
        HistoryRequests.addStash(project).body(Routes.TAR, BundleRelay.ofCheckin(bundle.stream())));
  }

  public Payload missingChunks(ProjectName project, Payload digests) {
    return forwardUpTo(
        ChunkSender.DIGESTS_AT_ONCE * (long) ChunkDigest.BYTES,
        HistoryRequests.missingChunks(project),
        digests);
  }

  public void addPack(ProjectName project, Payload pack) throws IOException {
    forwardUpTo(PackIndex.MOST_PACK_BYTES, HistoryRequests.addPack(project), pack).close();
  }

  public Payload addLargeContent(
      ProjectName project, long size, @Nullable String like, Payload digests) {
    return forwardUpTo(
        Limits.CHUNKS_PER_FILE * ChunkDigest.BYTES,
        HistoryRequests.addLargeContent(project, size, like),
        digests);
  }

  /** It ends a longer body where the service must refuse it, as {@link BundleRelay} does. */
  private Payload forwardUpTo(long bytes, ApiRequest call, Payload body) {
    return forward(
        call.body(
            Routes.BYTES,
            Payload.writtenBy(
                out ->
                    IOUtils.copyLarge(
                        body.stream(), out, 0, bytes + ChunkDigest.BYTES, new byte[128 << 10]))));
  }

  public Payload importTree(
      ProjectName project, String timezone, boolean repeat, boolean dryRun, Payload bundle) {
    return publish(
        project,
        repeat,
        dryRun,
        HistoryRequests.importTree(project, timezone, repeat, dryRun)
            .body(Routes.TAR, BundleRelay.ofTree(bundle.stream())));
  }

  public Payload beginImport(ProjectName project, boolean repeat) {
    requireImporter(project, repeat);
    return forward(HistoryRequests.beginImport(project, repeat));
  }

  public Payload addImportFiles(ProjectName project, UUID id, boolean repeat, Payload bundle) {
    requireImporter(project, repeat);
    return forward(
        HistoryRequests.addImportFiles(project, id, repeat)
            .body(Routes.TAR, BundleRelay.ofTree(bundle.stream())));
  }

  public Payload endImport(
      ProjectName project,
      UUID id,
      String timezone,
      boolean repeat,
      boolean dryRun,
      ImportEnd end) {
    return publish(
        project,
        repeat,
        dryRun,
        HistoryRequests.endImport(project, id, timezone, repeat, dryRun)
            .body(Routes.JSON, Payload.of(Json.write(end).getBytes(UTF_8))));
  }

  /** Whoever creates a project becomes its administrator. */
  private Payload publish(ProjectName project, boolean repeat, boolean dryRun, ApiRequest call) {
    requireImporter(project, repeat);
    Payload report = forward(call);
    if (!dryRun && !repeat && !caller().has(Role.ADMINISTRATOR, project)) {
      users.grant(new Member(caller().name(), Role.ADMINISTRATOR), project);
    }
    return report;
  }

  private void requireImporter(ProjectName project, boolean repeat) {
    if (repeat) {
      caller().require(Role.ADMINISTRATOR, project);
    } else {
      caller().require(Role.WRITER, null);
      names.finish(project);
    }
  }
}
