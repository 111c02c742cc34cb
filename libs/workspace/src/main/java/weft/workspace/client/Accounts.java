package weft.workspace.client;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.HttpApi;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;

/** A server's users, roles and tokens. Where a project is null, it means all projects. */
public final class Accounts {
  private static final String USERS = "/api/v1/users";

  private final HttpApi api;

  Accounts(HttpApi api) {
    this.api = api;
  }

  public User me() {
    return api.get("/api/v1/me", User.class);
  }

  public List<User> users() {
    return api.listAll(USERS, User.class, User::name);
  }

  public List<Member> members(ProjectName project) {
    return api.listAll(grants(project), Member.class, Member::user);
  }

  public void grant(Member member, @Nullable ProjectName project) {
    api.post(grants(project), member);
  }

  public void revoke(String user, @Nullable ProjectName project) {
    api.delete(grants(project) + segment(user));
  }

  public void setDisabled(String user, boolean disabled) {
    api.trigger(USERS + segment(user) + (disabled ? "/disable" : "/enable"), User.class);
  }

  public UserToken issueToken(String user, NewToken token) {
    return api.post(tokensOf(user), token, UserToken.class);
  }

  public List<Token> tokens(String user) {
    return api.listAll(tokensOf(user), Token.class, Token::id);
  }

  public void revokeToken(String user, UUID id) {
    api.delete(tokensOf(user) + "/" + id);
  }

  private static String grants(@Nullable ProjectName project) {
    return project == null ? "/api/v1/grants" : "/api/v1/projects/" + project + "/grants";
  }

  private static String tokensOf(String user) {
    return USERS + segment(user) + "/tokens";
  }

  private static String segment(String user) {
    NewUser.requireName(user);
    return "/" + user;
  }
}
