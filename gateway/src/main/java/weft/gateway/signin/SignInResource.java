package weft.gateway.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Admission;
import weft.gateway.accounts.Guard;
import weft.gateway.accounts.Sessions;
import weft.gateway.accounts.Tokens;
import weft.gateway.dashboard.LiveDashboard;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;

/** Trades a token or a link's code for a session cookie. */
@Path("/")
@Produces(MediaType.TEXT_HTML + ";charset=UTF-8")
public class SignInResource {
  private static final int FORM_BYTES = 4096;

  private static final Pattern OWN_PAGE = Pattern.compile("/projects([/?][!-\\[\\]-~]*)?");

  private final Tokens tokens;
  private final Sessions sessions;
  private final Admission admission;

  private final LiveDashboard live;

  SignInResource(Tokens tokens, Sessions sessions, Admission admission, LiveDashboard live) {
    this.live = live;
    this.tokens = tokens;
    this.sessions = sessions;
    this.admission = admission;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance signIn(String error, String next);
  }

  @GET
  @Path(Guard.SIGN_IN)
  @Allow(Access.ANYONE)
  public Response page(
      @QueryParam("code") @Nullable String code,
      @QueryParam("next") @Nullable String next,
      RoutingContext context) {
    if (code == null) {
      return Response.ok(Templates.signIn("", ApiRequest.encode(destination(next))).render())
          .build();
    }
    return enter(
        admission.check(Guard.address(context), code, sessions::redeemLink),
        destination(next),
        "That link has been used or has expired. Run weft up for a new one, or give a token.",
        context);
  }

  /** Reads the form itself, since anyone may send one and the framework would take any size. */
  @POST
  @Path(Guard.SIGN_IN)
  @Consumes(MediaType.APPLICATION_FORM_URLENCODED)
  @Allow(Access.ANYONE)
  public Response withToken(
      @QueryParam("next") @Nullable String next, InputStream body, RoutingContext context)
      throws IOException {

    String form = new String(body.readNBytes(FORM_BYTES), UTF_8);
    String token =
        URLDecoder.decode(
            form.replaceFirst("^token=", "").replaceAll("%(?![0-9A-Fa-f]{2})", ""), UTF_8);
    return enter(
        admission.check(Guard.address(context), token.strip(), tokens::holder),
        destination(next),
        "The server knows no such token.",
        context);
  }

  @POST
  @Path("sign-out")
  @Allow(Access.SIGNED_IN)
  public Response signOut(RoutingContext context) {

    Cookie session = context.request().getCookie(Guard.sessionCookie(context));
    if (session != null) {
      sessions.close(session.getValue());
      live.refreshSoon();
    }
    return redirect(Guard.SIGN_IN, "", Duration.ZERO, context);
  }

  private Response enter(
      Optional<Account> account, String next, String error, RoutingContext context) {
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
    String cookie =
        "%s=%s; Path=/; Max-Age=%d; HttpOnly; SameSite=Lax%s"
            .formatted(
                Guard.sessionCookie(context),
                session,
                life.toSeconds(),
                isOverTls(context.request()) ? "; Secure" : "");
    return Response.status(Response.Status.SEE_OTHER)
        .header("Location", location)
        .header("Set-Cookie", cookie)
        .build();
  }

  /** Any proxy is believed in this, since it can only make the cookie stricter. */
  private static boolean isOverTls(HttpServerRequest request) {
    return request.isSSL()
        || "https".equalsIgnoreCase(request.getHeader("X-Forwarded-Proto"))
        || String.valueOf(request.getHeader("Origin")).startsWith("https:");
  }

  /** Only one of our own pages, so that no link can send a user elsewhere. */
  private static String destination(@Nullable String next) {
    return next != null && OWN_PAGE.matcher(next).matches() ? next : "/";
  }
}
