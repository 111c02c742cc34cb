package weft.gateway.browse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.gateway.layout.Address;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.ProjectName;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.Role;
import weft.protocol.history.Project;
import weft.protocol.routes.UsersApi;

/** The list of projects, and the way into each. */
@Path("/")
@Produces(ErrorPage.HTML)
public class ProjectPages {
  private static final int ROWS = 200;

  private final UsersApi users;

  ProjectPages(UsersApi users) {
    this.users = users;
  }

  @GET
  @Path("projects")
  @Allow(Access.SIGNED_IN)
  public InputStream projects(
      @QueryParam("after") @Nullable ProjectName after, RoutingContext context) throws IOException {
    Account viewer = Guard.caller(context);
    List<Project> rest = users.projects(after == null ? null : after.value(), ROWS + 1);
    List<Project> page = rest.stream().limit(ROWS).toList();
    Map<ProjectName, Role> roles =
        page.stream()
            .map(Project::name)
            .collect(
                Collectors.toMap(
                    name -> name,
                    name ->
                        Stream.of(Role.values())
                            .filter(role -> viewer.hasAnywhereIn(role, name))
                            .toList()
                            .getLast()));
    return Html.of(
        Templates.projects(
            new ListPage<>(
                page,
                rest.size() > ROWS ? Address.of("/projects", "after", page.getLast().name()) : ""),
            roles));
  }

  @GET
  @Path(PageLocation.PROJECT)
  @Allow(value = Access.READER, folders = true)
  public Response project(@PathParam("project") ProjectName project) {
    return Html.redirect("/projects/" + project + "/tree");
  }
}
