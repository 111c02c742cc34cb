package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.ChangelogEntry;
import weft.service.Peers;

/** The routes that archive-service answers. */
@Path("/")
@Tag(name = "Archives")
public class ArchiveRoutes {
  private final HttpApi archive;

  ArchiveRoutes(Peers peers) {
    archive = peers.archive();
  }

  @GET
  @Path(Forward.PROJECT + "/changelog")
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
  @Operation(
      summary = "A page of the changelog, newest first",
      description = "Read on until a page is empty.")
  public List<ChangelogEntry> entries(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return Forward.asCaller(archive, context)
        .list(Forward.route(project, "/changelog/entries", context), ChangelogEntry.class);
  }

  @POST
  @Path(Forward.PROJECT + "/archives")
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
  @Operation(summary = "The catalogue, newest first")
  public List<ArchiveJob> archives(
      @QueryParam("project") @Nullable ProjectName project,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return archive.list(Forward.route("archives", context), ArchiveJob.class);
  }

  @GET
  @Path("api/v1/archives/{id}")
  @Operation(summary = "One archive, with its attempts")
  public ArchiveJob job(@PathParam("id") UUID id) {
    return archive.get("/api/v1/archives/" + id, ArchiveJob.class);
  }

  @GET
  @Path("api/v1/agents")
  @Operation(summary = "The agents and their recorders")
  public List<Agent> agents() {
    return archive.list("/api/v1/agents", Agent.class);
  }
}
