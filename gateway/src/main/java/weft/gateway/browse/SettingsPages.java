package weft.gateway.browse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import weft.client.HistoryClient;
import weft.gateway.forms.Form;
import weft.gateway.forms.Visit;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Limits;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.Role;
import weft.protocol.history.ProjectSettings;
import weft.protocol.routes.UsersApi;

/** A project's policies, and the roles that were given on it. */
@Path("/")
@Produces(ErrorPage.HTML)
public class SettingsPages {
  private final ServiceQueries services;
  private final UsersApi users;
  private final Visit visit;

  SettingsPages(ServiceQueries services, UsersApi users, Visit visit) {
    this.services = services;
    this.users = users;
    this.visit = visit;
  }

  @GET
  @Path(PageLocation.PROJECT + "/settings")
  @Allow(value = Access.READER, folders = true)
  public InputStream settings(@PathParam("project") ProjectName project, RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "settings", null);
    HistoryClient history = services.history(place);
    boolean administrator = place.viewer().has(Role.ADMINISTRATOR, project);
    return Html.of(
        Templates.settings(
            place,
            history.policies(project),
            history.settings(project).joint(),
            administrator,
            administrator ? users.members(project, null, Limits.PAGE) : List.of()));
  }

  @POST
  @Path(PageLocation.PROJECT + "/settings")
  @Allow(Access.ADMINISTRATOR)
  public Response change(
      @PathParam("project") ProjectName project, InputStream body, RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "settings", null);
    Form form = Form.read(body);
    HistoryClient history = services.history(place);
    // A space at a pattern's end is part of it.
    String pattern = form.optional("pattern") == null ? null : form.fields().get("pattern");
    Policies wanted =
        new Policies(
            form.lines("unmerged").stream().map(line -> line.replace('\\', '/')).toList(),
            pattern,
            form.words("protected").stream().distinct().map(RefName::new).toList(),
            form.checked("mrs"),
            form.checked("closed"));
    // A closed project takes no other change, so closing comes last, and reopening first.
    if (!wanted.closed()) {
      history.changePolicies(project, wanted);
    }
    if (history.settings(project).joint() != form.checked("joint")) {
      history.changeSettings(project, new ProjectSettings(form.checked("joint")));
    }
    history.changePolicies(project, wanted);
    return visit.done(place.page("settings"), "The policies are saved.");
  }

  @POST
  @Path(PageLocation.PROJECT + "/grant")
  @Allow(Access.ADMINISTRATOR)
  public Response grant(@PathParam("project") ProjectName project, InputStream body)
      throws IOException {
    Form form = Form.read(body);
    Member member =
        users.grant(project, new Member(form.required("user"), form.role(), form.folder("path")));
    return visit.done(
        "/projects/" + project + "/settings",
        member.user()
            + " has the role "
            + new Grant(member.role(), project, member.path()).inWords()
            + ".");
  }

  @POST
  @Path(PageLocation.PROJECT + "/revoke")
  @Allow(Access.ADMINISTRATOR)
  public Response revoke(@PathParam("project") ProjectName project, InputStream body)
      throws IOException {
    Form form = Form.read(body);
    users.revoke(project, form.required("user"), form.folder("path"));
    return visit.done(
        "/projects/" + project + "/settings",
        form.text("user")
            + " no longer has a role on "
            + Grant.place(project, form.folder("path"))
            + ".");
  }
}
