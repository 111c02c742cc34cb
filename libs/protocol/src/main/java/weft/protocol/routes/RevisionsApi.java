package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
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
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Blame;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Matches;
import weft.protocol.history.Revision;

/** A file's revisions, its blame, and a changeset's differences. */
@Tag(name = "Files")
@Produces(Routes.JSON)
public interface RevisionsApi {
  @GET
  @Path(Routes.PROJECT + "/revisions")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "A file's revisions on all branches, newest first",
      description = Routes.PAGED)
  List<Revision> revisions(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit)
      throws IOException;

  @GET
  @Path(Routes.PROJECT + "/blame")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "Which revision brought each line")
  Blame blame(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid)
      throws IOException;

  @GET
  @Path(Routes.PROJECT + "/changesets/{number}/diff")
  @Allow(value = Access.READER, folders = true)
  @Tag(name = "History")
  @Operation(summary = "A changeset's changes, line by line", description = Routes.PAGED)
  List<FileDiff> diff(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      @QueryParam("limit") @DefaultValue("100") int limit)
      throws IOException;

  @GET
  @Path(Routes.PROJECT + "/grep")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "The lines of text files that match an RE2 pattern",
      description =
          "path is a file or folder. While the reply has next, ask again with its path and line as after and afterLine, and with the reply's branch and changeset as at.")
  Matches grep(
      @PathParam("project") ProjectName project,
      @QueryParam("pattern") String pattern,
      @QueryParam("ignoreCase") @DefaultValue("false") boolean ignoreCase,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("after") @Nullable ProjectPath after,
      @QueryParam("afterLine") @DefaultValue("0") int afterLine)
      throws IOException;
}
