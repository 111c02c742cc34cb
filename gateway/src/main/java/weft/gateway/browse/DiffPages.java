package weft.gateway.browse;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.client.HistoryClient;
import weft.gateway.forms.Form;
import weft.gateway.forms.Visit;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.Role;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Comparison;
import weft.protocol.history.Ref;
import weft.protocol.history.Stash;

/** The pages of a changeset, of a comparison, and of the stashes. */
@Path("/")
@Produces(ErrorPage.HTML)
public class DiffPages {
  private static final int DIFFS = 25;
  private static final int LISTED = 200;

  private final ServiceQueries services;
  private final Visit visit;

  DiffPages(ServiceQueries services, Visit visit) {
    this.services = services;
    this.visit = visit;
  }

  /** With {@code file}, which is a history, it shows only that file's diff. */
  @GET
  @Path(PageLocation.PROJECT + "/changesets/{number}")
  @Allow(value = Access.READER, folders = true)
  public InputStream changeset(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      @QueryParam("file") @Nullable Long file,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "changeset", null);
    HistoryClient history = services.history(place);
    int listedFrom = skip / LISTED * LISTED;
    Changeset changeset = history.partOf(project, number, listedFrom, LISTED);
    List<Diff> diffs =
        (file == null
                ? history.diff(project, number, skip, DIFFS)
                : history.diffOf(project, number, file))
            .stream()
                .map(each -> Diff.of(each, addressOf(each.change(), changeset, place), place))
                .toList();
    Set<Long> shown =
        diffs.stream()
            .map(diff -> diff.file().change().entry().history())
            .collect(Collectors.toSet());
    List<PageLocation.Link> files =
        changeset.changes().stream()
            .map(Changeset.Change::entry)
            .map(
                entry ->
                    new PageLocation.Link(
                        entry.path().value(),
                        shown.contains(entry.history())
                            ? "#file" + entry.history()
                            : place.link("changesets/" + number, "file", entry.history())))
            .toList();
    IntFunction<String> from =
        first -> first < changeset.files() ? place.link("changesets/" + number, "skip", first) : "";
    return Html.of(
        Templates.changeset(
            place,
            ChangelogEntry.of(changeset),
            changeset,
            files,
            from.apply(listedFrom + LISTED),
            place.readsWhole() ? services.copies(place, number) : List.of(),
            DiffPage.of(diffs, file == null ? from.apply(skip + diffs.size()) : "", context)));
  }

  @GET
  @Path(PageLocation.PROJECT + "/compare")
  @Allow(value = Access.READER, folders = true)
  public InputStream compare(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @DefaultValue("0") long after,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "compare", null);
    String from = requireNonNullElse(ServiceQueries.point(context, "from"), "");
    String to = requireNonNullElse(ServiceQueries.point(context, "to"), RefName.TRUNK.value());
    List<Ref> refs = services.newestRefs(place);
    if (from.isEmpty()) {
      return Html.of(
          Templates.compare(place, refs, from, to, null, DiffPage.of(List.of(), "", context)));
    }
    Comparison found = services.history(place).compare(project, from, to, after, DIFFS);
    List<Diff> diffs =
        found.files().stream()
            .sorted(Comparator.comparing(file -> file.change().entry().path()))
            .map(
                file ->
                    Diff.of(
                        file,
                        place.link(
                            "file",
                            "path",
                            file.change().entry().path(),
                            "at",
                            (file.change().kind() == Changeset.Kind.DELETE
                                    ? found.from()
                                    : found.to())
                                .pinned()),
                        place))
            .toList();
    String next =
        found.next() == null
            ? ""
            : place.link(
                "compare",
                "from",
                found.from().pinned(),
                "to",
                found.to().pinned(),
                "after",
                found.next());
    return Html.of(
        Templates.compare(place, refs, from, to, found, DiffPage.of(diffs, next, context)));
  }

  @GET
  @Path(PageLocation.PROJECT + "/stashes")
  @Allow(value = Access.READER, folders = true)
  public InputStream stashes(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "stashes", null);
    return Html.of(
        Templates.stashes(
            place,
            ListPage.of(
                (from, limit) -> services.history(place).stashes(project, from, limit),
                before,
                ServiceQueries.ROWS,
                Stash::number,
                last -> place.link("stashes", "before", last))));
  }

  @GET
  @Path(PageLocation.PROJECT + "/stashes/{number}")
  @Allow(value = Access.READER, folders = true)
  public InputStream stash(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "stashes", null);
    Stash stash = services.history(place).stash(project, number);
    List<Diff> diffs =
        services.history(place).stashDiff(project, number, skip, DIFFS).stream()
            .map(file -> Diff.of(file, "", place))
            .toList();
    int end = skip + diffs.size();
    return Html.of(
        Templates.stash(
            place,
            stash,
            stash.author().equals(place.viewer().name())
                || place.viewer().has(Role.ADMINISTRATOR, project),
            DiffPage.of(
                diffs,
                end < stash.files() ? place.link("stashes/" + number, "skip", end) : "",
                context)));
  }

  @POST
  @Path(PageLocation.PROJECT + "/stashes/{number}/drop")
  @Allow(value = Access.WRITER, folders = true)
  public Response drop(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      InputStream body,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "stashes", null);
    Form form = Form.read(body);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Drop stash " + number + "?",
          "The work in it is deleted from the server.",
          "Drop",
          place.page("stashes/" + number));
    }
    services.history(place).dropStash(project, number);
    return visit.done(place.page("stashes"), "Stash " + number + " is dropped.");
  }

  private static String addressOf(
      Changeset.Change change, Changeset changeset, PageLocation place) {
    long held = changeset.number() - (change.kind() == Changeset.Kind.DELETE ? 1 : 0);
    return place.link(
        "file",
        "path",
        change.entry().path(),
        "at",
        changeset.branch() + "@" + held,
        "sid",
        change.kind() == Changeset.Kind.ASIDE ? change.entry().sid() : null);
  }
}
