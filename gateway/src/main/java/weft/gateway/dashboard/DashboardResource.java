package weft.gateway.dashboard;

import io.smallrye.mutiny.Multi;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.jboss.resteasy.reactive.RestStreamElementType;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.gateway.accounts.Guard;

/** The dashboard's page, and the stream that keeps it current. */
@Path("/")
public class DashboardResource {
  private final BoardSource source;
  private final LiveBoard live;

  DashboardResource(BoardSource source, LiveBoard live) {
    this.source = source;
    this.live = live;
  }

  @GET
  @Produces(MediaType.TEXT_HTML + ";charset=UTF-8")
  @Allow(Access.SIGNED_IN)
  public String page(RoutingContext context) {
    return Pages.dashboard(Guard.caller(context).name(), source.gather(Guard.caller(context)))
        .render();
  }

  @GET
  @Path("live")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @RestStreamElementType(MediaType.TEXT_PLAIN)
  @Allow(Access.SIGNED_IN)
  public Multi<String> live(RoutingContext context) {
    return live.watch(Guard.caller(context));
  }
}
