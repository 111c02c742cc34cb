package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.UUID;
import java.util.stream.Stream;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.archive.ManifestId;
import weft.protocol.history.Locations;
import weft.protocol.history.Snapshot;

/** What goes on a disc. An agent calls these under its own name and token. */
@Produces(Routes.JSON)
public interface MaterialsApi {
  String SOURCE = Routes.AGENT + "/jobs/{id}/projects/{project}";

  /** The files of the project's snapshot. */
  @GET
  @Path(SOURCE + "/snapshot")
  Stream<Snapshot.Member> jobSnapshot(
      @PathParam("id") UUID id, @PathParam("project") ProjectName project);

  @GET
  @Path(SOURCE + "/changelog")
  @Produces(Routes.TEXT)
  Payload jobChangelog(@PathParam("id") UUID id, @PathParam("project") ProjectName project);

  /** With {@code base}, the manifest that it is an increment on. */
  @GET
  @Path(SOURCE + "/files")
  Stream<ManifestEntry> jobFiles(
      @PathParam("id") UUID id,
      @PathParam("project") ProjectName project,
      @QueryParam("base") @DefaultValue("false") boolean base);

  /** Stores the project's part of a manifest, for a layout to name. */
  @POST
  @Path(SOURCE + "/manifests")
  ManifestId addJobManifest(
      @PathParam("id") UUID id,
      @PathParam("project") ProjectName project,
      Stream<ManifestEntry> entries);

  /** Files of the project's snapshot, each named by its SHA-256. */
  @POST
  @Path(SOURCE + "/contents")
  @Produces(Routes.TAR)
  Payload jobContents(
      @PathParam("id") UUID id, @PathParam("project") ProjectName project, Locations files);
}
