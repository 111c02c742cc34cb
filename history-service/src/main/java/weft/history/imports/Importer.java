package weft.history.imports;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.history.checkin.Sealing;
import weft.history.large.LargeStore;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.Contents;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.history.ImportEnd;
import weft.protocol.history.ImportReport;
import weft.scratch.Scratch;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/**
 * The steps of an import: begin, add files, check, publish. What it takes appears whole, or not at
 * all.
 */
@Singleton
public final class Importer {

  private final Database database;
  private final ObjectStore objects;
  private final Sealing sealing;
  private final ImportSessions sessions;

  public Importer(
      Database database, ObjectStore objects, Sealing sealing, ImportSessions sessions) {
    this.database = database;
    this.objects = objects;
    this.sealing = sealing;
    this.sessions = sessions;
  }

  /** {@code zone} is that of the dates in s-files that name none. */
  public record Request(
      ProjectName project, String user, ZoneId zone, boolean repeat, boolean dryRun) {}

  /** All the steps, for a tree that comes as one bundle. */
  public ImportReport run(Request request, InputStream bundle) throws IOException {
    ImportSessions.Session session =
        sessions.beginUnshared(request.project(), request.user(), request.repeat());
    try {
      Findings findings = new Findings();
      Map<String, String> logins = receive(session, bundle, findings);
      return finish(session, request, logins, null, findings);
    } finally {
      sessions.end(session.id());
    }
  }

  /** Returns the files that no project can hold, which it leaves out. */
  public List<ImportReport.Note> add(ImportSessions.Session session, InputStream bundle)
      throws IOException {
    Findings findings = new Findings();
    if (!receive(session, bundle, findings).isEmpty()) {
      throw Problem.Kind.INVALID.because(
          ImportReport.LOGINS + " is for an import that is one request",
          "give the logins in the request that ends the import");
    }
    return findings.leftOut();
  }

  /** After a refusal the session stays, so that only what is mended has to be sent again. */
  public ImportReport finish(
      ImportSessions.Session session, ZoneId zone, boolean dryRun, ImportEnd end)
      throws IOException {
    ImportReport report =
        finish(
            session,
            new Request(session.project(), session.user(), zone, session.repeat(), dryRun),
            end.logins().users(),
            end.digest(),
            new Findings());
    sessions.end(session.id());
    return report;
  }

  private Map<String, String> receive(
      ImportSessions.Session session, InputStream bundle, Findings findings) throws IOException {
    try (Lease lease = objects.lease()) {
      ImportUpload upload =
          new ImportUpload(
              sessions,
              session,
              lease,
              new LargeStore(database, session.project(), lease),
              findings);
      upload.receive(bundle);
      return upload.logins();
    }
  }

  private ImportReport finish(
      ImportSessions.Session session,
      Request request,
      Map<String, String> logins,
      @Nullable String digest,
      Findings findings)
      throws IOException {
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    try (Scratch scratch = Scratch.onDisk();
        Lease lease = objects.lease()) {
      SourceTree source = new SourceTree(sessions, session, new Contents(database), lease, scratch);
      if (digest != null && !digest.equals(source.digest())) {
        throw Problem.Kind.CONFLICT.because(
            "the files that the server has received are not those of the tree",
            "nothing was imported; import again, and only once at a time");
      }
      ExistingProject earlier =
          new ExistingProject(database, request.project(), request.repeat(), scratch);
      Draft draft = new Draft(earlier, scratch);
      Continuation continuation = new Continuation(earlier, draft, lease, findings);
      Placement placement =
          new Placement(
              source,
              new SentChunks(source, new LargeStore(database, request.project(), lease), scratch),
              draft,
              continuation,
              findings,
              request.zone(),
              scratch);
      earlier.trunk().forEach(entry -> placement.reserve(entry.path()));
      boolean continuesLog = new LogReplay(source, earlier, draft, placement, scratch).replay();
      draft.mapLogins(logins);
      placement.takeSFiles();
      findings.authors(draft.groupUnlogged());
      int plainFiles = placement.takePlainFiles(session.user(), session.begun());
      if (!continuesLog && !continuation.isRelated()) {
        throw Problem.Kind.CONFLICT.because(
            "the project "
                + request.project()
                + " exists already, and this tree has no revision in common with it",
            "import under another name; to take new deltas, import the same tree as before");
      }
      if (!request.dryRun()) {
        lease.publish();
        if (request.repeat()) {
          extend(session, earlier, draft);
        } else {
          create(session, draft);
        }
      }
      return findings.report(
          draft.head(),
          draft.head().changeset() - earlier.head().changeset(),
          draft.histories() - plainFiles,
          plainFiles,
          draft.revisions());
    }
  }

  private void create(ImportSessions.Session session, Draft draft) {
    HiddenProject project = HiddenProject.create(database, session.project(), session.id());
    try {
      draft.write(project);
      project.publish(draft.head(), draft.revisions());
    } catch (RuntimeException e) {
      try {
        project.delete();
      } catch (RuntimeException later) {
        // The next try or the clean-up deletes the rest.
        e.addSuppressed(later);
      }
      throw e;
    }
  }

  /** As a check-in does: under a seal, in one transaction, and up to the same number of files. */
  private void extend(ImportSessions.Session session, ExistingProject earlier, Draft draft)
      throws IOException {
    ProjectName project = session.project();
    UUID id = UUID.randomUUID();
    sealing.write(
        id,
        ImportSeals.of(id, session, draft.changesets()),
        sql -> {
          if (!new ProjectTables(sql, project).lockOpenHead().equals(earlier.head())) {
            throw Problem.Kind.OUTDATED.because(
                "someone changed " + project + " during the import, and nothing was imported",
                "run it again");
          }
          ProjectWriter writer = new ProjectWriter(sql, project);
          draft.write((_, step) -> step.accept(writer));
          writer.moveHead(draft.head().changeset(), draft.head().digest(), id);
          return draft.head();
        });
  }
}
