package weft.gateway.browse;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Folder;
import weft.protocol.history.Ref;
import weft.protocol.history.Revision;
import weft.service.http.Streamed;

/** The pages of folders and files. */
@Path("/")
@Produces(ErrorPage.HTML)
public class FilePages {
  private static final int FOLDER_ROWS = 500;
  private static final int README_BYTES = 64 << 10;

  private final ServiceQueries services;

  FilePages(ServiceQueries services) {
    this.services = services;
  }

  @GET
  @Path(PageLocation.PROJECT + "/tree")
  @Allow(value = Access.READER, folders = true)
  public InputStream tree(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("after") @Nullable String after,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "tree", at, path);
    Folder folder = services.folder(place, after, FOLDER_ROWS);
    String next =
        folder.next() == null
            ? ""
            : place.link("tree", "path", path, "at", place.at(), "after", folder.next());
    return Html.of(
        Templates.tree(
            place, refs(place), folder, next, services.latest(place), readme(place, folder)));
  }

  /** Part of a row of a folder's page, which asks for it once the row can be seen. */
  @GET
  @Path(PageLocation.PROJECT + "/latest")
  @Allow(value = Access.READER, folders = true)
  public InputStream latest(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "tree", at, path);
    return Html.of(Templates.latest(place, services.latest(place)));
  }

  @GET
  @Path(PageLocation.PROJECT + "/{view:file|blame}")
  @Allow(value = Access.READER, folders = true)
  public InputStream file(
      @PathParam("project") ProjectName project,
      @PathParam("view") String view,
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("sid") @Nullable Sid sid,
      @QueryParam("line") @DefaultValue("1") int line,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, view, at, path);
    TreeEntry entry =
        services
            .entry(place)
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        "there is no file " + path + " at " + place.atName(),
                        "it may have been moved or deleted; search the changelog for its name"));
    // By SID, so that a check-in between two requests cannot mix two revisions.
    Sid shown = requireNonNullElse(sid, entry.sid());
    Listing listing =
        shown.equals(entry.sid()) && entry.size() > Listing.MOST_BYTES
            ? Listing.TOO_LARGE
            : read(place, entry.path(), shown, line);
    if (view.equals("blame") && !listing.lines().isEmpty()) {
      listing = listing.with(services.blame(place, shown));
    }
    String next =
        listing.following() == 0
            ? ""
            : place.link(
                view, "path", path, "at", place.at(), "sid", shown, "line", listing.following());
    return Html.of(
        Templates.file(
            view.equals("blame") ? "Blame" : "File",
            place,
            refs(place),
            entry,
            shown.equals(entry.sid()) ? null : sid,
            listing,
            next));
  }

  /** Always a download of bytes, so that no browser runs what a user checked in. */
  @GET
  @Path(PageLocation.PROJECT + "/raw")
  @Allow(value = Access.READER, folders = true)
  @Produces(MediaType.WILDCARD)
  public void raw(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("sid") @Nullable Sid sid,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "raw", at, path);
    try (InputStream content = services.content(place, place.file(), sid)) {
      context
          .response()
          .putHeader(
              "Content-Disposition",
              "attachment; filename*=UTF-8''"
                  + ApiRequest.encode(place.nameOf(place.file())).replace("*", "%2A"));
      Streamed.reply(context, MediaType.APPLICATION_OCTET_STREAM, content::transferTo);
    }
  }

  @GET
  @Path(PageLocation.PROJECT + "/graph")
  @Allow(value = Access.READER, folders = true)
  public InputStream graph(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "graph", at, path);
    ListPage<Revision> revisions = services.revisions(place, before);
    return Html.of(
        Templates.graph(place, refs(place), Graph.of(revisions.items()), revisions.next()));
  }

  private List<Ref> refs(PageLocation place) {
    return services.refs(place, null).items();
  }

  private @Nullable Listing readme(PageLocation place, Folder folder) throws IOException {
    for (TreeEntry file : folder.files()) {
      if (place.nameOf(file.path()).matches("(?i)read_?me(\\.(md|txt|rst))?")
          && file.text()
          && file.size() <= README_BYTES) {
        return read(place, file.path(), file.sid(), 1);
      }
    }
    return null;
  }

  private Listing read(PageLocation place, ProjectPath path, Sid sid, int line) throws IOException {
    try (InputStream content = services.content(place, path, sid)) {
      return Listing.read(content, line);
    }
  }
}
