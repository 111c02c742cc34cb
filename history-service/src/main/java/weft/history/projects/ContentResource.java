package weft.history.projects;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.ContentRequest;
import weft.service.http.Parameters;
import weft.service.http.Streamed;

/** The routes that stream revisions. */
@Path("/")
public class ContentResource {
  private final Contents contents;
  private final ObjectStore objects;

  ContentResource(Contents contents, ObjectStore objects) {
    this.contents = contents;
    this.objects = objects;
  }

  /** Checks the content first, so that a client which checks nothing gets no wrong byte. */
  @GET
  @Path("api/v1/projects/{project}/content")
  public void one(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("sid") @Nullable String sid,
      RoutingContext context)
      throws IOException {
    try (Lease lease = objects.lease()) {
      StoredRevision revision =
          contents.find(project, Parameters.required("the parameter path", path), sid);
      Contents.write(revision, lease, OutputStream.nullOutputStream());
      context.response().putHeader(HttpApi.SHA256_HEADER, revision.sha256());
      Streamed.reply(
          context, MediaType.APPLICATION_OCTET_STREAM, out -> Contents.write(revision, lease, out));
    }
  }

  @POST
  @Path("api/v1/projects/{project}/contents")
  @Consumes(MediaType.APPLICATION_JSON)
  public void many(
      @PathParam("project") ProjectName project, ContentRequest request, RoutingContext context)
      throws IOException {
    try (Lease lease = objects.lease()) {
      List<StoredRevision> revisions =
          contents.find(project, Parameters.required("the body", request).revisions());
      Streamed.reply(
          context,
          BundleWriter.MEDIA_TYPE,
          out -> {
            BundleWriter bundle = new BundleWriter(out);
            for (StoredRevision revision : revisions) {
              bundle.add(
                  revision.sha256(),
                  revision.size(),
                  false,
                  file -> Contents.write(revision, lease, file));
            }
            bundle.finish();
          });
    }
  }
}
