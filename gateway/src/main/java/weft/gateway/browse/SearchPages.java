package weft.gateway.browse;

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
import weft.client.ApiRequest;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.gateway.layout.Wording;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Matches;
import weft.protocol.history.Tree;

/**
 * Go to a file, and search in the files. Both read as much as the project has, so the page comes
 * first, and its script then asks for the results a step at a time.
 */
@Path("/")
@Produces(ErrorPage.HTML)
public class SearchPages {
  private static final int MOST_FILES = 100;

  private final ServiceQueries services;

  SearchPages(ServiceQueries services) {
    this.services = services;
  }

  /** {@code text} is the line that matched, if any. */
  record Hit(String name, String address, String text) {}

  /** {@code next} is the address of the next step, or empty. */
  record Found(List<Hit> hits, String note, String next) {}

  @GET
  @Path(PageLocation.PROJECT + "/find")
  @Allow(value = Access.READER, folders = true)
  public InputStream find(
      @PathParam("project") ProjectName project,
      @QueryParam("q") @DefaultValue("") String q,
      @QueryParam("results") @DefaultValue("false") boolean results,
      RoutingContext context)
      throws IOException {
    PageLocation place = services.locate(context, project, "find", null);
    Found found = null;
    if (results && !q.isBlank()) {
      Tree files = services.history(place).findFiles(project, place.pinned(), q, MOST_FILES);
      found =
          new Found(
              files.entries().stream()
                  .map(file -> new Hit(file.path().value(), place.open("file", file.path()), ""))
                  .toList(),
              files.more()
                  ? "These are the first " + MOST_FILES + ". Add a word to find others."
                  : "",
              "");
    }
    return Html.of(
        Templates.search(
            "Go to file",
            place,
            services.newestRefs(place),
            q,
            false,
            q.isBlank() ? "" : place.link("find", "at", place.at(), "q", q, "results", true),
            found));
  }

  @GET
  @Path(PageLocation.PROJECT + "/search")
  @Allow(value = Access.READER, folders = true)
  public InputStream search(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("q") @DefaultValue("") String q,
      @QueryParam("regex") @DefaultValue("false") boolean regex,
      @QueryParam("results") @DefaultValue("false") boolean results,
      @QueryParam("after") @Nullable ProjectPath after,
      @QueryParam("line") @DefaultValue("0") int line,
      RoutingContext context)
      throws IOException {
    PageLocation place = services.locate(context, project, "search", path);
    String first =
        q.isEmpty()
            ? ""
            : place.link(
                "search",
                "path",
                path,
                "at",
                place.pinned(),
                "q",
                q,
                "regex",
                regex,
                "results",
                true);
    Found found = null;
    if (results && !q.isEmpty()) {
      Matches matches =
          services
              .history(place)
              .grep(
                  project,
                  regex ? q : q.replaceAll("\\p{Punct}", "\\\\$0"),
                  true,
                  path,
                  place.pinned(),
                  after,
                  line);
      Matches.Place next = matches.next();
      found =
          new Found(
              matches.lines().stream()
                  .map(
                      hit ->
                          new Hit(
                              hit.path() + ":" + hit.number(),
                              place.link(
                                      "file",
                                      "path",
                                      hit.path(),
                                      "at",
                                      place.pinned(),
                                      "line",
                                      hit.number())
                                  + "#L"
                                  + hit.number(),
                              Wording.cut(hit.text().strip(), 200)))
                  .toList(),
              "",
              next == null
                  ? ""
                  : first + "&after=" + ApiRequest.encode(next.path()) + "&line=" + next.line());
    }
    return Html.of(
        Templates.search("Search", place, services.newestRefs(place), q, regex, first, found));
  }
}
