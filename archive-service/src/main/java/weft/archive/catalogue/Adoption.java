package weft.archive.catalogue;

import static java.util.Objects.requireNonNullElseGet;

import jakarta.inject.Singleton;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.Image;
import weft.protocol.archive.Plan;
import weft.protocol.archive.Volume;
import weft.protocol.history.Project;
import weft.service.database.Database;

/** Rebuilds the catalogue from what was read from discs, in any order. */
@Singleton
public final class Adoption {
  private final Database database;

  public Adoption(Database database) {
    this.database = database;
  }

  public Disc adopt(FoundImage found) {
    Manifests manifests = new Manifests(database);
    Manifests.Summary manifest =
        manifests.summarise(
            requireNonNullElseGet(found.manifest(), () -> manifests.add(found.files().stream())),
            found.project().name());
    return database.write(
        sql -> {
          UUID id = found.archive();
          sql.execute(
              "update job_clock set last_created = ? where last_created < ?",
              found.created(),
              found.created());
          sql.execute(
              "insert into job (id, serial, created, plan, settings, tag, started_by, state) values (?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing",
              id,
              found.created(),
              found.created(),
              found.plan(),
              Json.write(Plan.usual(found.plan())),
              found.tag(),
              ArchiveJob.Trigger.FOUND,
              State.INCOMPLETE);
          // One from a backup of the catalogue may be under way still, and its agent will report
          // it.
          if (Slots.lock(sql, id).state().isPending()) {
            throw Problem.Kind.CONFLICT.because(
                "the catalogue has archive " + id + " as unfinished",
                ServerReason.ARCHIVE_UNFINISHED,
                id);
          }
          addProject(sql, found, manifest);
          BurnResult.Written written = found.written();
          boolean remote = written.medium().equals(BurnResult.Written.REMOTE_COPY);
          DiscRows.add(sql, written, found.created(), found.plan(), remote ? AttemptId.REMOTE : 1);
          if (remote) {
            sql.execute(
                "update disc set store = ?, nearby = ? where name = ? and store is null",
                written.store(),
                written.nearby(),
                written.disc());
          }
          if (found.cover() != null) {
            Covers.adopt(sql, id, found.cover());
          }
          Discs.record(sql, written.disc(), found.reading());
          VolumeCopies volumeCopies = VolumeCopies.read(sql);
          if (found.set().stream()
              .allMatch(volume -> isParity(volume) || !volumeCopies.of(volume).isEmpty())) {
            sql.execute("update job set state = ? where id = ?", State.VERIFIED, id);
          }
          return DiscRows.require(sql, written.disc());
        });
  }

  private static void addProject(Handle sql, FoundImage found, Manifests.Summary manifest) {
    UUID id = found.archive();
    for (int number = 1; number <= found.set().size(); number++) {
      String volume = found.set().get(number - 1);
      Manifests.addVolume(sql, id, number, new Volume(volume, 0, isParity(volume)));
    }
    Image image = found.written().image();
    sql.execute(
        "update volume set sectors = ? where job = ? and name = ?",
        image.sectors(),
        id,
        image.volume());
    Project project = found.project();
    int depth = found.set().containsAll(manifest.volumes()) ? 0 : 1;
    // Which files it lacks is not known here, so no other archive counts as lacking the same.
    String omissions = manifest.omissions() ? id.toString() : null;
    sql.execute(
        "insert into job_project (job, project, changeset, digest, snapshot, depth, volumes, omissions) values (?, ?, ?, ?, ?, ?, '', ?) on conflict do nothing",
        id,
        project.name(),
        project.changeset(),
        project.digest(),
        UUID.randomUUID(),
        depth,
        omissions);
    Manifests.attach(sql, id, project.name(), manifest);
  }

  private static boolean isParity(String volume) {
    return volume.endsWith("P");
  }
}
