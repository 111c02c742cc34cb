package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.Scope;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Locations;
import weft.protocol.history.Snapshot;
import weft.protocol.operations.StashDigest;

/** Export, and the snapshots that archives are made of. */
@Tag(name = "Projects")
@Produces(Routes.JSON)
public interface SnapshotsApi {
  @GET
  @Path(Routes.PROJECT + "/export")
  @Produces(Routes.TAR)
  @Allow(Access.READER)
  @Operation(summary = "The s-file tree, with its log")
  Payload export(@PathParam("project") ProjectName project);

  /** Those that are not released. */
  @GET
  @Path("internal/snapshots")
  List<Snapshot> snapshots();

  @POST
  @Path("internal/snapshots/{id}")
  Snapshot makeSnapshot(@PathParam("id") UUID id, @QueryParam("project") ProjectName project)
      throws IOException;

  /**
   * A snapshot of the team's part: the files of the bundle, and the stashes of each project that
   * has a file in its folder of stashes.
   */
  @POST
  @Path("internal/team-snapshots/{id}")
  @Consumes(Routes.TAR)
  Snapshot makeTeamSnapshot(
      @PathParam("id") UUID id,
      @QueryParam("number") long number,
      @QueryParam("digest") String digest,
      Payload bundle)
      throws IOException;

  @POST
  @Path("internal/stash-digest")
  StashDigest stashDigest(Scope scope);

  @GET
  @Path("internal/snapshots/{id}")
  Snapshot snapshot(@PathParam("id") UUID id);

  @GET
  @Path("internal/snapshots/{id}/files")
  Stream<Snapshot.Member> snapshotFiles(@PathParam("id") UUID id);

  @DELETE
  @Path("internal/snapshots/{id}")
  void releaseSnapshot(@PathParam("id") UUID id);

  /** Each file is named by its SHA-256, which the caller checks. */
  @POST
  @Path("internal/snapshots/{id}/contents")
  @Produces(Routes.TAR)
  Payload snapshotContents(@PathParam("id") UUID id, Locations files);
}
