package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Scope;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSize;
import weft.protocol.history.Ref;

/** Projects, their changesets, branches and tags. */
@Tag(name = "History")
@Produces(Routes.JSON)
public interface ProjectsApi {
  @GET
  @Path("internal/projects")
  List<Project> allProjects();

  @GET
  @Path(Routes.PROJECT)
  @Allow(value = Access.READER, folders = true)
  @Tag(name = "Projects")
  @Operation(summary = "A project's newest changeset")
  Project project(@PathParam("project") ProjectName project);

  @GET
  @Path(Routes.PROJECT + "/size")
  @Allow(Access.READER)
  @Tag(name = "Projects")
  @Operation(summary = "A project's size in bytes, stored and unpacked")
  ProjectSize projectSize(@PathParam("project") ProjectName project);

  @GET
  @Path(Routes.PROJECT + "/position")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "The branch and changeset that a name stands for")
  Position position(
      @PathParam("project") ProjectName project, @QueryParam("at") @Nullable String at);

  @GET
  @Path(Routes.PROJECT + "/merge-base")
  @Allow(Access.READER)
  @Operation(
      summary = "The latest positions that two others descend from",
      description =
          "There are several after merges that crossed. into may name several, with commas between them.")
  List<Position> mergeBases(
      @PathParam("project") ProjectName project,
      @QueryParam("into") @Nullable String into,
      @QueryParam("from") @Nullable String from);

  @GET
  @Path(Routes.PROJECT + "/refs")
  @Allow(value = Access.READER, folders = true)
  @Operation(summary = "Branches and tags, newest first", description = Routes.PAGED)
  List<Ref> refs(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.PROJECT + "/refs")
  @Allow(Access.WRITER)
  @Operation(summary = "Make a branch or tag, in a changeset of its own")
  Ref addRef(@PathParam("project") ProjectName project, NewRef ref);

  @GET
  @Path(Routes.PROJECT + "/changesets")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "Changesets, newest first; with after, oldest first",
      description =
          Routes.PAGED
              + " With at, only those that led there; with since, none that led there. A path keeps those that touch it, and follows renames. author keeps those whose author has that text, and grep those whose comment or MRs match that RE2 pattern; case does not matter in either.")
  List<Changeset> changesets(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("since") @Nullable String since,
      @QueryParam("author") @Nullable String author,
      @QueryParam("grep") @Nullable String grep);

  @GET
  @Path(Routes.PROJECT + "/changesets/{number}")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "One changeset",
      description =
          "It lists at most 20,000 changes. If it says that there are more, the route changes has them all.")
  Changeset changeset(@PathParam("project") ProjectName project, @PathParam("number") long number);

  @GET
  @Path(Routes.PROJECT + "/changesets/{number}/changes")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "All changes of a changeset, as one streamed list",
      description = "path and at are as for the list of changesets.")
  Stream<Changeset.Change> changes(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at);

  /**
   * When the changeset after that one arrived, if any has; or the first, if the project never had
   * that one.
   */
  @GET
  @Path("internal/projects/{project}/next-arrival")
  List<Instant> nextArrival(
      @PathParam("project") ProjectName project,
      @QueryParam("after") long after,
      @QueryParam("digest") @DefaultValue("") String digest);

  @POST
  @Path("internal/recent")
  List<ChangesetSummary> recent(@QueryParam("limit") @DefaultValue("20") int limit, Scope scope);
}
