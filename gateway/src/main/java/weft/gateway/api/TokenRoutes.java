package weft.gateway.api;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.gateway.accounts.Sessions;
import weft.gateway.accounts.Tokens;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.UserToken;
import weft.protocol.routes.TokensApi;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;

/** The routes for tokens and sign-in links. */
@Singleton
@Publishes(TokensApi.class)
final class TokenRoutes implements TokensApi {

  private final Tokens tokens;
  private final Sessions sessions;
  private final CurrentRequest current;

  TokenRoutes(Tokens tokens, Sessions sessions, CurrentRequest current) {
    this.current = current;
    this.tokens = tokens;
    this.sessions = sessions;
  }

  @Override
  public List<Token> tokens(String user, @Nullable UUID after, int limit) {
    return tokens.list(permitted(user), after, Parameters.pageSize(limit));
  }

  @Override
  public UserToken issueToken(String user, NewToken body) {
    return tokens.issue(permitted(user), body);
  }

  @Override
  public void revokeToken(String user, UUID id) {
    tokens.revoke(permitted(user), id);
  }

  @Override
  public SignInLink newSignInLink() {
    return sessions.newLink(Guard.caller(current.context()));
  }

  private String permitted(String user) {
    Account caller = Guard.caller(current.context());
    if (!caller.name().equals(user)) {
      caller.require(Role.ADMINISTRATOR, null);
    }
    return user;
  }
}
