package weft.protocol.routes;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;
import weft.protocol.history.Project;

/** Users and their roles. */
@Tag(name = "Users")
@Produces(Routes.JSON)
public interface UsersApi {
  @GET
  @Path(Routes.API + "/me")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "The caller, with their roles")
  User me();

  @GET
  @Path(Routes.API + "/projects")
  @Allow(Access.SIGNED_IN)
  @Tag(name = "Projects")
  @Operation(summary = "The projects that the caller may read, by name", description = Routes.PAGED)
  List<Project> projects(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @GET
  @Path(Routes.API + "/user-names")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "The users' names, in order", description = Routes.PAGED)
  List<String> userNames(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @GET
  @Path(Routes.API + "/users")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "The users with their roles, by name", description = Routes.PAGED)
  List<User> users(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/users")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Create a user, by default a writer on all projects, with a first token")
  UserToken addUser(NewUser user);

  @POST
  @Path(Routes.API + "/users/{user}/disable")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Refuse all of a user's tokens and sessions")
  User disableUser(@PathParam("user") String user);

  @POST
  @Path(Routes.API + "/users/{user}/enable")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Let a disabled user in again")
  User enableUser(@PathParam("user") String user);

  @POST
  @Path(Routes.API + "/grants")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Set a user's role on all projects, present and future")
  Member grantOnAll(Member member);

  @DELETE
  @Path(Routes.API + "/grants/{user}")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Take away a user's role on all projects; those on single projects stay")
  void revokeOnAll(@PathParam("user") String user);

  @GET
  @Path(Routes.PROJECT + "/grants")
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "The roles that were given on this project itself and its folders, by user",
      description = Routes.PAGED + " limit counts users.")
  List<Member> members(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.PROJECT + "/grants")
  @Allow(Access.ADMINISTRATOR)
  @Operation(summary = "Set a user's role on a project, or on a folder of it")
  Member grant(@PathParam("project") ProjectName project, Member member);

  @DELETE
  @Path(Routes.PROJECT + "/grants/{user}")
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "Take away a user's roles on a project and its folders, or that on one folder")
  void revoke(
      @PathParam("project") ProjectName project,
      @PathParam("user") String user,
      @QueryParam("path") @Nullable ProjectPath path);

  @GET
  @Path(Routes.PROJECT + "/disabled-holders")
  @Allow(value = Access.READER, folders = true)
  @Tag(name = "Locks")
  @Operation(summary = "The disabled users who hold locks in a project", description = Routes.PAGED)
  List<String> disabledHolders(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);
}
