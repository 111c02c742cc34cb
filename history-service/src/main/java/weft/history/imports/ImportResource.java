package weft.history.imports;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.history.ImportEnd;
import weft.protocol.history.ImportFile;
import weft.protocol.history.ImportReport;
import weft.protocol.history.ImportSession;
import weft.protocol.history.Locations;
import weft.protocol.history.Project;
import weft.protocol.routes.ImportsApi;
import weft.scratch.Sequences;
import weft.service.http.CurrentRequest;

/** The routes that create a project, or take new deltas into one. */
@Path("/")
public class ImportResource implements ImportsApi {
  private final Importer importer;
  private final CurrentRequest current;

  private final ImportSessions sessions;

  private final ProjectNames names;

  ImportResource(
      Importer importer, ImportSessions sessions, ProjectNames names, CurrentRequest current) {
    this.names = names;
    this.sessions = sessions;
    this.current = current;
    this.importer = importer;
  }

  @Override
  public ImportReport importTree(
      ProjectName project, String timezone, boolean repeat, boolean dryRun, Payload bundle)
      throws IOException {
    return importer.run(
        new Importer.Request(project, current.user(), zone(timezone), repeat, dryRun),
        bundle.stream());
  }

  @Override
  public ImportSession beginImport(ProjectName project, boolean repeat) {
    ImportSessions.Session session = sessions.resumeOrBegin(project, current.user(), repeat);
    return new ImportSession(session.id(), sessions.files(session).iterator().hasNext());
  }

  @Override
  public Stream<ImportFile> importFiles(ProjectName project, UUID id, boolean repeat) {
    return Sequences.stream(sessions.files(session(project, id, repeat))).map(SourceFile::sent);
  }

  @Override
  public List<ImportReport.Note> addImportFiles(
      ProjectName project, UUID id, boolean repeat, Payload bundle) throws IOException {
    return importer.add(session(project, id, repeat), bundle.stream());
  }

  @Override
  public void removeImportFiles(ProjectName project, UUID id, boolean repeat, Locations files) {
    sessions.remove(session(project, id, repeat), files.locations());
  }

  @Override
  public ImportReport endImport(
      ProjectName project, UUID id, String timezone, boolean repeat, boolean dryRun, ImportEnd end)
      throws IOException {
    return importer.finish(session(project, id, repeat), zone(timezone), dryRun, end);
  }

  private ImportSessions.Session session(ProjectName project, UUID id, boolean repeat) {
    return sessions.require(id, project, current.user(), repeat);
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw Problem.Kind.INVALID.because(
          "'" + name + "' is not a time zone",
          "use a name such as Europe/Berlin or UTC, or an offset such as -08:00");
    }
  }

  @Override
  public Project renameHistory(ProjectName project, ProjectName to) {
    return names.rename(project, to, current.user());
  }

  @Override
  public void deleteHistory(ProjectName project) {
    names.delete(project);
  }
}
