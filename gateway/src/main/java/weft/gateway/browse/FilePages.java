package weft.gateway.browse;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Folder;
import weft.protocol.history.Revision;
import weft.protocol.locks.Lock;

/** The pages of folders and files. */
@Path("/")
@Produces(ErrorPage.HTML)
public class FilePages {
  private static final int FOLDER_ROWS = 500;

  private final ServiceQueries services;

  FilePages(ServiceQueries services) {
    this.services = services;
  }

  @GET
  @Path(PageLocation.PROJECT + "/tree")
  @Allow(value = Access.READER, folders = true)
  public InputStream tree(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("after") @Nullable String after,
      RoutingContext context)
      throws IOException {
    PageLocation place = services.locate(context, project, "tree", path);
    Folder folder =
        services.history(place).folder(project, place.pinned(), path, after, FOLDER_ROWS);
    String next =
        folder.next() == null
            ? ""
            : place.link("tree", "path", path, "at", place.at(), "after", folder.next());
    Map<ProjectPath, String> holders =
        requireNonNullElse(locks(place, folder.files()), List.<Lock>of()).stream()
            .collect(Collectors.toMap(Lock::path, Lock::user, (one, other) -> one + ", " + other));
    return Html.of(
        Templates.tree(
            place,
            services.newestRefs(place),
            folder,
            next,
            services.latest(place),
            holders,
            readme(place, folder)));
  }

  /** Part of a row of a folder's page, which asks for it once the row can be seen. */
  @GET
  @Path(PageLocation.PROJECT + "/latest")
  @Allow(value = Access.READER, folders = true)
  public InputStream latest(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      RoutingContext context)
      throws IOException {
    PageLocation place = services.locate(context, project, "tree", path);
    return Html.of(Templates.latest(place, services.latest(place)));
  }

  /** It shows the page of lines that has {@code line}. A README may link to a folder here. */
  @GET
  @Path(PageLocation.PROJECT + "/{view:file|blame}")
  @Allow(value = Access.READER, folders = true)
  public Response file(
      @PathParam("project") ProjectName project,
      @PathParam("view") String view,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("sid") @Nullable Sid sid,
      @QueryParam("line") @DefaultValue("1") int line,
      RoutingContext context)
      throws IOException {
    PageLocation asked = services.locate(context, project, view, path);
    Optional<TreeEntry> found = services.entry(asked);
    if (found.isEmpty()
        && !services
            .history(asked)
            .tree(project, asked.pinned(), null, 1, asked.path())
            .entries()
            .isEmpty()) {
      return Html.redirect(asked.as("tree"));
    }
    TreeEntry entry = found.orElseGet(() -> services.requireEntry(asked));
    PageLocation place = asked.showing(entry);
    Sid shown = requireNonNullElse(sid, entry.sid());
    Sid other = shown.equals(entry.sid()) ? null : shown;
    Listing listing =
        other == null && entry.size() > Listing.MOST_BYTES
            ? Listing.TOO_LARGE
            : read(place, shown, line);
    if (view.equals("blame") && !listing.lines().isEmpty()) {
      listing =
          listing.with(services.history(place).blame(project, entry.path(), place.pinned(), shown));
    }
    String image =
        view.equals("blame")
            ? null
            : place.image(
                new TreeEntry(entry.path(), entry.history(), shown, entry.mode(), "", 0, false));
    IntFunction<String> page = first -> first == 0 ? "" : place.permanent(other) + "&line=" + first;
    return Html.page(
        Templates.file(
            view.equals("blame") ? "Blame" : "File",
            place,
            services.newestRefs(place),
            entry,
            other,
            image,
            locks(place, List.of(entry)),
            listing,
            page.apply(listing.preceding()),
            page.apply(listing.following())));
  }

  @GET
  @Path(PageLocation.PROJECT + "/graph")
  @Allow(value = Access.READER, folders = true)
  public InputStream graph(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation asked = services.locate(context, project, "graph", path);
    PageLocation place = asked.showing(services.requireEntry(asked));
    ListPage<Revision> revisions =
        ListPage.of(
            (from, limit) ->
                services
                    .history(place)
                    .revisions(project, place.file(), place.pinned(), from, limit),
            before,
            4 * ServiceQueries.ROWS,
            Revision::changeset,
            last -> place.permanent(null) + "&before=" + last);
    return Html.of(
        Templates.graph(
            place, services.newestRefs(place), Graph.of(revisions.items()), revisions.next()));
  }

  private @Nullable List<Lock> locks(PageLocation place, List<TreeEntry> files) {
    return ServiceQueries.ifAvailable(() -> services.locksOn(place, files));
  }

  private @Nullable Readme readme(PageLocation place, Folder folder) throws IOException {
    for (TreeEntry file : folder.files()) {
      if (Readme.isOne(file)) {
        try (InputStream content = services.content(place, file.path(), file.sid())) {
          return Readme.of(place, file.path(), content.readAllBytes());
        }
      }
    }
    return null;
  }

  private Listing read(PageLocation place, Sid sid, int line) throws IOException {
    try (InputStream content = services.content(place, place.file(), sid)) {
      return Listing.read(content, line);
    }
  }
}
