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
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.TreeLookup;
import weft.service.http.JsonBody;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;
import weft.service.http.SpooledList;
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
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid,
      RoutingContext context)
      throws IOException {
    try (Lease lease = objects.lease()) {
      StoredRevision revision =
          contents.find(project, Parameters.required("the parameter path", path), at, sid);
      Contents.write(revision, lease, OutputStream.nullOutputStream());
      RequestMemory.release();
      context.response().putHeader(HttpApi.SHA256_HEADER, revision.sha256());
      Streamed.reply(
          context, MediaType.APPLICATION_OCTET_STREAM, out -> Contents.send(revision, lease, out));
    }
  }

  @POST
  @Path("api/v1/projects/{project}/contents")
  @Consumes(MediaType.APPLICATION_JSON)
  public void many(
      @PathParam("project") ProjectName project, InputStream body, RoutingContext context)
      throws IOException {
    try (Lease lease = objects.lease();
        SpooledList<StoredRevision> revisions =
            new SpooledList<>(
                StoredRevision.class,
                contents.find(project, JsonBody.parse(body, ContentRequest.class).revisions()))) {
      RequestMemory.release();
      Streamed.reply(
          context,
          BundleWriter.MEDIA_TYPE,
          out -> {
            BundleWriter bundle = new BundleWriter(out);
            revisions.forEach(
                revision ->
                    bundle.add(
                        revision.sha256(),
                        revision.size(),
                        false,
                        file -> Contents.send(revision, lease, file)));
            bundle.finish();
          });
    }
  }

  @GET
  @Path(ProjectResource.PROJECT + "/sfile")
  public void sFile(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid,
      RoutingContext context)
      throws IOException {
    try (Lease lease = objects.lease()) {
      StoredRevision revision =
          contents.find(project, Parameters.required("the parameter path", path), at, sid);
      String sha256 = revision.part().object().sha256();
      Contents.checkedSFile(revision, lease);
      RequestMemory.release();
      context.response().putHeader(HttpApi.SHA256_HEADER, sha256);
      Streamed.reply(
          context, MediaType.APPLICATION_OCTET_STREAM, out -> Files.copy(lease.file(sha256), out));
    }
  }

  @POST
  @Path(ProjectResource.PROJECT + "/expanded")
  @Consumes(MediaType.APPLICATION_JSON)
  public void expanded(
      @PathParam("project") ProjectName project, InputStream body, RoutingContext context)
      throws IOException {
    try (Lease lease = objects.lease();
        SpooledList<TreeEntry> entries =
            new SpooledList<>(
                TreeEntry.class, contents.find(project, JsonBody.parse(body, TreeLookup.class)))) {
      RequestMemory.release();
      var spool = lease.newScratchFile();
      Streamed.reply(
          context,
          BundleWriter.MEDIA_TYPE,
          out -> {
            BundleWriter bundle = new BundleWriter(out);
            entries.forEach(
                entry -> {
                  try (OutputStream file = Files.newOutputStream(spool)) {
                    Contents.writeExpanded(
                        entry,
                        contents.find(project, List.of(entry.revision())).getFirst(),
                        lease,
                        file);
                  }
                  RequestMemory.release();
                  bundle.add(Sha256.of(spool), spool);
                });
            bundle.finish();
          });
    }
  }
}
