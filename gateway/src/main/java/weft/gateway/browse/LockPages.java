package weft.gateway.browse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;

/** The pages of who holds what, and who did. */
@Path("/")
@Produces(ErrorPage.HTML)
public class LockPages {
  private final ServiceQueries services;

  LockPages(ServiceQueries services) {
    this.services = services;
  }

  @GET
  @Path(PageLocation.PROJECT + "/locks")
  @Allow(value = Access.READER, folders = true)
  public InputStream locks(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "locks", null, null);
    return Html.of(Templates.locks(place, services.locks(place, after)));
  }

  @GET
  @Path(PageLocation.PROJECT + "/record")
  @Allow(value = Access.READER, folders = true)
  public InputStream record(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable Long before,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "record", null, path);
    return Html.of(Templates.record(place, services.endedLocks(place, before)));
  }
}
