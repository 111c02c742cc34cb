package weft.history.snapshots;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.history.audit.DamageRecord;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.Problem;
import weft.protocol.history.Snapshot;
import weft.service.http.Parameters;
import weft.service.http.Streamed;

/** The routes for export, snapshots and their objects. */
@Path("/")
public class SnapshotResource {
  private static final String SNAPSHOT = "internal/snapshots/{id}";

  private final Snapshots snapshots;
  private final ObjectStore objects;

  private final DamageRecord damage;

  SnapshotResource(Snapshots snapshots, ObjectStore objects, DamageRecord damage) {
    this.damage = damage;
    this.snapshots = snapshots;
    this.objects = objects;
  }

  @GET
  @Path("api/v1/projects/{project}/export")
  public void export(@PathParam("project") ProjectName project, RoutingContext context)
      throws IOException {
    Streamed.reply(context, BundleWriter.MEDIA_TYPE, out -> snapshots.export(project, out));
  }

  @GET
  @Path("internal/snapshots")
  public List<Snapshot.Summary> list() {
    return snapshots.list();
  }

  @POST
  @Path(SNAPSHOT)
  public Snapshot.Summary make(
      @PathParam("id") UUID id, @QueryParam("project") @Nullable ProjectName project)
      throws IOException {
    return snapshots.make(id, Parameters.required("the parameter project", project));
  }

  @GET
  @Path(SNAPSHOT)
  public Snapshot get(@PathParam("id") UUID id) {
    return snapshots.get(id);
  }

  @DELETE
  @Path(SNAPSHOT)
  public void release(@PathParam("id") UUID id) {
    snapshots.release(id);
  }

  /** The caller checks the bytes against the name. */
  @GET
  @Path("internal/objects/{sha256}")
  public void object(@PathParam("sha256") String sha256, RoutingContext context)
      throws IOException {
    try (Lease lease = objects.lease()) {
      if (!lease.isSound(sha256)) {
        damage.found(sha256);
        throw Problem.Kind.NOT_FOUND.because(
            "the server's object " + sha256 + " is damaged or gone");
      }
      Streamed.reply(
          context, MediaType.APPLICATION_OCTET_STREAM, out -> Files.copy(lease.file(sha256), out));
    }
  }
}
