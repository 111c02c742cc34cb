package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Allow;
import weft.gateway.accounts.Guard;
import weft.gateway.accounts.Users;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.Role;
import weft.protocol.history.AuditReport;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes that make, configure, check and export whole projects. */
@Path("/")
@Tag(name = "Projects")
@Produces(MediaType.APPLICATION_JSON)
public class ProjectRoutes {
  private final HttpApi history;
  private final Users users;

  ProjectRoutes(Peers peers, Users users) {
    history = peers.history();
    this.users = users;
  }

  @GET
  @Path("api/v1/projects")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "The projects that the caller may read, by name",
      description = Forward.PAGED)
  public List<Project> projects(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return Forward.page(
        history.list("/api/v1/projects", Project.class).stream()
            .filter(project -> Guard.caller(context).mayRead(project.name())),
        project -> project.name().value(),
        after,
        limit);
  }

  @POST
  @Path(Forward.PROJECT + "/import")
  @Allow(Access.WRITER)
  @Consumes(BundleWriter.MEDIA_TYPE)
  @Operation(
      summary = "Create a project from a tar stream of s-files, plain files or both",
      description =
          "Creating needs the writer role on all projects, and makes the caller the project's administrator. With repeat=true, its administrator adds what is new. With dryRun=true, nothing is stored.")
  @APIResponseSchema(value = ImportReport.class, responseCode = "200")
  public void importTree(
      @PathParam("project") ProjectName project,
      @QueryParam("timezone") @DefaultValue("UTC") String timezone,
      @QueryParam("dryRun") @DefaultValue("false") boolean dryRun,
      @QueryParam("repeat") @DefaultValue("false") boolean repeat,
      InputStream body,
      @Context RoutingContext context)
      throws IOException {
    Account caller = Guard.caller(context);
    if (repeat) {
      caller.require(Role.ADMINISTRATOR, project);
    } else {
      caller.require(Role.WRITER, null);
    }
    boolean creates = !dryRun && !repeat && !exists(project);
    try (BundleRelay relay = BundleRelay.ofTree(body)) {
      KeepAlive.reply(
          context,
          () -> {
            KeepAlive.Answer report =
                relay.send(history, Forward.route(project, "/import", context), context);
            if (creates && !caller.has(Role.ADMINISTRATOR, project)) {
              users.grant(new Member(caller.name(), Role.ADMINISTRATOR), project);
            }
            return report;
          });
    }
  }

  @GET
  @Path(Forward.PROJECT)
  @Allow(Access.READER)
  @Operation(summary = "A project's newest changeset")
  public Project project(
      @PathParam("project") ProjectName project, @Context RoutingContext context) {
    return history.get(Forward.route(project, "", context), Project.class);
  }

  @GET
  @Path(Forward.PROJECT + "/settings")
  @Allow(Access.READER)
  @Operation(summary = "A project's settings")
  public ProjectSettings settings(
      @PathParam("project") ProjectName project, @Context RoutingContext context) {
    return history.get(Forward.route(project, "/settings", context), ProjectSettings.class);
  }

  @POST
  @Path(Forward.PROJECT + "/settings")
  @Allow(Access.ADMINISTRATOR)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Replace a project's settings, in a changeset of its own")
  public ProjectSettings changeSettings(
      @PathParam("project") ProjectName project,
      ProjectSettings body,
      @Context RoutingContext context) {
    return Forward.asCaller(history, context)
        .post(
            Forward.route(project, "/settings", context),
            Parameters.required("the body", body),
            ProjectSettings.class);
  }

  @GET
  @Path(Forward.PROJECT + "/export")
  @Allow(Access.READER)
  @Operation(summary = "The s-file tree, with its log")
  @APIResponse(
      responseCode = "200",
      description = "A tar stream",
      content = @Content(mediaType = BundleWriter.MEDIA_TYPE))
  public void export(@PathParam("project") ProjectName project, @Context RoutingContext context)
      throws IOException {
    KeepAlive.reply(
        context,
        () ->
            Forward.streamed(
                Forward.asCaller(history, context)
                    .open(Forward.route(project, "/export", context))));
  }

  @GET
  @Path(Forward.PROJECT + "/audit")
  @Allow(Access.READER)
  @Operation(
      summary = "Recompute the digests of a page of histories",
      description = "Ask again with the reply's next as after, until there is none.")
  @APIResponseSchema(value = AuditReport.class, responseCode = "200")
  public void audit(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/audit", context), context);
  }

  private boolean exists(ProjectName project) {
    return history.list("/api/v1/projects", Project.class).stream()
        .anyMatch(other -> other.name().equals(project));
  }
}
