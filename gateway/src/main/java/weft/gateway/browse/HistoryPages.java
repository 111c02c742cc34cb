package weft.gateway.browse;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Ref;

/** The lists of changesets, of branches and tags, and the changelog. */
@Path("/")
@Produces(ErrorPage.HTML)
public class HistoryPages {
  private final ServiceQueries services;

  HistoryPages(ServiceQueries services) {
    this.services = services;
  }

  @GET
  @Path(PageLocation.PROJECT + "/history")
  @Allow(value = Access.READER, folders = true)
  public InputStream history(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation asked = services.locate(context, project, "history", path);
    PageLocation place =
        path == null ? asked : services.entry(asked).map(asked::showing).orElse(asked);
    ListPage<ChangelogEntry> page =
        ListPage.of(
            (from, limit) ->
                services
                    .history(place)
                    .briefLog(project, place.pinned(), place.path(), from, limit)
                    .stream()
                    .map(ChangelogEntry::of)
                    .toList(),
            before,
            ServiceQueries.ROWS,
            ChangelogEntry::changeset,
            last -> place.link("history", "path", place.path(), "at", place.at(), "before", last));
    return Html.of(
        Templates.history(place, services.newestRefs(place), place.history() != 0, page));
  }

  @GET
  @Path(PageLocation.PROJECT + "/refs")
  @Allow(value = Access.READER, folders = true)
  public InputStream refs(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "refs", null);
    return Html.of(
        Templates.refs(
            place,
            ListPage.of(
                (from, limit) -> services.history(place).refs(project, from, limit),
                before,
                ServiceQueries.ROWS,
                Ref::number,
                last -> place.link("refs", "before", last))));
  }

  @GET
  @Path(PageLocation.PROJECT + "/changelog")
  @Allow(value = Access.READER, folders = true)
  public InputStream changelog(
      @PathParam("project") ProjectName project,
      @QueryParam("q") @Nullable String search,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "changelog", null);
    return Html.of(
        Templates.changelog(
            place,
            requireNonNullElse(search, ""),
            ListPage.of(
                (from, limit) ->
                    services.archive(place).briefChangelog(project, search, from, limit),
                before,
                ServiceQueries.ROWS,
                ChangelogEntry::changeset,
                last -> place.link("changelog", "q", search, "before", last))));
  }
}
