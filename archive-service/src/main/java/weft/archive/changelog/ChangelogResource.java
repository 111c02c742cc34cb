package weft.archive.changelog;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Project;
import weft.service.http.Parameters;
import weft.service.http.Streamed;

/** The changelog's routes. Each catches up first, so a user sees their own check-in. */
@Path("/")
public class ChangelogResource {
  private static final int SEARCH_CHARS = 200;

  private final Changelog changelog;
  private final ChangelogStore store;

  ChangelogResource(Changelog changelog, ChangelogStore store) {
    this.changelog = changelog;
    this.store = store;
  }

  @GET
  @Path("api/v1/projects/{project}/changelog")
  public void text(@PathParam("project") ProjectName project, RoutingContext context)
      throws IOException {
    long last = changelog.catchUpIfPossible(project);
    Streamed.reply(context, Streamed.TEXT, out -> changelog.write(project, last, out));
  }

  @GET
  @Path("api/v1/projects/{project}/changelog/entries")
  @Produces(MediaType.APPLICATION_JSON)
  public List<ChangelogEntry> entries(
      @PathParam("project") ProjectName project,
      @QueryParam("q") @Nullable String q,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    String search = Objects.requireNonNullElse(q, "");
    if (search.length() > SEARCH_CHARS) {
      throw Problem.Kind.TOO_LARGE.because(
          "a search takes at most " + SEARCH_CHARS + " characters", "use fewer words");
    }
    changelog.catchUpIfPossible(project);
    return store.page(
        project,
        search,
        Objects.requireNonNullElse(before, Long.MAX_VALUE),
        Parameters.pageSize(limit));
  }

  /** How far each has come, with no catching up. */
  @GET
  @Path("internal/changelog-heads")
  public List<Project> heads() {
    return store.heads();
  }
}
