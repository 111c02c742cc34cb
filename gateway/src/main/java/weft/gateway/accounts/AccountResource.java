package weft.gateway.accounts;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import weft.protocol.Problem;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.UserToken;
import weft.service.http.Parameters;

/** The API's account routes. */
@Path("/")
@Tag(name = "Accounts")
@Produces(MediaType.APPLICATION_JSON)
public class AccountResource {
  private final Accounts accounts;

  AccountResource(Accounts accounts) {
    this.accounts = accounts;
  }

  @POST
  @Path("api/v1/users")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Create a user who may write to every project. For administrators")
  public UserToken add(NewUser user, @Context RoutingContext context) {
    if (!Guard.caller(context).administrator()) {
      throw Problem.Kind.FORBIDDEN.because(
          "only an administrator can add users", "use the administrator's token");
    }
    return accounts.add(Parameters.required("the body", user));
  }

  @POST
  @Path("api/v1/sign-in-links")
  @Operation(summary = "Make a link that signs a browser in as the caller, once, within an hour")
  public SignInLink link(@Context RoutingContext context) {
    return accounts.newLink(Guard.caller(context));
  }
}
