package weft.history.imports;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZoneId;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectTables;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ProjectName;
import weft.protocol.history.ImportReport;
import weft.service.database.Database;

/** The steps of an import. The project appears whole, or not at all. */
@Singleton
public final class Importer {
  private final Database database;
  private final ObjectStore objects;

  public Importer(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  /** {@code zone} is that of the dates in s-files that name none. */
  public ImportReport run(ProjectName project, String user, ZoneId zone, InputStream bundle)
      throws IOException {
    try (Lease lease = objects.lease()) {
      Findings findings = new Findings();
      SourceTree source = SourceTree.receive(bundle, lease, findings);
      if (database.read(sql -> new ProjectTables(sql, project).find()).isPresent()) {
        throw exists(project);
      }
      Draft draft = new Draft();
      Adoption adoption = new Adoption(source, draft, lease, findings, zone);
      new LogReplay(source, draft, adoption, lease).replay();
      adoption.adoptSFiles();
      adoption.keepTheRestOfSccsFolders();
      draft.groupUnlogged();
      int plainFiles = adoption.adoptPlainFiles(user, Instant.now(), "Import plain files");
      draft.groupUnlogged();
      lease.publish();
      if (!database.write(sql -> draft.store(sql, project))) {
        throw exists(project);
      }
      return findings.report(
          draft.head(project), draft.histories() - plainFiles, plainFiles, draft.revisions());
    }
  }

  private static ProblemException exists(ProjectName project) {
    return Problem.Kind.CONFLICT.because(
        "the project " + project + " exists already", "import under another name");
  }
}
