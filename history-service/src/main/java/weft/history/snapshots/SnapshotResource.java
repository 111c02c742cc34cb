package weft.history.snapshots;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.protocol.Payload;
import weft.protocol.Scope;
import weft.protocol.history.Locations;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.protocol.operations.StashDigest;
import weft.protocol.routes.SnapshotsApi;
import weft.scratch.Sequences;
import weft.service.database.Database;

/** The routes for export, snapshots and their objects. */
@Path("/")
public class SnapshotResource implements SnapshotsApi {

  private final Snapshots snapshots;

  private final Database database;

  SnapshotResource(Snapshots snapshots, Database database) {
    this.database = database;
    this.snapshots = snapshots;
  }

  @Override
  public Payload export(ProjectName project) {
    return Payload.writtenBy(out -> snapshots.export(project, out));
  }

  @Override
  public List<Snapshot> snapshots() {
    return snapshots.list();
  }

  @Override
  public Snapshot makeSnapshot(UUID id, ProjectName project) throws IOException {
    return snapshots.make(id, project);
  }

  @Override
  public Snapshot makeTeamSnapshot(UUID id, long number, String digest, Payload bundle)
      throws IOException {
    return snapshots.makeOfTeam(
        id, new Project(ProjectName.TEAM, number, digest), new BundleReader(bundle.stream()));
  }

  @Override
  public StashDigest stashDigest(Scope scope) {
    return new StashDigest(StashFiles.digest(database, scope));
  }

  @Override
  public Snapshot snapshot(UUID id) {
    return snapshots.get(id);
  }

  @Override
  public void releaseSnapshot(UUID id) {
    snapshots.release(id);
  }

  @Override
  public Stream<Snapshot.Member> snapshotFiles(UUID id) {
    return Sequences.stream(snapshots.files(id));
  }

  @Override
  public Payload snapshotContents(UUID id, Locations files) {
    return Payload.writtenBy(out -> snapshots.send(id, files.locations(), out));
  }
}
