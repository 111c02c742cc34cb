package weft.history.snapshots;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import weft.history.audit.DamageRecord;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.history.Snapshot;
import weft.protocol.routes.SnapshotsApi;

/** The routes for export, snapshots and their objects. */
@Path("/")
public class SnapshotResource implements SnapshotsApi {

  private final Snapshots snapshots;
  private final ObjectStore objects;

  private final DamageRecord damage;

  SnapshotResource(Snapshots snapshots, ObjectStore objects, DamageRecord damage) {
    this.damage = damage;
    this.snapshots = snapshots;
    this.objects = objects;
  }

  @Override
  public Payload export(ProjectName project) {
    return Payload.writtenBy(out -> snapshots.export(project, out));
  }

  @Override
  public List<Snapshot.Summary> snapshots() {
    return snapshots.list();
  }

  @Override
  public Snapshot.Summary makeSnapshot(UUID id, ProjectName project) throws IOException {
    return snapshots.make(id, project);
  }

  @Override
  public Snapshot snapshot(UUID id) {
    return snapshots.get(id);
  }

  @Override
  public void releaseSnapshot(UUID id) {
    snapshots.release(id);
  }

  /** The caller checks the bytes against the name. */
  @Override
  public Payload object(String sha256) {
    return Payload.writtenBy(
        out -> {
          try (Lease lease = objects.lease()) {
            if (!lease.isSound(sha256)) {
              damage.found(sha256);
              throw Problem.Kind.NOT_FOUND.because(
                  "the server's object " + sha256 + " is damaged or gone");
            }
            Files.copy(lease.file(sha256), out);
          }
        });
  }
}
