package weft.history.imports;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.util.UUID;
import weft.history.checkin.Sealing;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.ImportReport;
import weft.protocol.locks.Seal;
import weft.protocol.locks.WorkspaceId;
import weft.service.database.Database;

/** The steps of an import. What it takes appears whole, or not at all. */
@Singleton
public final class Importer {
  private final Database database;
  private final ObjectStore objects;
  private final Sealing sealing;

  public Importer(Database database, ObjectStore objects, Sealing sealing) {
    this.database = database;
    this.objects = objects;
    this.sealing = sealing;
  }

  /** {@code zone} is that of the dates in s-files that name none. */
  public record Request(
      ProjectName project, String user, ZoneId zone, boolean repeat, boolean dryRun) {}

  public ImportReport run(Request request, InputStream bundle) throws IOException {
    ProjectName project = request.project();
    try (Lease lease = objects.lease()) {
      Findings findings = new Findings();
      SourceTree source = SourceTree.receive(bundle, lease, findings);
      Earlier earlier = database.read(sql -> earlier(new ProjectTables(sql, project), request));
      Draft draft = new Draft(earlier);
      Continuation continuation = new Continuation(earlier, draft, lease, findings);
      Adoption adoption =
          new Adoption(source, draft, continuation, lease, findings, request.zone());
      new LogReplay(source, draft, adoption, lease).replay();
      draft.mapLogins(source.takeLogins());
      adoption.adoptSFiles();
      adoption.keepTheRestOfSccsFolders();
      findings.authors(draft.groupUnlogged(true));
      int plainFiles =
          adoption.adoptPlainFiles(request.user(), Instant.now(), "Import plain files");
      draft.groupUnlogged(false);
      if (!continuation.isRelated()) {
        throw Problem.Kind.CONFLICT.because(
            "the project "
                + project
                + " exists already, and this tree has no revision in common with it",
            "import under another name; to take new deltas, import the same tree as before");
      }
      if (!request.dryRun()) {
        lease.publish();
        store(request, earlier, draft);
      }
      return findings.report(
          draft.head(),
          draft.head().changeset() - earlier.head().changeset(),
          draft.histories() - plainFiles,
          plainFiles,
          draft.revisions());
    }
  }

  private static Earlier earlier(ProjectTables tables, Request request) {
    if (request.repeat()) {
      return Earlier.of(tables);
    }
    if (tables.find().isPresent()) {
      throw exists(request.project());
    }
    return Earlier.nothing(request.project());
  }

  private void store(Request request, Earlier earlier, Draft draft) throws IOException {
    ProjectName project = request.project();
    if (!request.repeat()) {
      database.update(
          sql -> {
            ProjectWriter writer = new ProjectWriter(sql, project);
            if (!writer.create()) {
              throw exists(project);
            }
            draft.store(writer, null);
          });
      return;
    }
    UUID id = UUID.randomUUID();
    sealing.write(
        new Seal(
            id,
            project,
            RefName.TRUNK,
            request.user(),
            new WorkspaceId(id, "an import"),
            draft.lockTargets()),
        sql -> {
          if (!new ProjectTables(sql, project).lockHead().equals(earlier.head())) {
            throw Problem.Kind.OUTDATED.because(
                "someone changed " + project + " during the import, and nothing was imported",
                "run it again");
          }
          draft.store(new ProjectWriter(sql, project), id);
          return draft.head();
        });
  }

  private static ProblemException exists(ProjectName project) {
    return Problem.Kind.CONFLICT.because(
        "the project " + project + " exists already",
        "import under another name; its administrator can repeat an import");
  }
}
