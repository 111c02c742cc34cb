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
import java.util.List;
import java.util.UUID;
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
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.accounts.Role;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.Overview;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes that archive-service answers. */
@Path("/")
@Tag(name = "Archives")
@Produces(MediaType.APPLICATION_JSON)
public class ArchiveRoutes {
  private static final String OPERATORS = "For operators of all its projects.";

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
    Forward.get(archive, Forward.route(project, "/changelog", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/changelog/entries")
  @Allow(Access.READER)
  @Operation(
      summary = "The changelog, newest first",
      description =
          Forward.PAGED
              + " With q, only entries that have each of its words in their comment, author, branch or paths, in any letter case.")
  @APIResponseSchema(value = ChangelogEntry[].class, responseCode = "200")
  public void entries(
      @PathParam("project") ProjectName project,
      @QueryParam("q") @Nullable String q,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(archive, Forward.route(project, "/changelog/entries", context), context);
  }

  @POST
  @Path(Forward.PROJECT + "/archives")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Archive a project now, if it has changed",
      description =
          "With again=true, also if a verified disc holds it. A failed archive gets three more attempts. With a tag, it is full and permanent.")
  @APIResponseSchema(value = ArchiveRun.class, responseCode = "200")
  public void run(
      @PathParam("project") ProjectName project,
      @QueryParam("plan") @Nullable String plan,
      @QueryParam("tag") @Nullable RefName tag,
      @QueryParam("again") @DefaultValue("false") boolean again,
      @Context RoutingContext context)
      throws IOException {
    KeepAlive.reply(
        context,
        () -> {
          ArchiveRun run =
              Forward.asCaller(archive, context)
                  .trigger(Forward.route(project, "/archives", context), ArchiveRun.class);
          return Forward.json(new ArchiveRun(run.started(), readable(run.job(), context)));
        });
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
    Parameters.pageSize(limit);
    if (before != null && !caller.scope().coversAll()) {
      job(before, context);
    }
    return project == null
        ? List.of(
            archive.post(
                Forward.route("archives", context).replaceFirst("^/api/v1/", "/internal/"),
                caller.scope(),
                ArchiveJob[].class))
        : archive.list(Forward.route("archives", context), ArchiveJob.class).stream()
            .map(job -> readable(job, context))
            .toList();
  }

  @GET
  @Path("api/v1/archives/{id}")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "One archive, with its attempts",
      description = "For readers of any of its projects. It shows those that the caller may read.")
  public ArchiveJob job(@PathParam("id") UUID id, @Context RoutingContext context) {
    return readable(find(id, context), context);
  }

  @POST
  @Path("api/v1/archives/{id}/cancel")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Stop an archive",
      description = OPERATORS + " A disc that is being written is finished.")
  public ArchiveJob cancel(@PathParam("id") UUID id, @Context RoutingContext context) {
    return archive.trigger(operated(id, context) + "/cancel", ArchiveJob.class);
  }

  @POST
  @Path("api/v1/archives/{id}/retry")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Give an archive's failed discs three more attempts",
      description = OPERATORS + " It also takes back what a silent agent holds.")
  public ArchiveRun retry(@PathParam("id") UUID id, @Context RoutingContext context) {
    return archive.trigger(operated(id, context) + "/retry", ArchiveRun.class);
  }

  @GET
  @Path(Forward.PROJECT + "/discs")
  @Allow(Access.READER)
  @Operation(
      summary = "The archives and discs that hold a file's history, newest first",
      description = Forward.PAGED)
  public List<FileOnDisc> find(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable UUID before,
      @QueryParam("limit") @DefaultValue("20") int limit,
      @Context RoutingContext context) {
    List<FileOnDisc> found =
        Forward.asCaller(archive, context)
            .list(Forward.route(project, "/discs", context), FileOnDisc.class);
    return Guard.caller(context).scope().coversAll()
        ? found
        : found.stream().map(FileOnDisc::withoutOtherVolumes).toList();
  }

  @GET
  @Path("api/v1/archive-status")
  @Allow(Access.SIGNED_IN)
  @Operation(
      summary = "Whether each project that the caller may read is safe, and what needs a person")
  public Overview status(@Context RoutingContext context) {
    return archive.post("/internal/archive-status", Guard.caller(context).scope(), Overview.class);
  }

  /** Whoever reads only some projects cannot tell another's archive from none. */
  private ArchiveJob find(UUID id, RoutingContext context) {
    try {
      ArchiveJob job = archive.get("/api/v1/archives/" + id, ArchiveJob.class);
      readable(job, context);
      return job;
    } catch (ProblemException e) {
      throw e.is(Problem.Kind.NOT_FOUND) && !Guard.caller(context).scope().coversAll()
          ? notYours(id)
          : e;
    }
  }

  private String operated(UUID id, RoutingContext context) {
    String route = "/api/v1/archives/" + id;
    if (!find(id, context).projects().stream()
        .allMatch(member -> Guard.caller(context).has(Role.OPERATOR, member.name()))) {
      throw Problem.Kind.FORBIDDEN.because(
          "this needs the role operator on every project of archive " + id,
          "`weft archive run PROJECT` gives a failed archive more attempts");
    }
    return route;
  }

  private static ArchiveJob readable(ArchiveJob job, RoutingContext context) {
    return job.showingOnly(Guard.caller(context).scope()).orElseThrow(() -> notYours(job.id()));
  }

  private static ProblemException notYours(UUID id) {
    return Problem.Kind.FORBIDDEN.because("no project that you may read has an archive " + id);
  }
}
