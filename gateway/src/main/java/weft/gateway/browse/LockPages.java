package weft.gateway.browse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import weft.client.LockClient;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;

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
      @QueryParam("q") @DefaultValue("") String search,
      @QueryParam("after") @Nullable Long after,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "locks", null);
    services.requireProject(place);
    LockClient locks = services.locks(place);
    return Html.of(
        Templates.locks(
            place,
            search,
            ListPage.of(
                (from, limit) ->
                    search.isBlank()
                        ? locks.locks(project, from, limit)
                        : locks.findLocks(project, search, from, limit),
                after,
                4 * ServiceQueries.ROWS,
                Lock::number,
                last -> place.link("locks", "q", search, "after", last))));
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
    PageLocation place = PageLocation.of(context, project, "record", path);
    services.requireProject(place);
    return Html.of(
        Templates.record(
            place,
            ListPage.of(
                (from, limit) ->
                    services.locks(place).endedLocks(project, path, null, null, from, limit),
                before,
                ServiceQueries.ROWS,
                EndedLock::number,
                last -> place.link("record", "path", path, "before", last))));
  }
}
