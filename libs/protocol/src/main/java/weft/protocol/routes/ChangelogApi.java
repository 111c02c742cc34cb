package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Project;

/** The changelog. */
@Tag(name = "Archives")
@Produces(Routes.JSON)
public interface ChangelogApi {
  @GET
  @Path(Routes.PROJECT + "/changelog")
  @Produces(Routes.TEXT)
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "The whole changelog, newest first",
      description = "It is text, with times in UTC.")
  Payload changelog(@PathParam("project") ProjectName project);

  @GET
  @Path(Routes.PROJECT + "/changelog/entries")
  @Allow(value = Access.READER, folders = true)
  @Operation(
      summary = "The changelog, newest first",
      description =
          Routes.PAGED
              + " With q, only entries that have each of its words in their comment, author, branch or paths, in any letter case.")
  List<ChangelogEntry> changelogEntries(
      @PathParam("project") ProjectName project,
      @QueryParam("q") @Nullable String q,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit);

  /** How far each project's changelog has come, with no catching up. */
  @GET
  @Path("internal/changelog-heads")
  List<Project> changelogHeads();

  /** Like {@link #changelogEntries}, but each lists only its first files. */
  @GET
  @Path("internal/projects/{project}/brief-changelog")
  List<ChangelogEntry> briefChangelog(
      @PathParam("project") ProjectName project,
      @QueryParam("q") @Nullable String q,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") int limit);
}
