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
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes that history-service answers. */
@Path("/")
@Tag(name = "Histories")
public class HistoryRoutes {
  private final HttpApi history;

  HistoryRoutes(Peers peers) {
    history = peers.history();
  }

  @GET
  @Path("api/v1/projects")
  @Operation(summary = "List the projects")
  public List<Project> projects() {
    return history.list("/api/v1/projects", Project.class);
  }

  @GET
  @Path(Forward.PROJECT)
  @Operation(summary = "A project's newest changeset")
  public Project project(
      @PathParam("project") ProjectName project, @Context RoutingContext context) {
    return history.get(Forward.route(project, "", context), Project.class);
  }

  @POST
  @Path(Forward.PROJECT + "/import")
  @Consumes(BundleWriter.MEDIA_TYPE)
  @Operation(summary = "Create a project from a tar stream of s-files, plain files or both")
  @Produces(MediaType.APPLICATION_JSON)
  public ImportReport importTree(
      @PathParam("project") ProjectName project,
      @QueryParam("timezone") @DefaultValue("UTC") String timezone,
      InputStream body,
      @Context RoutingContext context) {
    return Forward.asCaller(history, context)
        .upload(
            Forward.route(project, "/import", context), Forward.upload(body), ImportReport.class);
  }

  @GET
  @Path(Forward.PROJECT + "/export")
  @Operation(summary = "The s-file tree, with its log")
  @APIResponse(
      responseCode = "200",
      description = "A tar stream",
      content = @Content(mediaType = BundleWriter.MEDIA_TYPE))
  public void export(@PathParam("project") ProjectName project, @Context RoutingContext context)
      throws IOException {
    Forward.stream(
        Forward.asCaller(history, context).open(Forward.route(project, "/export", context)),
        context);
  }

  @GET
  @Path(Forward.PROJECT + "/tree")
  @Operation(summary = "Every file of the trunk")
  public Tree tree(@PathParam("project") ProjectName project, @Context RoutingContext context) {
    return history.get(Forward.route(project, "/tree", context), Tree.class);
  }

  @POST
  @Path(Forward.PROJECT + "/tree/lookup")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Those of some paths that the trunk holds")
  public Tree lookUp(
      @PathParam("project") ProjectName project,
      TreeLookup lookup,
      @Context RoutingContext context) {
    return history.post(
        Forward.route(project, "/tree/lookup", context),
        Parameters.required("the body", lookup),
        Tree.class);
  }

  @GET
  @Path(Forward.PROJECT + "/content")
  @Operation(summary = "One revision, by default the tip")
  @APIResponse(
      responseCode = "200",
      description = "Its bytes; the header Weft-Sha256 has their digest",
      content = @Content(mediaType = MediaType.APPLICATION_OCTET_STREAM))
  public void content(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("sid") @Nullable String sid,
      @Context RoutingContext context)
      throws IOException {
    Forward.stream(
        Forward.asCaller(history, context).open(Forward.route(project, "/content", context)),
        context);
  }

  @POST
  @Path(Forward.PROJECT + "/contents")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Many revisions, in the order asked for")
  @APIResponse(
      responseCode = "200",
      description = "A tar stream whose files are named by their SHA-256",
      content = @Content(mediaType = BundleWriter.MEDIA_TYPE))
  public void contents(
      @PathParam("project") ProjectName project,
      ContentRequest request,
      @Context RoutingContext context)
      throws IOException {
    Forward.stream(
        Forward.asCaller(history, context)
            .open(
                Forward.route(project, "/contents", context),
                Parameters.required("the body", request)),
        context);
  }

  @POST
  @Path(Forward.PROJECT + "/checkins")
  @Consumes(BundleWriter.MEDIA_TYPE)
  @Operation(
      summary = "Commit one changeset",
      description =
          "The tar stream holds checkin.json (schema Checkin; a new file has no base), then each content, named by its SHA-256. A retry under the same id commits once.")
  @Produces(MediaType.APPLICATION_JSON)
  public Changeset checkIn(
      @PathParam("project") ProjectName project,
      InputStream body,
      @Context RoutingContext context) {
    return Forward.asCaller(history, context)
        .upload(
            Forward.route(project, "/checkins", context), Forward.upload(body), Changeset.class);
  }

  @GET
  @Path(Forward.PROJECT + "/changesets")
  @Operation(
      summary = "A page of changesets",
      description = "Newest first; with after, oldest first. Read on until a page is empty.")
  public List<Changeset> changesets(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @QueryParam("path") @Nullable ProjectPath path,
      @Context RoutingContext context) {
    return history.list(Forward.route(project, "/changesets", context), Changeset.class);
  }

  @GET
  @Path(Forward.PROJECT + "/changesets/{number}")
  @Operation(summary = "One changeset")
  public Changeset changeset(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @Context RoutingContext context) {
    return history.get(Forward.route(project, "/changesets/" + number, context), Changeset.class);
  }
}
