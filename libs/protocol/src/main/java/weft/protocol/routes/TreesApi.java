package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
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
import weft.protocol.Limits;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Folder;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeChanges;
import weft.protocol.history.TreeLookup;

/** The lists of a branch's files. */
@Tag(name = "Files")
@Produces(Routes.JSON)
public interface TreesApi {
  @GET
  @Path(Routes.PROJECT + "/tree")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "A page of all files, by path",
      description = "While there are more, ask again at BRANCH@NUMBER, after the last path.")
  Tree tree(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("after") @Nullable ProjectPath after,
      @QueryParam("limit") @DefaultValue("" + Limits.TREE_PAGE) int limit,
      @QueryParam("path") @Nullable ProjectPath path);

  @GET
  @Path(Routes.PROJECT + "/tree/changes")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "A page of the paths that a branch has changed since a changeset",
      description =
          "Ask again at BRANCH@NUMBER, with the reply's next as after, until there is none.")
  TreeChanges treeChanges(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("since") long since,
      @QueryParam("after") @Nullable ProjectPath after);

  @POST
  @Path(Routes.PROJECT + "/tree/lookup")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "Those of some paths that exist")
  Tree lookUp(@PathParam("project") ProjectName project, TreeLookup lookup);

  @GET
  @Path(Routes.PROJECT + "/folder")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "A page of what lies directly in a folder",
      description = "Ask again with the reply's next as after, until there is none.")
  Folder folder(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);
}
