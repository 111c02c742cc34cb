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
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Stash;

/** Work that is put aside on the server. */
@Tag(name = "Stashes")
@Produces(Routes.JSON)
public interface StashesApi {
  @POST
  @Path(Routes.PROJECT + "/stashes")
  @Consumes(Routes.TAR)
  @Allow(value = Access.WRITER, folders = true)
  @Operation(
      summary = "Put work aside",
      description =
          "The tar stream is that of a check-in, without a merge. A retry under the same id makes one stash.")
  Stash addStash(@PathParam("project") ProjectName project, Payload bundle) throws IOException;

  @GET
  @Path(Routes.PROJECT + "/stashes")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "Everyone's stashes, newest first", description = Routes.PAGED)
  List<Stash> stashes(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @GET
  @Path(Routes.PROJECT + "/stashes/{number}")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "One stash")
  Stash stash(@PathParam("project") ProjectName project, @PathParam("number") long number);

  @GET
  @Path(Routes.PROJECT + "/stashes/{number}/files")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "A stash's files, as one streamed list",
      description = "A new content has a history below 0. It is fetched like any revision.")
  Stream<Stash.File> stashedFiles(
      @PathParam("project") ProjectName project, @PathParam("number") long number);

  @GET
  @Path(Routes.PROJECT + "/stashes/{number}/diff")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "A stash's changes, line by line", description = Routes.PAGED)
  List<FileDiff> stashDiff(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      @QueryParam("limit") @DefaultValue("100") int limit)
      throws IOException;

  @DELETE
  @Path(Routes.PROJECT + "/stashes/{number}")
  @Allow(value = Access.WRITER, folders = true)
  @Operation(
      summary = "Delete a stash",
      description = "Only its author and the project's administrators may.")
  void dropStash(@PathParam("project") ProjectName project, @PathParam("number") long number);
}
