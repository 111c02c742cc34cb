package weft.protocol.routes;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.TreeLookup;

/** The bytes of revisions. */
@Tag(name = "Files")
@Produces(Routes.JSON)
public interface ContentsApi {
  @GET
  @Path(Routes.PROJECT + "/content")
  @Produces(Routes.BYTES)
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "One revision of a file",
      description = "The header Weft-Sha256 has the digest of the reply.")
  Payload content(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid);

  @GET
  @Path(Routes.PROJECT + "/sfile")
  @Produces(Routes.BYTES)
  @Allow(Access.READER)
  @Operation(
      summary = "The s-file that holds a revision",
      description = "The header Weft-Sha256 has the digest of the reply.")
  Payload sFile(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid);

  @POST
  @Path(Routes.PROJECT + "/contents")
  @Produces(Routes.TAR)
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "Many revisions, in the order asked for",
      description = "The files of the tar stream are named by their SHA-256.")
  Payload contents(@PathParam("project") ProjectName project, ContentRequest wanted);

  @POST
  @Path(Routes.PROJECT + "/expanded")
  @Produces(Routes.TAR)
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "Many files, with their SCCS keywords expanded",
      description = "The files of the tar stream are named by their SHA-256.")
  Payload expanded(@PathParam("project") ProjectName project, TreeLookup wanted);
}
