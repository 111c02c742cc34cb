package weft.gateway.signin;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.vertx.core.http.Cookie;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Admission;
import weft.gateway.accounts.Guard;
import weft.gateway.accounts.Sessions;
import weft.gateway.accounts.Tokens;
import weft.gateway.admin.SetupPage;
import weft.gateway.forms.Form;
import weft.gateway.layout.Address;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.protocol.Problem;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.UserToken;

/** Trades a token or a link's code for a session cookie. */
@Path("/")
@Produces(ErrorPage.HTML)
public class SignInResource {
  private final Tokens tokens;
  private final Sessions sessions;
  private final Admission admission;

  SignInResource(Tokens tokens, Sessions sessions, Admission admission) {
    this.tokens = tokens;
    this.sessions = sessions;
    this.admission = admission;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance signIn(String error, String next);

    static native TemplateInstance welcome(String code);
  }

  @GET
  @Path(Guard.SIGN_IN)
  @Allow(Access.ANYONE)
  public Response page(
      @QueryParam("code") @Nullable String code,
      @QueryParam("next") @Nullable String next,
      RoutingContext context) {
    if (code == null) {
      return Response.ok(Templates.signIn("", ApiRequest.encode(Address.ownOr(next, "/"))).render())
          .build();
    }
    return enter(
        admission.check(Guard.address(context), code, sessions::redeemLink),
        next,
        "That link has been used or has expired. Run weft up for a new one, or give a token.",
        context);
  }

  @POST
  @Path(Guard.SIGN_IN)
  @Allow(Access.ANYONE)
  public Response withToken(
      @QueryParam("next") @Nullable String next, InputStream body, RoutingContext context)
      throws IOException {
    return enter(
        admission.check(Guard.address(context), Form.read(body).text("token"), tokens::holder),
        next,
        "The server knows no such token.",
        context);
  }

  /** It only shows a button, since mail and chat programs open links by themselves. */
  @GET
  @Path(Guard.WELCOME)
  @Allow(Access.ANYONE)
  public Response invitation(@QueryParam("code") @DefaultValue("") String code) {
    return Response.ok(Templates.welcome(code).render()).build();
  }

  /** The token that the invitation stood for was never shown, so a new one takes its place. */
  @POST
  @Path(Guard.WELCOME)
  @Allow(Access.ANYONE)
  public Response accept(InputStream body, RoutingContext context) throws IOException {
    Account invited =
        admission
            .check(Guard.address(context), Form.read(body).text("code"), sessions::redeemInvitation)
            .orElseThrow(
                () ->
                    Problem.Kind.FORBIDDEN.because(
                        "that link has been used or has expired",
                        "ask an administrator for a new one"));
    UserToken token = tokens.issue(invited.name(), new NewToken("first token", null));
    tokens.revoke(invited.name(), invited.token());
    Account account = tokens.holder(token.id()).orElseThrow();
    Guard.admit(context, account);
    return Response.fromResponse(Html.page(SetupPage.of(token, context)))
        .header("Set-Cookie", cookie(sessions.open(account), Sessions.LIFE, context))
        .build();
  }

  @POST
  @Path(Guard.SIGN_OUT)
  @Allow(Access.ANYONE)
  public Response signOut(RoutingContext context) {
    Cookie session = context.request().getCookie(Guard.sessionCookie(context));
    if (session != null) {
      sessions.close(session.getValue());
    }
    return redirect(Guard.SIGN_IN, "", Duration.ZERO, context);
  }

  private Response enter(
      Optional<Account> account, @Nullable String wanted, String error, RoutingContext context) {
    String next = Address.ownOr(wanted, "/");
    return account
        .map(known -> redirect(next, sessions.open(known), Sessions.LIFE, context))
        .orElseGet(
            () ->
                Response.status(Response.Status.FORBIDDEN)
                    .entity(Templates.signIn(error, ApiRequest.encode(next)).render())
                    .build());
  }

  private static Response redirect(
      String location, String session, Duration life, RoutingContext context) {
    return Response.status(Response.Status.SEE_OTHER)
        .header("Location", location)
        .header("Set-Cookie", cookie(session, life, context))
        .build();
  }

  private static String cookie(String session, Duration life, RoutingContext context) {
    return "%s=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Lax%s"
        .formatted(
            Guard.sessionCookie(context),
            session,
            life.toSeconds(),
            Guard.isOverTls(context.request()) ? "; Secure" : "");
  }
}
