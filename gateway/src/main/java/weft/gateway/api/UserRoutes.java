package weft.gateway.api;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.gateway.accounts.Guard;
import weft.gateway.accounts.Tokens;
import weft.gateway.accounts.Users;
import weft.model.ProjectName;
import weft.protocol.HttpApi;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;
import weft.protocol.history.Project;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes for users and their roles. */
@Path("/")
@Tag(name = "Users")
@Produces(MediaType.APPLICATION_JSON)
public class UserRoutes {
  private final Users users;
  private final Tokens tokens;
  private final HttpApi history;

  UserRoutes(Users users, Tokens tokens, Peers peers) {
    this.users = users;
    this.tokens = tokens;
    history = peers.history();
  }

  @GET
  @Path("api/v1/me")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "The caller, with their roles")
  public User me(@Context RoutingContext context) {
    return users.named(Guard.caller(context).name());
  }

  @GET
  @Path("api/v1/user-names")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "The users' names, in order", description = Forward.PAGED)
  public List<String> names(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    return list(after, limit).stream().map(User::name).toList();
  }

  @GET
  @Path("api/v1/users")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "The users with their roles, by name", description = Forward.PAGED)
  public List<User> list(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    return users.list(requireNonNullElse(after, ""), Parameters.pageSize(limit));
  }

  @POST
  @Path("api/v1/users")
  @Allow(Access.ADMINISTRATOR)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Create a user, by default a writer on all projects, with a first token")
  public UserToken add(NewUser body) {
    ProjectName project = Parameters.required("the body", body).project();
    if (project != null) {
      requireExisting(project);
    }
    return tokens.enrol(body);
  }

  @POST
  @Path("api/v1/users/{user}/disable")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Refuse all of a user's tokens and sessions")
  public User disable(@PathParam("user") String user) {
    return users.setDisabled(user, true);
  }

  @POST
  @Path("api/v1/users/{user}/enable")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Let a disabled user in again")
  public User enable(@PathParam("user") String user) {
    return users.setDisabled(user, false);
  }

  @POST
  @Path("api/v1/grants")
  @Allow(Access.ADMINISTRATOR)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Set a user's role on all projects, present and future")
  public Member grantOnAll(Member body) {
    users.grant(Parameters.required("the body", body), null);
    return body;
  }

  @DELETE
  @Path("api/v1/grants/{user}")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Take away a user's role on all projects; those on single projects stay")
  public void revokeOnAll(@PathParam("user") String user) {
    users.revoke(user, null);
  }

  @GET
  @Path(Forward.PROJECT + "/grants")
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "The roles that were given on this project itself, by user",
      description = Forward.PAGED)
  public List<Member> members(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    requireExisting(project);
    return users.members(project, requireNonNullElse(after, ""), Parameters.pageSize(limit));
  }

  @POST
  @Path(Forward.PROJECT + "/grants")
  @Allow(Access.ADMINISTRATOR)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Set a user's role on a project")
  public Member grant(@PathParam("project") ProjectName project, Member body) {
    requireExisting(project);
    users.grant(Parameters.required("the body", body), project);
    return body;
  }

  @DELETE
  @Path(Forward.PROJECT + "/grants/{user}")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Take away a user's role on a project")
  public void revoke(@PathParam("project") ProjectName project, @PathParam("user") String user) {
    users.revoke(user, project);
  }

  /** A role on a misspelled name would open whatever project takes that name later. */
  private void requireExisting(ProjectName project) {
    history.get("/api/v1/projects/" + project, Project.class);
  }
}
