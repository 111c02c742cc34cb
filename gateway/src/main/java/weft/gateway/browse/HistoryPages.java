package weft.gateway.browse;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.ChangelogEntry;

/** The pages of changesets, branches, tags and the changelog. */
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
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "history", at, path);
    ListPage<Changeset> page = services.changesets(place, before);
    return Html.of(
        Templates.history(
            place,
            services.refs(place, null).items(),
            path != null && services.entry(place).isPresent(),
            new ListPage<>(page.items().stream().map(ChangelogEntry::of).toList(), page.next())));
  }

  @GET
  @Path(PageLocation.PROJECT + "/changesets/{number}")
  @Allow(value = Access.READER, folders = true)
  public InputStream changeset(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "changeset", null, null);
    Changeset changeset = services.changeset(place, number);
    List<Diff> diffs =
        services.diffs(place, number, skip).stream()
            .map(file -> Diff.of(file, changeset, place))
            .toList();
    int end = skip + diffs.size();
    String next = end < changeset.files() ? place.link("changesets/" + number, "skip", end) : "";
    return Html.of(
        Templates.changeset(
            place,
            ChangelogEntry.of(changeset),
            changeset.digest(),
            changeset.source(),
            skip,
            new ListPage<>(diffs, next)));
  }

  @GET
  @Path(PageLocation.PROJECT + "/refs")
  @Allow(value = Access.READER, folders = true)
  public InputStream refs(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "refs", null, null);
    return Html.of(Templates.refs(place, services.refs(place, before)));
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
    PageLocation place = PageLocation.of(context, project, "changelog", null, null);
    return Html.of(
        Templates.changelog(
            place, requireNonNullElse(search, ""), services.changelog(place, search, before)));
  }
}
