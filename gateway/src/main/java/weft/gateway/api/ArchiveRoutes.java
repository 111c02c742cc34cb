package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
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
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Allow;
import weft.gateway.accounts.Guard;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.accounts.Role;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.ChangelogEntry;
import weft.service.Peers;

/** The routes that archive-service answers. */
@Path("/")
@Tag(name = "Archives")
@Produces(MediaType.APPLICATION_JSON)
public class ArchiveRoutes {
  private final HttpApi archive;

  ArchiveRoutes(Peers peers) {
    archive = peers.archive();
  }

  @GET
  @Path(Forward.PROJECT + "/changelog")
  @Allow(Access.READER)
  @Operation(summary = "The whole changelog, newest first")
  @APIResponse(
      responseCode = "200",
      description = "Text, with times in UTC",
      content = @Content(mediaType = MediaType.TEXT_PLAIN))
  public void changelog(@PathParam("project") ProjectName project, @Context RoutingContext context)
      throws IOException {
    Forward.stream(
        Forward.asCaller(archive, context).open(Forward.route(project, "/changelog", context)),
        context);
  }

  @GET
  @Path(Forward.PROJECT + "/changelog/entries")
  @Allow(Access.READER)
  @Operation(
      summary = "The changelog, newest first",
      description =
          Forward.PAGED
              + " With q, only entries that have each of its words in their comment, author, branch or paths, in any letter case.")
  public List<ChangelogEntry> entries(
      @PathParam("project") ProjectName project,
      @QueryParam("q") @Nullable String q,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return Forward.asCaller(archive, context)
        .list(Forward.route(project, "/changelog/entries", context), ChangelogEntry.class);
  }

  @POST
  @Path(Forward.PROJECT + "/archives")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Archive a project now, if it has changed",
      description =
          "With again=true, also if a verified disc holds it. A failed archive gets three more attempts.")
  public ArchiveRun run(
      @PathParam("project") ProjectName project,
      @QueryParam("again") @DefaultValue("false") boolean again,
      @Context RoutingContext context) {
    return Forward.asCaller(archive, context)
        .trigger(Forward.route(project, "/archives", context), ArchiveRun.class);
  }

  @GET
  @Path("api/v1/archives")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "The archives of the projects that the caller may read, newest first",
      description = Forward.PAGED)
  public List<ArchiveJob> archives(
      @QueryParam("project") @Nullable ProjectName project,
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    Account caller = Guard.caller(context);
    if (project != null) {
      caller.require(Role.READER, project);
    }
    List<ArchiveJob> page = archive.list(Forward.route("archives", context), ArchiveJob.class);
    if (project != null || caller.has(Role.READER, null)) {
      return page;
    }
    List<ArchiveJob> readable = new ArrayList<>();
    while (!page.isEmpty() && readable.size() < limit) {
      page.stream().filter(job -> caller.mayRead(job.project())).forEach(readable::add);
      page = archive.list("/api/v1/archives?before=" + page.getLast().id(), ArchiveJob.class);
    }
    return readable.stream().limit(limit).toList();
  }

  @GET
  @Path("api/v1/archives/{id}")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "One archive, with its attempts",
      description = "For readers of its project.")
  public ArchiveJob job(@PathParam("id") UUID id, @Context RoutingContext context) {
    ArchiveJob job = archive.get("/api/v1/archives/" + id, ArchiveJob.class);
    if (!Guard.caller(context).mayRead(job.project())) {
      throw Problem.Kind.FORBIDDEN.because(
          "archive " + id + " is of a project that you may not read");
    }
    return job;
  }

  @GET
  @Path("api/v1/agents")
  @Allow(Access.SIGNED_IN)
  @Operation(summary = "The agents and their recorders, by name", description = Forward.PAGED)
  public List<Agent> agents(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    return Forward.page(
        archive.list("/api/v1/agents", Agent.class).stream(), Agent::name, after, limit);
  }
}
