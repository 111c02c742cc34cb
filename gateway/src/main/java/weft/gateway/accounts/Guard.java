package weft.gateway.accounts;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;
import weft.gateway.layout.ErrorPage;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.service.http.ServiceGuard;

/**
 * Lets no request past without a token, but for sign-in, health and the pages' own assets. A
 * session cookie opens the pages alone, so no other site can make a browser call the API.
 */
@Singleton
public final class Guard {
  public static final String SIGN_IN = "/sign-in";
  public static final String SIGN_OUT = "/sign-out";
  public static final String WELCOME = "/welcome";

  private static final Logger LOG = Logger.getLogger(Guard.class);
  private static final Pattern OPEN =
      Pattern.compile(SIGN_IN + "|" + SIGN_OUT + "|" + WELCOME + "|/assets/[a-z]+\\.[a-z]+");

  /** The framework ignores what follows a semicolon, so such a path could be the API's. */
  private static final Pattern PAGES = Pattern.compile("(?!/(api|agent|q|live)\\b)[^;]*");

  private static final Pattern FOR_PAGES = Pattern.compile("/live|/q/openapi");
  private static final String BEARER = "Bearer ";
  private static final String ACCOUNT = Account.class.getName();

  private final Tokens tokens;
  private final Sessions sessions;
  private final Admission admission;

  Guard(Tokens tokens, Sessions sessions, Admission admission) {
    this.tokens = tokens;
    this.sessions = sessions;
    this.admission = admission;
  }

  /** Who made a request that the guard let through. */
  public static Account caller(RoutingContext context) {
    return signedIn(context).orElseThrow(Guard::unauthenticated);
  }

  /** For a request that has just signed its user in. */
  public static void admit(RoutingContext context, Account account) {
    context.put(ACCOUNT, account);
  }

  /** Any proxy is believed in this, since it can only make a cookie or a link stricter. */
  public static boolean isOverTls(HttpServerRequest request) {
    return request.isSSL()
        || "https".equalsIgnoreCase(request.getHeader("X-Forwarded-Proto"))
        || String.valueOf(request.getHeader("Origin")).startsWith("https:");
  }

  public static Optional<Account> signedIn(RoutingContext context) {
    return Optional.ofNullable(context.get(ACCOUNT));
  }

  private static @Nullable String bearer(RoutingContext context) {
    String authorization = context.request().getHeader("Authorization");
    return authorization != null && authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? authorization.substring(BEARER.length()).strip()
        : null;
  }

  /** Browsers share cookies between ports, and two stacks can run side by side. */
  public static String sessionCookie(RoutingContext context) {
    var authority = context.request().authority();
    return "weft-session"
        + (authority == null || authority.port() < 0 ? "" : "-" + authority.port());
  }

  public static String address(RoutingContext context) {
    return String.valueOf(context.request().remoteAddress().hostAddress());
  }

  void install(@Observes Filters filters) {
    filters.register(this::screen, ServiceGuard.PRIORITY);
  }

  private void screen(RoutingContext context) {
    if (ErrorPage.suits(context) && isFormFromElsewhere(context.request())) {
      refuse(
          context,
          Problem.Kind.FORBIDDEN.because(
              "this form was sent from another site", "open " + SIGN_IN + " yourself"));
    } else if (ServiceGuard.isHealthCheck(context)
        || OPEN.matcher(context.normalizedPath()).matches()) {
      context.next();
    } else {
      context.request().pause();
      context
          .vertx()
          .executeBlocking(() -> identify(context), false)
          .onSuccess(account -> pass(context, account))
          .onFailure(failure -> refuse(context, asProblem(failure)));
    }
  }

  private static boolean isRead(HttpServerRequest request) {
    return Set.of("GET", "HEAD").contains(request.method().name());
  }

  /** Browsers send Sec-Fetch-Site only to HTTPS and loopback servers, and Origin to all. */
  private static boolean isFormFromElsewhere(HttpServerRequest request) {
    if (isRead(request)) {
      return false;
    }
    String site = request.getHeader("Sec-Fetch-Site");
    String origin = request.getHeader("Origin");
    return site != null
        ? !site.equals("same-origin")
        : origin != null
            && !origin
                .replaceFirst("^https?://", "")
                .equalsIgnoreCase(String.valueOf(request.authority()));
  }

  private Optional<Account> identify(RoutingContext context) {
    String token = bearer(context);
    if (token != null) {
      return admission.check(address(context), token, tokens::holder);
    }
    Cookie session = context.request().getCookie(sessionCookie(context));
    String path = context.normalizedPath();
    return session != null && (PAGES.matcher(path).matches() || FOR_PAGES.matcher(path).matches())
        ? admission.check(address(context), session.getValue(), sessions::holder)
        : Optional.empty();
  }

  private static void pass(RoutingContext context, Optional<Account> account) {
    String path = context.normalizedPath();
    if (account.isPresent()) {
      context.put(ACCOUNT, account.get()).next();
    } else if (PAGES.matcher(path).matches() && !isRead(context.request())) {
      refuse(
          context,
          Problem.Kind.UNAUTHENTICATED.because(
              "nothing was done, since you are not signed in",
              "sign in again in another tab, and send the form once more"));
    } else if (PAGES.matcher(path).matches()) {
      context.request().resume();
      context
          .response()
          .setStatusCode(303)
          .putHeader(
              "Location",
              SIGN_IN
                  + (path.equals("/") ? "" : "?next=" + ApiRequest.encode(context.request().uri())))
          .end();
    } else {
      refuse(context, unauthenticated());
    }
  }

  private static void refuse(RoutingContext context, ProblemException refusal) {
    Problem problem = refusal.problem();
    if (ErrorPage.suits(context)) {
      ServiceGuard.refuse(context, problem, ErrorPage.HTML, ErrorPage.render(problem, false));
    } else {
      ServiceGuard.refuse(context, problem);
    }
  }

  private static ProblemException asProblem(Throwable failure) {
    if (failure instanceof ProblemException refusal) {
      return refusal;
    }
    LOG.error("a token could not be looked up", failure);
    return Problem.Kind.UNAVAILABLE.because("the gateway's database failed", "try again");
  }

  private static ProblemException unauthenticated() {
    return Problem.Kind.UNAUTHENTICATED.because(
        "the server knows no such token, or none was sent; it may have expired or been revoked, or its user disabled",
        ServerReason.TOKEN_UNKNOWN);
  }
}
