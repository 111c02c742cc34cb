package weft.history.imports;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.RevisionId;
import weft.sccs.SFile;
import weft.sccs.format.DamagedSFileException;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.Chore;
import weft.service.database.Batches;
import weft.service.database.Database;

/** Reads the deltas' own times from the s-files of projects that were stored without them. */
@Singleton
final class OwnTimesUpgrade {
  private final Database database;
  private final ObjectStore objects;
  private final Chore chore;

  OwnTimesUpgrade(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
    // Loading an old backup can bring such a project at any time.
    chore = new Chore("reading the times of imported deltas", Duration.ofMinutes(1), this::run);
  }

  void run() throws IOException {
    List<String> names =
        database.read(
            sql ->
                sql.select("select name from project where not dated").mapTo(String.class).list());
    for (String name : names) {
      upgrade(new ProjectName(name));
    }
  }

  private record Dated(RevisionId id, Instant date) {}

  private void store(ProjectName project, Iterable<Dated> deltas, OwnTimes.Shift shift) {
    for (List<Dated> some : Sequences.windows(deltas, Batches.ROWS)) {
      database.update(
          sql ->
              some.forEach(
                  delta ->
                      Optional.ofNullable(shift.timeOf(delta.date))
                          .ifPresent(
                              time -> new ProjectWriter(sql, project).setOwnTime(delta.id, time))));
    }
  }

  private void upgrade(ProjectName project) throws IOException {
    try (Scratch scratch = Scratch.onDisk()) {
      ScratchMap<Dated> byChangeset = scratch.map(Dated.class);
      for (Part part :
          Sequences.<Part>paged(
              last -> database.read(sql -> new ProjectTables(sql, project).partsAfter(last)))) {
        read(project, part, byChangeset);
      }
      long last = database.read(sql -> new ProjectTables(sql, project).head()).changeset();
      for (Changeset changeset : new ChangesetLog(database).upTo(project, last)) {
        Iterable<Dated> deltas = byChangeset.startingWith(Keys.of(changeset.number()));
        OwnTimes times = new OwnTimes(changeset.time());
        deltas.forEach(delta -> times.add(delta.date));
        times.shift().ifPresent(shift -> store(project, deltas, shift));
      }
    }
    database.update(sql -> sql.execute("update project set dated = true where name = ?", project));
  }

  private void read(ProjectName project, Part part, ScratchMap<Dated> byChangeset)
      throws IOException {
    SFile file;
    try (Lease lease = objects.lease()) {
      file = SFile.read(lease.file(part.object().sha256()));
    } catch (DamagedSFileException | NoSuchFileException _) {
      // The audit names it, and its revisions keep their changesets' times.
      return;
    }
    for (ProjectTables.Made made :
        database.read(sql -> new ProjectTables(sql, project).revisions(part.history()))) {
      if (made.revision().part().number() == part.number()) {
        file.revision(made.revision().sid())
            .ifPresent(
                delta ->
                    byChangeset.put(
                        Keys.of(made.changeset(), part.history(), delta.sid()),
                        new Dated(
                            new RevisionId(part.history(), delta.sid()),
                            delta.instant(ZoneOffset.UTC))));
      }
    }
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
