package weft.workspace.client;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.client.GatewayClient;
import weft.client.Pages;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Limits;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;

/** A server's users, roles and tokens. Where a project is null, it means all projects. */
public final class Accounts {
  private final GatewayClient api;

  Accounts(GatewayClient api) {
    this.api = api;
  }

  public User me() {
    return api.me();
  }

  public List<User> users() {
    return Pages.all(User::name, api::users);
  }

  public List<Member> members(ProjectName project) {
    return Pages.all(Member::user, (after, limit) -> api.members(project, after, limit));
  }

  public void grant(Member member, @Nullable ProjectName project) {
    if (project == null) {
      api.grantOnAll(member);
    } else {
      api.grant(project, member);
    }
  }

  public void revoke(String user, @Nullable ProjectName project, @Nullable ProjectPath path) {
    if (project == null) {
      api.revokeOnAll(checked(user));
    } else {
      api.revoke(project, checked(user), path);
    }
  }

  public void setDisabled(String user, boolean disabled) {
    if (disabled) {
      api.disableUser(checked(user));
    } else {
      api.enableUser(checked(user));
    }
  }

  public UserToken issueToken(String user, NewToken token) {
    return api.issueToken(checked(user), token);
  }

  public List<Token> tokens(String user) {
    return Pages.stream(Token::id, after -> api.tokens(checked(user), after, Limits.PAGE)).toList();
  }

  public void revokeToken(String user, UUID id) {
    api.revokeToken(checked(user), id);
  }

  private static String checked(String user) {
    NewUser.requireName(user);
    return user;
  }
}
