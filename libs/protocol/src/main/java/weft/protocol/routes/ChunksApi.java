package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.FrameRequest;
import weft.protocol.history.StoredContent;

/** Large contents, a chunk at a time. */
@Tag(name = "Files")
@Produces(Routes.JSON)
public interface ChunksApi {
  String LARGE_CONTENTS = "/large-contents";

  @POST
  @Path(Routes.PROJECT + "/missing-chunks")
  @Consumes(Routes.BYTES)
  @Allow(value = Access.WRITER, folders = true)
  @Operation(
      summary = "Which of some chunks the project lacks",
      description =
          "The body is up to 16,384 SHA-256 digests of 32 bytes each. The reply has the indexes of the missing ones, counted from 0.")
  List<Integer> missingChunks(@PathParam("project") ProjectName project, Payload digests)
      throws IOException;

  @POST
  @Path(Routes.PROJECT + "/packs")
  @Consumes(Routes.BYTES)
  @Allow(value = Access.WRITER, folders = true)
  @Operation(
      summary = "Add a pack of chunks",
      description = "A pack that no revision needs is deleted after three days.")
  void addPack(@PathParam("project") ProjectName project, Payload pack) throws IOException;

  @POST
  @Path(Routes.PROJECT + LARGE_CONTENTS)
  @Consumes(Routes.BYTES)
  @Allow(value = Access.WRITER, folders = true)
  @Operation(
      summary = "Put a large content together from the project's chunks",
      description =
          "The body is its chunks' digests, in order. The server reads the content back, checks each chunk, and answers with the content's SHA-256. A check-in can then name it without sending it. like is the SHA-256 of an earlier revision, against which the server may compress the new chunks.")
  StoredContent addLargeContent(
      @PathParam("project") ProjectName project,
      @QueryParam("size") long size,
      @QueryParam("like") @Nullable String like,
      Payload digests)
      throws IOException;

  @GET
  @Path(Routes.PROJECT + "/chunks")
  @Produces(Routes.BYTES)
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "A revision's chunks, in order",
      description =
          "Each has its SHA-256 in 32 bytes, and its size in 4. The reply is empty if the revision is not stored in chunks.")
  Payload chunks(
      @PathParam("project") ProjectName project,
      @QueryParam("history") long history,
      @QueryParam("sid") Sid sid);

  @POST
  @Path(Routes.PROJECT + "/frames")
  @Produces(Routes.BYTES)
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "Some of a revision's compressed chunks",
      description =
          "The spans count bytes of the content. For each chunk that starts in one, the reply has the length of a zstd frame in 4 bytes, and then that frame. The caller checks what it gets.")
  Payload frames(@PathParam("project") ProjectName project, FrameRequest wanted);

  /**
   * Where an s-file tree has the range lists and packs of each file that the trunk has had at that
   * path.
   */
  @GET
  @Path("internal/projects/{project}/large-locations")
  List<String> largeLocations(
      @PathParam("project") ProjectName project, @QueryParam("path") ProjectPath path);
}
