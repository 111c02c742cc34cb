package weft.gateway.dashboard;

import io.smallrye.mutiny.Multi;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import org.jboss.resteasy.reactive.RestStreamElementType;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.gateway.layout.Html;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.service.http.RequestMemory;

/** The dashboard's page, and the stream that keeps it current. */
@Path("/")
public class DashboardResource {
  private final DashboardSource source;
  private final LiveDashboard live;

  private final Guard guard;

  DashboardResource(DashboardSource source, LiveDashboard live, Guard guard) {
    this.guard = guard;
    this.source = source;
    this.live = live;
  }

  @GET
  @Produces(MediaType.TEXT_HTML + ";charset=UTF-8")
  @Allow(Access.SIGNED_IN)
  public InputStream page(RoutingContext context) throws IOException {
    Account viewer = Guard.caller(context);
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    return Html.of(DashboardTemplates.dashboard(viewer.name(), source.gather(viewer.scope())));
  }

  @GET
  @Path("live")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @RestStreamElementType(MediaType.TEXT_PLAIN)
  @Allow(Access.SIGNED_IN)
  public Multi<String> live(RoutingContext context) {
    return live.watch(Guard.caller(context).name(), guard.renewing(context));
  }
}
