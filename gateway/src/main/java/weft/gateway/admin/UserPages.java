package weft.gateway.admin;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;
import weft.gateway.accounts.Sessions;
import weft.gateway.accounts.Users;
import weft.gateway.forms.Form;
import weft.gateway.forms.Visit;
import weft.gateway.layout.Address;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Plaintext;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;
import weft.protocol.routes.TokensApi;
import weft.protocol.routes.UsersApi;

/** The pages of users, with their roles and tokens. */
@Path("/")
@Produces(ErrorPage.HTML)
public class UserPages {
  private static final int ROWS = 200;

  private final UsersApi users;
  private final TokensApi tokens;
  private final Users accounts;
  private final Sessions sessions;
  private final Visit visit;

  UserPages(UsersApi users, TokensApi tokens, Users accounts, Sessions sessions, Visit visit) {
    this.users = users;
    this.tokens = tokens;
    this.accounts = accounts;
    this.sessions = sessions;
    this.visit = visit;
  }

  @GET
  @Path("users")
  @Allow(Access.ADMINISTRATOR)
  public InputStream list(@QueryParam("after") @Nullable String after) throws IOException {
    List<User> page = users.users(after, ROWS);
    return Html.of(
        AdminTemplates.users(
            page,
            page.size() < ROWS ? "" : Address.of("/users", "after", page.getLast().name()),
            users.projects(null, Limits.PAGE)));
  }

  @POST
  @Path("users")
  @Allow(Access.ADMINISTRATOR)
  public Response add(InputStream body) throws IOException {
    Form form = Form.read(body);
    return invite(
        users.addUser(
            new NewUser(form.required("name"), form.role(), project(form), form.folder("path"))));
  }

  /** For that user, and for administrators of all projects. */
  @GET
  @Path("users/{user}")
  @Allow(Access.SIGNED_IN)
  public InputStream one(@PathParam("user") String name) throws IOException {
    List<Token> own = tokens.tokens(name, null, Limits.PAGE);
    return Html.of(
        AdminTemplates.user(
            accounts.named(name),
            own,
            visit.administersAll() ? users.projects(null, Limits.PAGE) : List.of()));
  }

  @GET
  @Path("setup")
  @Allow(Access.SIGNED_IN)
  public InputStream setup(RoutingContext context) throws IOException {
    return Html.of(SetupPage.of(null, context));
  }

  @POST
  @Path("users/{user}/tokens")
  @Allow(Access.SIGNED_IN)
  public Response addToken(@PathParam("user") String name, InputStream body, RoutingContext context)
      throws IOException {
    Form form = Form.read(body);
    return Html.page(
        SetupPage.of(
            tokens.issueToken(
                name,
                new NewToken(
                    form.optional("label"),
                    form.optional("days") == null ? null : form.number("days"))),
            context));
  }

  @POST
  @Path("users/{user}/tokens/{id}/revoke")
  @Allow(Access.SIGNED_IN)
  public Response revokeToken(
      @PathParam("user") String name, @PathParam("id") UUID id, InputStream body)
      throws IOException {
    Form form = Form.read(body);
    tokens.tokens(name, null, 1);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Revoke the token %.8s of %s?".formatted(id, name),
          "Whatever uses it is refused from then on."
              + (id.equals(visit.account().token())
                  ? " You signed in with it, so you will be signed out."
                  : ""),
          "Revoke",
          page(name));
    }
    tokens.revokeToken(name, id);
    return visit.done(page(name), "The token is revoked.");
  }

  @POST
  @Path("users/{user}/invite")
  @Allow(Access.ADMINISTRATOR)
  public Response inviteAgain(@PathParam("user") String name) throws IOException {
    return invite(
        tokens.issueToken(
            name, new NewToken("invitation", (int) Sessions.INVITATION_LIFE.toDays())));
  }

  @POST
  @Path("users/{user}/disable")
  @Allow(Access.ADMINISTRATOR)
  public Response disable(@PathParam("user") String name) {
    users.disableUser(name);
    return visit.done(
        page(name), name + " is disabled. Their locks stay until someone takes them.");
  }

  @POST
  @Path("users/{user}/enable")
  @Allow(Access.ADMINISTRATOR)
  public Response enable(@PathParam("user") String name) {
    users.enableUser(name);
    return visit.done(page(name), name + " is enabled.");
  }

  @POST
  @Path("users/{user}/grant")
  @Allow(Access.ADMINISTRATOR)
  public Response grant(@PathParam("user") String name, InputStream body) throws IOException {
    Form form = Form.read(body);
    Grant grant = new Grant(form.role(), project(form), form.folder("path"));
    Member member = new Member(name, grant.role(), grant.path());
    if (grant.project() == null) {
      users.grantOnAll(member);
    } else {
      users.grant(grant.project(), member);
    }
    return visit.done(page(name), name + " has the role " + grant.inWords() + ".");
  }

  @POST
  @Path("users/{user}/revoke")
  @Allow(Access.ADMINISTRATOR)
  public Response revoke(@PathParam("user") String name, InputStream body) throws IOException {
    Form form = Form.read(body);
    ProjectName project = project(form);
    if (project == null) {
      users.revokeOnAll(name);
    } else {
      users.revoke(project, name, form.folder("path"));
    }
    return visit.done(
        page(name),
        name + " no longer has a role on " + Grant.place(project, form.folder("path")) + ".");
  }

  private Response invite(UserToken token) throws IOException {
    return Html.page(
        AdminTemplates.invitation(
            token.name(),
            sessions.newInvitation(token.id()),
            !Plaintext.leavesLoopback(URI.create(visit.origin().replace("https:", "http:")))));
  }

  private static @Nullable ProjectName project(Form form) {
    return form.optional("project") == null ? null : new ProjectName(form.text("project"));
  }

  private static String page(String user) {
    return "/users/" + ApiRequest.encode(user);
  }
}
