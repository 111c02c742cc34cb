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
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.FileDiff;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Ref;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes for changesets, branches and tags. */
@Path("/")
@Tag(name = "History")
@Produces(MediaType.APPLICATION_JSON)
public class HistoryRoutes {
  private final HttpApi history;

  HistoryRoutes(Peers peers) {
    history = peers.history();
  }

  @POST
  @Path(Forward.PROJECT + "/checkins")
  @Allow(Access.WRITER)
  @Consumes(BundleWriter.MEDIA_TYPE)
  @Operation(
      summary = "Commit one changeset",
      description =
          "The tar stream holds checkin.json (schema Checkin; a new file has no base), then each content, named by its SHA-256. A retry under the same id commits once.")
  public Changeset checkIn(
      @PathParam("project") ProjectName project, InputStream body, @Context RoutingContext context)
      throws IOException {
    HttpApi service = Forward.asCaller(history, context);
    String route = Forward.route(project, "/checkins", context);
    if (BundleRelay.isNeedless(context)) {
      return service.upload(route, Forward.upload(body.readAllBytes()), Changeset.class);
    }
    try (BundleRelay relay = BundleRelay.ofCheckin(body)) {
      return service.upload(route, relay.publisher(), Changeset.class);
    }
  }

  @GET
  @Path(Forward.PROJECT + "/changesets")
  @Allow(Access.READER)
  @Operation(
      summary = "Changesets, newest first; with after, oldest first",
      description =
          Forward.PAGED
              + " With at, only those that led there; with since, none that led there. A path keeps those that touch it, and follows renames.")
  public List<Changeset> changesets(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("since") @Nullable String since,
      @Context RoutingContext context) {
    return history.list(Forward.route(project, "/changesets", context), Changeset.class);
  }

  @GET
  @Path(Forward.PROJECT + "/changesets/{number}")
  @Allow(Access.READER)
  @Operation(summary = "One changeset")
  public Changeset changeset(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @Context RoutingContext context) {
    return history.get(Forward.route(project, "/changesets/" + number, context), Changeset.class);
  }

  @GET
  @Path(Forward.PROJECT + "/changesets/{number}/diff")
  @Allow(Access.READER)
  @Operation(summary = "A changeset's changes, line by line", description = Forward.PAGED)
  public List<FileDiff> diff(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return Forward.asCaller(history, context)
        .list(Forward.route(project, "/changesets/" + number + "/diff", context), FileDiff.class);
  }

  @GET
  @Path(Forward.PROJECT + "/position")
  @Allow(Access.READER)
  @Operation(summary = "The branch and changeset that a name stands for")
  public Position position(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @Context RoutingContext context) {
    return history.get(Forward.route(project, "/position", context), Position.class);
  }

  @GET
  @Path(Forward.PROJECT + "/merge-base")
  @Allow(Access.READER)
  @Operation(
      summary = "The latest positions that two others descend from",
      description =
          "There are several after merges that crossed. into may name several, with commas between them.")
  public List<Position> mergeBases(
      @PathParam("project") ProjectName project,
      @QueryParam("into") @Nullable String into,
      @QueryParam("from") @Nullable String from,
      @Context RoutingContext context) {
    return history.list(Forward.route(project, "/merge-base", context), Position.class);
  }

  @GET
  @Path(Forward.PROJECT + "/refs")
  @Allow(Access.READER)
  @Operation(summary = "Branches and tags, newest first", description = Forward.PAGED)
  public List<Ref> refs(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context) {
    return history.list(Forward.route(project, "/refs", context), Ref.class);
  }

  @POST
  @Path(Forward.PROJECT + "/refs")
  @Allow(Access.WRITER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Make a branch or tag, in a changeset of its own")
  public Ref newRef(
      @PathParam("project") ProjectName project, NewRef body, @Context RoutingContext context) {
    return Forward.asCaller(history, context)
        .post(
            Forward.route(project, "/refs", context),
            Parameters.required("the body", body),
            Ref.class);
  }
}
