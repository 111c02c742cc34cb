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
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.history.Blame;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.FileRules;
import weft.protocol.history.Folder;
import weft.protocol.history.Revision;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes that read a project's files. */
@Path("/")
@Tag(name = "Files")
@Produces(MediaType.APPLICATION_JSON)
public class FileRoutes {
  private final HttpApi history;

  FileRoutes(Peers peers) {
    history = peers.history();
  }

  @GET
  @Path(Forward.PROJECT + "/tree")
  @Allow(Access.READER)
  @Operation(
      summary = "A page of all files, by path",
      description = "While there are more, ask again at BRANCH@NUMBER, after the last path.")
  @APIResponseSchema(value = Tree.class, responseCode = "200")
  public void tree(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("20000") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/tree", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/folder")
  @Allow(Access.READER)
  @Operation(
      summary = "A page of what lies directly in a folder",
      description = "Ask again with the reply's next as after, until there is none.")
  @APIResponseSchema(value = Folder.class, responseCode = "200")
  public void folder(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/folder", context), context);
  }

  @POST
  @Path(Forward.PROJECT + "/tree/lookup")
  @Allow(Access.READER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Those of some paths that exist")
  @RequestBodySchema(TreeLookup.class)
  @APIResponseSchema(value = Tree.class, responseCode = "200")
  public void lookUp(
      @PathParam("project") ProjectName project, InputStream body, @Context RoutingContext context)
      throws IOException {
    Forward.post(history, Forward.route(project, "/tree/lookup", context), body, context);
  }

  @GET
  @Path(Forward.PROJECT + "/content")
  @Allow(Access.READER)
  @Operation(summary = "One revision of a file")
  @APIResponse(
      responseCode = "200",
      description = "Its bytes; the header Weft-Sha256 has their digest",
      content = @Content(mediaType = MediaType.APPLICATION_OCTET_STREAM))
  public void content(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid,
      @Context RoutingContext context)
      throws IOException {
    Forward.file(history, Forward.route(project, "/content", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/sfile")
  @Allow(Access.READER)
  @Operation(summary = "The s-file that holds a revision")
  @APIResponse(
      responseCode = "200",
      description = "Its bytes; the header Weft-Sha256 has their digest",
      content = @Content(mediaType = MediaType.APPLICATION_OCTET_STREAM))
  public void sFile(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid,
      @Context RoutingContext context)
      throws IOException {
    Forward.file(history, Forward.route(project, "/sfile", context), context);
  }

  @POST
  @Path(Forward.PROJECT + "/contents")
  @Allow(Access.READER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Many revisions, in the order asked for")
  @APIResponse(
      responseCode = "200",
      description = "A tar stream whose files are named by their SHA-256",
      content = @Content(mediaType = BundleWriter.MEDIA_TYPE))
  @RequestBodySchema(ContentRequest.class)
  public void contents(
      @PathParam("project") ProjectName project, InputStream body, @Context RoutingContext context)
      throws IOException {
    KeepAlive.reply(
        context,
        () ->
            Forward.streamed(
                Forward.send(
                    history, Forward.route(project, "/contents", context), body, context)));
  }

  @POST
  @Path(Forward.PROJECT + "/expanded")
  @Allow(Access.READER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Many files, with their SCCS keywords expanded")
  @APIResponse(
      responseCode = "200",
      description = "A tar stream whose files are named by their SHA-256",
      content = @Content(mediaType = BundleWriter.MEDIA_TYPE))
  @RequestBodySchema(TreeLookup.class)
  public void expanded(
      @PathParam("project") ProjectName project, InputStream body, @Context RoutingContext context)
      throws IOException {
    KeepAlive.reply(
        context,
        () ->
            Forward.streamed(
                Forward.send(
                    history, Forward.route(project, "/expanded", context), body, context)));
  }

  @GET
  @Path(Forward.PROJECT + "/revisions")
  @Allow(Access.READER)
  @Operation(
      summary = "A file's revisions on all branches, newest first",
      description = Forward.PAGED)
  @APIResponseSchema(value = Revision[].class, responseCode = "200")
  public void revisions(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/revisions", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/blame")
  @Allow(Access.READER)
  @Operation(summary = "Which revision brought each line")
  @APIResponseSchema(value = Blame.class, responseCode = "200")
  public void blame(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/blame", context), context);
  }

  @GET
  @Path(Forward.PROJECT + "/rules")
  @Allow(Access.READER)
  @Operation(summary = "An s-file's own rules")
  @APIResponseSchema(value = FileRules.class, responseCode = "200")
  public void rules(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @Context RoutingContext context)
      throws IOException {
    Forward.get(history, Forward.route(project, "/rules", context), context);
  }

  @POST
  @Path(Forward.PROJECT + "/rules")
  @Allow(Access.ADMINISTRATOR)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Replace an s-file's rules, in a changeset of its own")
  public FileRules changeRules(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      FileRules body,
      @Context RoutingContext context) {
    return Forward.asCaller(history, context)
        .post(
            Forward.route(project, "/rules", context),
            Parameters.required("the body", body),
            FileRules.class);
  }
}
