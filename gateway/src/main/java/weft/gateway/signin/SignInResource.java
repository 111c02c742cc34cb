package weft.gateway.signin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.vertx.core.http.Cookie;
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
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Accounts;
import weft.gateway.accounts.Guard;
import weft.protocol.Problem;

/** Trades a token or a link's code for a session cookie. */
@Path("/")
@Produces(MediaType.TEXT_HTML + ";charset=UTF-8")
public class SignInResource {
  private static final int FORM_BYTES = 4096;

  private final Accounts accounts;

  SignInResource(Accounts accounts) {
    this.accounts = accounts;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance signIn(String error);
  }

  @GET
  @Path(Guard.SIGN_IN)
  public Response page(@QueryParam("code") @Nullable String code, RoutingContext context) {
    if (code == null) {
      return Response.ok(Templates.signIn("").render()).build();
    }
    return enter(
        accounts.redeemLink(code),
        "That link has been used or has expired. Run weft up for a new one, or give a token.",
        context);
  }

  /** Reads the form itself, since anyone may send one and the framework would take any size. */
  @POST
  @Path(Guard.SIGN_IN)
  @Consumes(MediaType.APPLICATION_FORM_URLENCODED)
  public Response withToken(InputStream body, RoutingContext context) throws IOException {
    requireOwnPage(context);
    String form = new String(body.readNBytes(FORM_BYTES), UTF_8);
    String token =
        URLDecoder.decode(
            form.replaceFirst("^token=", "").replaceAll("%(?![0-9A-Fa-f]{2})", ""), UTF_8);
    return enter(accounts.ofToken(token.strip()), "The server knows no such token.", context);
  }

  @POST
  @Path("sign-out")
  public Response signOut(RoutingContext context) {
    requireOwnPage(context);
    Cookie session = context.request().getCookie(Guard.sessionCookie(context));
    if (session != null) {
      accounts.closeSession(session.getValue());
    }
    return redirect(Guard.SIGN_IN, "", Duration.ZERO, context);
  }

  private Response enter(Optional<Account> account, String error, RoutingContext context) {
    return account
        .map(known -> redirect("/", accounts.openSession(known), Accounts.SESSION_LIFE, context))
        .orElseGet(
            () ->
                Response.status(Response.Status.FORBIDDEN)
                    .entity(Templates.signIn(error).render())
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
                context.request().isSSL() ? "; Secure" : "");
    return Response.status(Response.Status.SEE_OTHER)
        .header("Location", location)
        .header("Set-Cookie", cookie)
        .build();
  }

  private static void requireOwnPage(RoutingContext context) {
    String site = context.request().getHeader("Sec-Fetch-Site");
    if (site != null && !site.equals("same-origin")) {
      throw Problem.Kind.FORBIDDEN.because(
          "this form was sent from another site", "open " + Guard.SIGN_IN + " yourself");
    }
  }
}
