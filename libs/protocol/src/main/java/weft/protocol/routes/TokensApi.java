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
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.UserToken;

/** Tokens and sign-in links. */
@Tag(name = "Tokens")
@Produces(Routes.JSON)
public interface TokensApi {
  @GET
  @Path(Routes.API + "/users/{user}/tokens")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "A user's tokens, by id",
      description = Routes.PAGED + " For that user, and for administrators of all projects.")
  List<Token> tokens(
      @PathParam("user") String user,
      @QueryParam("after") @Nullable UUID after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/users/{user}/tokens")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Issue a token",
      description = "For that user, and for administrators of all projects.")
  UserToken issueToken(@PathParam("user") String user, NewToken token);

  @DELETE
  @Path(Routes.API + "/users/{user}/tokens/{id}")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Revoke a token, and end its sessions",
      description = "For that user, and for administrators of all projects.")
  void revokeToken(@PathParam("user") String user, @PathParam("id") UUID id);

  @POST
  @Path(Routes.API + "/sign-in-links")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "Make a link that signs a browser in as the caller, once, within an hour")
  SignInLink newSignInLink();
}
