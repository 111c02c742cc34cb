package weft.archive.changelog;

import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Project;
import weft.protocol.routes.ChangelogApi;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;

/** The changelog's routes. Each catches up first, so a user sees their own check-in. */
@Path("/")
public class ChangelogResource implements ChangelogApi {
  private static final int SEARCH_CHARS = 200;

  private final Changelog changelog;
  private final ChangelogStore store;

  private final CurrentRequest current;

  ChangelogResource(Changelog changelog, ChangelogStore store, CurrentRequest current) {
    this.current = current;
    this.changelog = changelog;
    this.store = store;
  }

  @Override
  public Payload changelog(ProjectName project) {
    long last = changelog.catchUpIfPossible(project);
    FolderScope readable = current.rights().readable();
    return Payload.writtenBy(
        out -> {
          if (readable.coversAll()) {
            changelog.write(project, last, out);
          } else {
            new FolderChangelog(store, project, readable).write(last, out);
          }
        });
  }

  @Override
  public List<ChangelogEntry> changelogEntries(
      ProjectName project, @Nullable String q, @Nullable Long before, int limit) {
    return page(project, q, before, limit, false);
  }

  @Override
  public List<ChangelogEntry> briefChangelog(
      ProjectName project, @Nullable String q, @Nullable Long before, int limit) {
    return page(project, q, before, limit, true).stream().map(ChangelogEntry::brief).toList();
  }

  private List<ChangelogEntry> page(
      ProjectName project, @Nullable String q, @Nullable Long before, int limit, boolean brief) {
    String search = Objects.requireNonNullElse(q, "");
    if (search.length() > SEARCH_CHARS) {
      throw Problem.Kind.TOO_LARGE.because(
          "a search takes at most " + SEARCH_CHARS + " characters", "use fewer words");
    }
    changelog.catchUpIfPossible(project);
    long below = Objects.requireNonNullElse(before, Long.MAX_VALUE);
    FolderScope readable = current.rights().readable();
    return readable.coversAll()
        ? store.page(project, search, below, Parameters.pageSize(limit), brief)
        : new FolderChangelog(store, project, readable)
            .page(search, below, Parameters.pageSize(limit));
  }

  /** How far each has come, with no catching up. */
  @Override
  public List<Project> changelogHeads() {
    return store.heads();
  }
}
