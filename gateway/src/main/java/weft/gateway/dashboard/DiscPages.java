package weft.gateway.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.client.ArchiveClient;
import weft.gateway.accounts.Guard;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscContents;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.ListedDisc;
import weft.service.Peers;

/** The pages of the discs, and of which ones hold a file. */
@Path("/")
@Produces(ErrorPage.HTML)
public class DiscPages {
  private static final int PAGE = 100;
  private static final int ARCHIVES_SEARCHED = 20;

  private final ArchiveClient archive;

  DiscPages(Peers peers) {
    archive = peers.archive();
  }

  @GET
  @Path("discs")
  @Allow(Access.READER)
  public InputStream discs(@QueryParam("before") @Nullable String before) throws IOException {
    List<ListedDisc> discs = archive.listedDiscs(before, PAGE);
    return Html.of(
        DashboardTemplates.discs(
            discs, discs.size() < PAGE ? "" : "/discs?before=" + discs.getLast().disc().name()));
  }

  @GET
  @Path("discs/{disc}")
  @Allow(Access.READER)
  public InputStream disc(@PathParam("disc") String name, RoutingContext context)
      throws IOException {
    Disc.requireName(name);
    DiscContents contents = archive.discContents(name);
    return Html.of(
        DashboardTemplates.disc(
            contents,
            DiscLabel.of(contents),
            new Buttons(Guard.caller(context), List.of()).of(contents.disc())));
  }

  @GET
  @Path("projects/{project}/discs")
  @Allow(Access.READER)
  public InputStream holders(
      @PathParam("project") ProjectName project, @QueryParam("path") @Nullable String path)
      throws IOException {
    String wanted = requireNonNullElse(path, "");
    List<FileOnDisc> found =
        wanted.isBlank()
            ? List.of()
            : archive.discsHolding(project, new ProjectPath(wanted), null, ARCHIVES_SEARCHED);
    return Html.of(DashboardTemplates.holders(project, wanted, found));
  }
}
