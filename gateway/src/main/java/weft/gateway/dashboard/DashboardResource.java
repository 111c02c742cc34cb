package weft.gateway.dashboard;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import weft.gateway.accounts.Account;
import weft.gateway.forms.Visit;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.routes.OperationsApi;
import weft.service.http.RequestMemory;

/** The dashboard's page, and the board that an open page asks for again and again. */
@Path("/")
@Produces(ErrorPage.HTML)
public class DashboardResource {
  private final DashboardSource source;
  private final LiveDashboard live;
  private final OperationsApi operations;
  private final Visit visit;

  DashboardResource(
      DashboardSource source, LiveDashboard live, OperationsApi operations, Visit visit) {
    this.source = source;
    this.live = live;
    this.operations = operations;
    this.visit = visit;
  }

  /** Whoever has only folders would find it empty. */
  @GET
  @Allow(Access.SIGNED_IN)
  public Response page() throws IOException {
    Account viewer = visit.account();
    if (!viewer.grants().isEmpty()
        && viewer.grants().stream().allMatch(grant -> grant.path() != null)) {
      return Html.redirect("/projects");
    }
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    live.forget();
    return Html.page(DashboardTemplates.dashboard(source.gather(viewer)));
  }

  /** It is asked for, and not streamed, since a browser keeps only six connections to a server. */
  @GET
  @Path("live")
  @Allow(Access.SIGNED_IN)
  public String live() {
    return live.boardFor(visit.account());
  }

  @GET
  @Path("doctor")
  @Allow(Access.OPERATOR)
  public InputStream doctor() throws IOException {
    return Html.of(DashboardTemplates.doctor(operations.diagnose().checks()));
  }
}
