package weft.gateway.accounts;

import static java.util.Objects.requireNonNull;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.Cookie;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.Set;
import weft.protocol.Problem;
import weft.service.http.ServiceGuard;

/**
 * Lets no request past without a token, but for sign-in and health. A session cookie opens the
 * pages alone, so no other site can make a browser call the API.
 */
@Singleton
public final class Guard {
  public static final String SIGN_IN = "/sign-in";

  private static final Set<String> OPEN =
      Set.of(SIGN_IN, SIGN_IN + "/weft.css", SIGN_IN + "/icon.svg");
  private static final Set<String> PAGES =
      Set.of("/", "/live", "/dashboard.js", "/sign-out", "/q/openapi");
  private static final String BEARER = "Bearer ";
  private static final String ACCOUNT = Account.class.getName();

  private final Accounts accounts;

  Guard(Accounts accounts) {
    this.accounts = accounts;
  }

  /** Who made a request that the guard let through. */
  public static Account caller(RoutingContext context) {
    return requireNonNull(context.get(ACCOUNT));
  }

  /** Browsers share cookies between ports, and two stacks can run side by side. */
  public static String sessionCookie(RoutingContext context) {
    var authority = context.request().authority();
    return "weft-session"
        + (authority == null || authority.port() < 0 ? "" : "-" + authority.port());
  }

  void install(@Observes Filters filters) {
    filters.register(
        context -> {
          if (ServiceGuard.isHealthCheck(context) || OPEN.contains(context.request().path())) {
            context.next();
            return;
          }
          context.request().pause();
          context
              .vertx()
              .executeBlocking(() -> identify(context), false)
              .onSuccess(account -> admit(context, account))
              .onFailure(
                  _ ->
                      ServiceGuard.refuse(
                          context,
                          Problem.Kind.UNAVAILABLE
                              .because("the gateway's database failed", "try again")
                              .problem()));
        },
        ServiceGuard.PRIORITY);
  }

  private Optional<Account> identify(RoutingContext context) {
    String authorization = context.request().getHeader("Authorization");
    if (authorization != null && authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return accounts.ofToken(authorization.substring(BEARER.length()).strip());
    }
    Cookie session = context.request().getCookie(sessionCookie(context));
    return session != null && PAGES.contains(context.request().path())
        ? accounts.ofSession(session.getValue())
        : Optional.empty();
  }

  private static void admit(RoutingContext context, Optional<Account> account) {
    if (account.isPresent()) {
      context.put(ACCOUNT, account.get()).next();
    } else if ("/".equals(context.request().path())) {
      context.request().resume();
      context.response().setStatusCode(303).putHeader("Location", SIGN_IN).end();
    } else {
      ServiceGuard.refuse(
          context,
          Problem.Kind.UNAUTHENTICATED
              .because(
                  "the server knows no such token, or none was sent",
                  "set WEFT_TOKEN to a token from `weft user add`; the API takes it as Authorization: Bearer")
              .problem());
    }
  }
}
