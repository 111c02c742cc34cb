package weft.gateway.accounts;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Priorities;
import java.util.Optional;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;

/** Holds each request to its sender's share, and its body to the least pace. */
final class Pacing {
  private final FairShare share;

  Pacing(FairShare share) {
    this.share = share;
  }

  /** The place is held until the work has ended, also if the client has left. */
  @ServerRequestFilter(priority = Priorities.AUTHORIZATION + 1)
  void admit(ResteasyReactiveContainerRequestContext request, RoutingContext context) {

    Optional<Account> caller = Guard.signedIn(context);
    Runnable leave =
        share.enter(
            caller.map(Account::name).orElseGet(() -> "the address " + Guard.address(context)),
            caller.isPresent());
    request.getServerRequestContext().registerCompletionCallback(_ -> leave.run());
    if (request.getMethod().equals("POST")) {
      request.setEntityStream(new PacedBody(request.getEntityStream(), System::nanoTime));
    }
  }
}
