package weft.gateway.dashboard;

import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.UUID;
import weft.client.ArchiveClient;
import weft.gateway.api.ArchiveRoutes;
import weft.gateway.forms.Form;
import weft.gateway.forms.Visit;
import weft.gateway.layout.ErrorPage;
import weft.model.ProjectName;
import weft.protocol.ProblemException;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.Role;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Disc;
import weft.service.Peers;

/** What the dashboard's buttons do. */
@Path("/")
@Produces(ErrorPage.HTML)
public class OperatorActions {
  private static final String HOME = "/";

  private final ArchiveRoutes archives;
  private final ArchiveClient catalogue;
  private final Visit visit;

  OperatorActions(ArchiveRoutes archives, Peers peers, Visit visit) {
    this.archives = archives;
    catalogue = peers.archive();
    this.visit = visit;
  }

  @POST
  @Path("projects/{project}/archive")
  @Allow(Access.OPERATOR)
  public Response archive(@PathParam("project") ProjectName project) {
    ArchiveRun run = archives.runArchive(project, null, null, false);
    return visit.done(
        HOME,
        run.started()
            ? "An archive of " + project + " is queued."
            : run.job().state().isPending()
                ? "An archive of " + project + " is under way already."
                : "Nothing has changed in " + project + " since its last archive.");
  }

  /** For operators of all its projects. */
  @POST
  @Path("archives/{id}/retry")
  @Allow(Access.SIGNED_IN)
  public Response retry(@PathParam("id") UUID id) {
    return visit.done(
        HOME,
        (archives.retryArchive(id).started()
                ? "Archive %.8s has three more attempts."
                : "Archive %.8s is under way already.")
            .formatted(id));
  }

  /** For operators of all its projects. */
  @POST
  @Path("archives/{id}/cancel")
  @Allow(Access.SIGNED_IN)
  public Response cancel(@PathParam("id") UUID id, InputStream body) throws IOException {
    Form form = Form.read(body);
    List<ArchiveJob.Member> projects = archives.archive(id).projects();
    if (projects.isEmpty()) {
      visit.account().require(Role.OPERATOR, null);
    }
    projects.forEach(member -> visit.account().require(Role.OPERATOR, member.name()));
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Cancel archive %.8s?".formatted(id),
          "A disc that is being written is finished. The changes stay on no copy until the next archive.",
          "Cancel the archive",
          HOME);
    }
    archives.cancelArchive(id);
    return visit.done(HOME, "Archive %.8s is cancelled.".formatted(id));
  }

  @POST
  @Path("discs/{disc}/verify")
  @Allow(Access.OPERATOR)
  public Response verify(@PathParam("disc") String name) {
    Disc disc = catalogue.verifyDisc(name);
    return visit.done(
        HOME,
        name
            + (disc.inRemoteStore()
                ? " will be read again."
                : " will be read again once it is in an agent's drive."));
  }

  @POST
  @Path("discs/{disc}/shelve")
  @Allow(Access.OPERATOR)
  public Response shelve(@PathParam("disc") String name, InputStream body) throws IOException {
    return visit.done(
        HOME,
        name
            + " is kept at "
            + catalogue.shelveDisc(name, new Disc.Shelf(Form.read(body).required("shelf"))).shelf()
            + ".");
  }

  @POST
  @Path("discs/{disc}/retire")
  @Allow(Access.OPERATOR)
  public Response retire(@PathParam("disc") String name, InputStream body) throws IOException {
    Form form = Form.read(body);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Retire " + name + "?",
          "It no longer counts as a copy, and is not read again. A disc that a retained archive needs cannot be retired.",
          "Retire",
          HOME);
    }
    try {
      catalogue.retireDisc(name);
    } catch (ProblemException e) {
      throw e.problem().hint() == null
          ? e
          : e.withHint(e.problem().hint().replace("add --lost", "mark it as lost"));
    }
    return visit.done(HOME, name + " is retired.");
  }

  @POST
  @Path("discs/{disc}/lost")
  @Allow(Access.OPERATOR)
  public Response lost(@PathParam("disc") String name, InputStream body) throws IOException {
    Form form = Form.read(body);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Is " + name + " lost?",
          "It no longer counts as a copy. If it is needed, a fresh archive is queued.",
          "Mark as lost",
          HOME);
    }
    catalogue.markDiscLost(name);
    return visit.done(HOME, name + " is marked as lost.");
  }

  @POST
  @Path("agents/{agent}/eject")
  @Allow(Access.OPERATOR)
  public Response eject(@PathParam("agent") String name) {
    catalogue.eject(name);
    return visit.done(HOME, "Agent " + name + " will open its tray.");
  }

  @POST
  @Path("agents/{agent}/forget")
  @Allow(Access.OPERATOR)
  public Response forget(@PathParam("agent") String name, InputStream body) throws IOException {
    Form form = Form.read(body);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Forget agent " + name + "?",
          "Its silence and its drive's faults raise no more alarms. If it still runs, it comes back by itself.",
          "Forget",
          HOME);
    }
    catalogue.forgetAgent(name);
    return visit.done(HOME, "Agent " + name + " is forgotten.");
  }
}
