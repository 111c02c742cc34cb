package weft.history.snapshots;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.history.audit.DamagedObjects;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectTables;
import weft.history.purge.PurgeRecord;
import weft.history.purge.Purger;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.protocol.Payload;
import weft.protocol.operations.Purge;
import weft.protocol.routes.RepairsApi;
import weft.service.database.Database;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;

/** The routes that heal, purge, and take stashes back. */
@Path("/")
public class RepairResource implements RepairsApi {
  private final Database database;
  private final ObjectStore objects;
  private final Purger purger;
  private final PurgeSweep sweep;
  private final CurrentRequest current;

  RepairResource(
      Database database,
      ObjectStore objects,
      Purger purger,
      PurgeSweep sweep,
      CurrentRequest current) {
    this.database = database;
    this.objects = objects;
    this.purger = purger;
    this.sweep = sweep;
    this.current = current;
  }

  @Override
  public List<String> damagedObjects(ProjectName project, @Nullable String after, int limit)
      throws IOException {
    requireProject(project);
    try (Lease lease = objects.lease()) {
      return new DamagedObjects(database, project, lease)
          .page(requireNonNullElse(after, ""), Parameters.pageSize(limit));
    }
  }

  @Override
  public void heal(ProjectName project, Payload bundle) throws IOException {
    requireProject(project);
    try (Lease lease = objects.lease()) {
      new DamagedObjects(database, project, lease).heal(new BundleReader(bundle.stream()));
    }
  }

  @Override
  public Purge purge(ProjectName project, boolean confirm, Purge.Request request)
      throws IOException {
    Purge done = purger.run(project, current.user(), request, confirm);
    sweep.wake();
    return done;
  }

  @Override
  public List<Purge.Done> purges(ProjectName project, @Nullable Long before, int limit) {
    requireProject(project);
    return new PurgeRecord(database)
        .list(project).stream()
            .filter(each -> before == null || each.changeset() < before)
            .limit(Parameters.pageSize(limit))
            .toList();
  }

  @Override
  public void recoverStashes(ProjectName project, Payload bundle) throws IOException {
    requireProject(project);
    try (Lease lease = objects.lease()) {
      new StashFiles(database, project, lease).recover(new BundleReader(bundle.stream()));
    }
  }

  @Override
  public List<Purge.Done> allPurges() {
    return new PurgeRecord(database).list(null);
  }

  @Override
  public void backupDestroyed(String backup) {
    new PurgeRecord(database).destroyed(backup);
  }

  private void requireProject(ProjectName project) {
    database.read(sql -> new ProjectTables(sql, project).head());
  }
}
