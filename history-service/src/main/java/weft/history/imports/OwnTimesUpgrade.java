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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.model.ProjectName;
import weft.model.RevisionId;
import weft.sccs.SFile;
import weft.sccs.format.DamagedSFileException;
import weft.service.Chore;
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

  private void upgrade(ProjectName project) throws IOException {
    Map<Long, Map<RevisionId, Instant>> byChangeset = new HashMap<>();
    for (Part part : database.read(sql -> new ProjectTables(sql, project).parts())) {
      read(project, part, byChangeset);
    }
    ChangesetLog log = new ChangesetLog(database);
    byChangeset.forEach(
        (number, deltas) -> {
          Map<RevisionId, Instant> own =
              deltas.size() < 2
                  ? Map.of()
                  : OwnTimes.of(log.heading(project, number).time(), deltas);
          if (!own.isEmpty()) {
            database.update(sql -> new ProjectWriter(sql, project).setOwnTimes(own));
          }
        });
    database.update(sql -> sql.execute("update project set dated = true where name = ?", project));
  }

  private void read(ProjectName project, Part part, Map<Long, Map<RevisionId, Instant>> byChangeset)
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
                    byChangeset
                        .computeIfAbsent(made.changeset(), _ -> new HashMap<>())
                        .put(
                            new RevisionId(part.history(), delta.sid()),
                            delta.instant(ZoneOffset.UTC)));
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
