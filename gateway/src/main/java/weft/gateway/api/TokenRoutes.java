package weft.gateway.api;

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
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Allow;
import weft.gateway.accounts.Guard;
import weft.gateway.accounts.Sessions;
import weft.gateway.accounts.Tokens;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.UserToken;
import weft.service.http.Parameters;

/** The routes for tokens and sign-in links. */
@Path("/")
@Tag(name = "Tokens")
@Produces(MediaType.APPLICATION_JSON)
public class TokenRoutes {
  private static final String TOKENS = "api/v1/users/{user}/tokens";
  private static final String OWN = "For that user, and for administrators of all projects.";

  private final Tokens tokens;
  private final Sessions sessions;

  TokenRoutes(Tokens tokens, Sessions sessions) {
    this.tokens = tokens;
    this.sessions = sessions;
  }

  @GET
  @Path(TOKENS)
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "A user's tokens, by id", description = OWN + " " + Forward.PAGED)
  public List<Token> list(
      @PathParam("user") String user,
      @QueryParam("after") @Nullable UUID after,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return tokens.list(permitted(user, context), after, Parameters.pageSize(limit));
  }

  @POST
  @Path(TOKENS)
  @Allow(Access.SIGNED_IN)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Issue a token", description = OWN)
  public UserToken issue(
      @PathParam("user") String user, NewToken body, @Context RoutingContext context) {
    return tokens.issue(permitted(user, context), Parameters.required("the body", body));
  }

  @DELETE
  @Path(TOKENS + "/{id}")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "Revoke a token, and end its sessions", description = OWN)
  public void revoke(
      @PathParam("user") String user, @PathParam("id") UUID id, @Context RoutingContext context) {
    tokens.revoke(permitted(user, context), id);
  }

  @POST
  @Path("api/v1/sign-in-links")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "Make a link that signs a browser in as the caller, once, within an hour")
  public SignInLink link(@Context RoutingContext context) {
    return sessions.newLink(Guard.caller(context));
  }

  private static String permitted(String user, RoutingContext context) {
    Account caller = Guard.caller(context);
    if (!caller.name().equals(user)) {
      caller.require(Role.ADMINISTRATOR, null);
    }
    return user;
  }
}
