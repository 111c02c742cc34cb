package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Scope;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.KeptArchive;

/** The archives. */
@Tag(name = "Archives")
@Produces(Routes.JSON)
public interface CatalogueApi {
  @GET
  @Path(Routes.API + "/archives")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "The archives of the projects that the caller may read, newest first",
      description = Routes.PAGED)
  List<ArchiveJob> archives(
      @QueryParam("project") @Nullable ProjectName project,
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path("internal/archives")
  List<ArchiveJob> archivesWithin(
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      Scope scope);

  @GET
  @Path(Routes.API + "/archives/{id}")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "One archive, with its attempts",
      description = "For readers of any of its projects. It shows those that the caller may read.")
  ArchiveJob archive(@PathParam("id") UUID id);

  @POST
  @Path(Routes.API + "/archives/{id}/cancel")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Stop an archive",
      description = "For operators of all its projects. A disc that is being written is finished.")
  ArchiveJob cancelArchive(@PathParam("id") UUID id);

  @POST
  @Path(Routes.API + "/archives/{id}/retry")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Give an archive's failed discs three more attempts",
      description =
          "For operators of all its projects. It also takes back what a silent agent holds.")
  ArchiveRun retryArchive(@PathParam("id") UUID id);

  @GET
  @Path(Routes.PROJECT + "/discs")
  @Allow(Access.READER)
  @Operation(
      summary = "The archives and discs that hold a file's history, newest first",
      description = Routes.PAGED)
  List<FileOnDisc> discsHolding(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("20") int limit)
      throws IOException;

  @GET
  @Path(Routes.PROJECT + "/copies")
  @Allow(Access.READER)
  @Operation(
      summary =
          "The newest archives from which the project can be restored, with their discs and remote copies",
      description = "Each holds every changeset up to its own.")
  List<KeptArchive> copies(
      @PathParam("project") ProjectName project, @QueryParam("limit") @DefaultValue("5") int limit);
}
