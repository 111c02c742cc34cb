package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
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
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.ImportEnd;
import weft.protocol.history.ImportFile;
import weft.protocol.history.ImportReport;
import weft.protocol.history.ImportSession;
import weft.protocol.history.Locations;
import weft.protocol.history.Project;

/** Creates a project, or takes new deltas into one. */
@Tag(name = "Projects")
@Produces(Routes.JSON)
public interface ImportsApi {
  @POST
  @Path(Routes.PROJECT + "/import")
  @Consumes(Routes.TAR)
  @Allow(Access.WRITER)
  @Operation(
      summary = "Create a project from a tar stream of s-files, plain files or both",
      description =
          "Creating needs the writer role on all projects, and makes the caller the project's administrator. With repeat=true, its administrator adds what is new. With dryRun=true, nothing is stored.")
  ImportReport importTree(
      @PathParam("project") ProjectName project,
      @QueryParam("timezone") @DefaultValue("UTC") String timezone,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat,
      @QueryParam("dryRun") @DefaultValue("false") boolean dryRun,
      Payload bundle)
      throws IOException;

  @POST
  @Path(Routes.PROJECT + "/imports")
  @Allow(Access.WRITER)
  @Operation(
      summary = "Begin an import of any size, or resume the caller's unfinished one",
      description =
          "The roles are as for import, and each later request must give the same repeat. An import that gets no request for three days is given up.")
  ImportSession beginImport(
      @PathParam("project") ProjectName project,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat);

  @GET
  @Path(Routes.PROJECT + "/imports/{id}/files")
  @Allow(Access.WRITER)
  @Operation(summary = "The files that an import has received, as one streamed list")
  Stream<ImportFile> importFiles(
      @PathParam("project") ProjectName project,
      @PathParam("id") UUID id,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat);

  @POST
  @Path(Routes.PROJECT + "/imports/{id}/files")
  @Consumes(Routes.TAR)
  @Allow(Access.WRITER)
  @Operation(
      summary = "Add a tar stream of files to an import",
      description =
          "Each replaces any that was sent under its name. The reply names those that are left out.")
  List<ImportReport.Note> addImportFiles(
      @PathParam("project") ProjectName project,
      @PathParam("id") UUID id,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat,
      Payload bundle)
      throws IOException;

  @POST
  @Path(Routes.PROJECT + "/imports/{id}/removals")
  @Allow(Access.WRITER)
  @Operation(summary = "Take files out of an import again")
  void removeImportFiles(
      @PathParam("project") ProjectName project,
      @PathParam("id") UUID id,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat,
      Locations files);

  @POST
  @Path(Routes.PROJECT + "/imports/{id}/end")
  @Allow(Access.WRITER)
  @Operation(
      summary = "Check an import, and publish it whole",
      description = "With dryRun=true it only reports. After a refusal the import can be resumed.")
  ImportReport endImport(
      @PathParam("project") ProjectName project,
      @PathParam("id") UUID id,
      @QueryParam("timezone") @DefaultValue("UTC") String timezone,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat,
      @QueryParam("dryRun") @DefaultValue("false") boolean dryRun,
      ImportEnd end)
      throws IOException;

  /** The gateway then has the other services follow. */
  @POST
  @Path("internal/projects/{project}/rename")
  Project renameHistory(
      @PathParam("project") ProjectName project, @QueryParam("to") ProjectName to);

  @DELETE
  @Path("internal/projects/{project}")
  void deleteHistory(@PathParam("project") ProjectName project);
}
