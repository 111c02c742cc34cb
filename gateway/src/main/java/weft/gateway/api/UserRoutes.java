package weft.gateway.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.client.HistoryClient;
import weft.client.LockClient;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.gateway.accounts.Tokens;
import weft.gateway.accounts.Users;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;
import weft.protocol.history.Project;
import weft.protocol.routes.UsersApi;
import weft.service.Peers;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;

/** The routes for users and their roles. */
@Singleton
@Publishes(UsersApi.class)
final class UserRoutes implements UsersApi {
  private final Users users;
  private final Tokens tokens;
  private final HistoryClient history;
  private final LockClient locks;
  private final CurrentRequest current;

  UserRoutes(Users users, Tokens tokens, Peers peers, CurrentRequest current) {
    this.current = current;
    this.users = users;
    this.tokens = tokens;
    history = peers.history();
    locks = peers.locks();
  }

  @Override
  public User me() {
    return users.named(Guard.caller(current.context()).name());
  }

  @Override
  public List<Project> projects(@Nullable String after, int limit) {
    Account caller = Guard.caller(current.context());
    return Parameters.page(
        history.allProjects().stream()
            .filter(project -> caller.mayReadAnyOf(project.name()))
            .map(project -> project.within(caller.rightsOn(project.name()).readable())),
        project -> project.name().value(),
        after,
        limit);
  }

  @Override
  public List<String> userNames(@Nullable String after, int limit) {
    return users(after, limit).stream().map(User::name).toList();
  }

  @Override
  public List<User> users(@Nullable String after, int limit) {
    return users.list(requireNonNullElse(after, ""), Parameters.pageSize(limit));
  }

  @Override
  public UserToken addUser(NewUser body) {
    requireExisting(body.grant());
    return tokens.enrol(body);
  }

  @Override
  public User disableUser(String user) {
    return users.setDisabled(user, true);
  }

  @Override
  public User enableUser(String user) {
    return users.setDisabled(user, false);
  }

  @Override
  public Member grantOnAll(Member body) {
    users.grant(body, null);
    return body;
  }

  @Override
  public void revokeOnAll(String user) {
    users.revoke(user, null, null);
  }

  @Override
  public List<Member> members(ProjectName project, @Nullable String after, int limit) {
    requireExisting(project);
    return users.members(project, requireNonNullElse(after, ""), Parameters.pageSize(limit));
  }

  @Override
  public Member grant(ProjectName project, Member body) {
    requireExisting(new Grant(body.role(), project, body.path()));
    users.grant(body, project);
    return body;
  }

  @Override
  public void revoke(ProjectName project, String user, @Nullable ProjectPath path) {
    users.revoke(user, project, path);
  }

  @Override
  public List<String> disabledHolders(ProjectName project, @Nullable String after, int limit) {
    requireExisting(project);
    return Parameters.page(
        new LockClient(Guard.caller(current.context()).calling(locks.endpoint(), project))
            .holders(project).stream().filter(users.disabled()::contains),
        name -> name,
        after,
        limit);
  }

  /** A role on a misspelled name would open whatever takes that name later. */
  private void requireExisting(Grant grant) {
    ProjectName project = grant.project();
    if (project == null) {
      return;
    }
    requireExisting(project);
    if (grant.path() != null
        && history
            .changesets(project, null, null, 1, grant.path(), null, null, null, null)
            .isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(
          project + " has never had a file in " + grant.path(),
          "give the path from the project's root, in the right case; check in a first file to make a new folder");
    }
  }

  private void requireExisting(ProjectName project) {
    history.project(project);
  }
}
