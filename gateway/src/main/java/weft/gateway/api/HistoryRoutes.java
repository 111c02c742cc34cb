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
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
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
  @APIResponseSchema(value = Changeset.class, responseCode = "200")
  public void checkIn(
      @PathParam("project") ProjectName project, InputStream body, @Context RoutingContext context)
      throws IOException {

    String route = Forward.route(project, "/checkins", context);
    if (BundleRelay.isNeedless(context)) {
      KeepAlive.reply(
          context,
          () -> Forward.sendBundle(history, route, Forward.upload(body.readAllBytes()), context));
      return;
    }
    try (BundleRelay relay = BundleRelay.ofCheckin(body)) {
      KeepAlive.reply(context, () -> relay.send(history, route, context));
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
  @APIResponseSchema(value = Changeset[].class, responseCode = "200")
  public void changesets(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("since") @Nullable String since,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/changesets", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/changesets/{number}")
  @Allow(Access.READER)
  @Operation(summary = "One changeset")
  @APIResponseSchema(value = Changeset.class, responseCode = "200")
  public void changeset(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/changesets/" + number, context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/changesets/{number}/diff")
  @Allow(Access.READER)
  @Operation(summary = "A changeset's changes, line by line", description = Forward.PAGED)
  @APIResponseSchema(value = FileDiff[].class, responseCode = "200")
  public void diff(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(
        history, Forward.route(project, "/changesets/" + number + "/diff", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/position")
  @Allow(Access.READER)
  @Operation(summary = "The branch and changeset that a name stands for")
  @APIResponseSchema(value = Position.class, responseCode = "200")
  public void position(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/position", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/merge-base")
  @Allow(Access.READER)
  @Operation(
      summary = "The latest positions that two others descend from",
      description =
          "There are several after merges that crossed. into may name several, with commas between them.")
  @APIResponseSchema(value = Position[].class, responseCode = "200")
  public void mergeBases(
      @PathParam("project") ProjectName project,
      @QueryParam("into") @Nullable String into,
      @QueryParam("from") @Nullable String from,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/merge-base", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/refs")
  @Allow(Access.READER)
  @Operation(summary = "Branches and tags, newest first", description = Forward.PAGED)
  @APIResponseSchema(value = Ref[].class, responseCode = "200")
  public void refs(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/refs", context), context);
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
