package weft.archive.changelog;

import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Project;
import weft.protocol.routes.ChangelogApi;
import weft.service.http.Parameters;

/** The changelog's routes. Each catches up first, so a user sees their own check-in. */
@Path("/")
public class ChangelogResource implements ChangelogApi {
  private static final int SEARCH_CHARS = 200;

  private final Changelog changelog;
  private final ChangelogStore store;

  ChangelogResource(Changelog changelog, ChangelogStore store) {
    this.changelog = changelog;
    this.store = store;
  }

  @Override
  public Payload changelog(ProjectName project) {
    long last = changelog.catchUpIfPossible(project);
    return Payload.writtenBy(out -> changelog.write(project, last, out));
  }

  @Override
  public List<ChangelogEntry> changelogEntries(
      ProjectName project, @Nullable String q, @Nullable Long before, int limit) {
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
  @Override
  public List<Project> changelogHeads() {
    return store.heads();
  }
}
