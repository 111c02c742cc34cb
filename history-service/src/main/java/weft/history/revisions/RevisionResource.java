package weft.history.revisions;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Contents;
import weft.history.projects.StoredRevision;
import weft.history.projects.UserPattern;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.history.Blame;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Matches;
import weft.protocol.history.Revision;
import weft.protocol.routes.RevisionsApi;
import weft.service.database.Database;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** The routes for a file's revisions, its blame, and a changeset's differences. */
@Path("/")
public class RevisionResource implements RevisionsApi {
  private final Database database;
  private final ObjectStore objects;
  private final Contents contents;
  private final ChangesetLog log;

  RevisionResource(Database database, ObjectStore objects, Contents contents, ChangesetLog log) {
    this.database = database;
    this.objects = objects;
    this.contents = contents;
    this.log = log;
  }

  @Override
  public List<Revision> revisions(
      ProjectName project, ProjectPath path, @Nullable String at, @Nullable Long before, int limit)
      throws IOException {
    try (Lease lease = objects.lease()) {
      long history = contents.find(project, path, at, null).part().history();
      return new RevisionGraph(database, project, history, lease)
          .newestFirst().stream()
              .filter(revision -> before == null || revision.changeset() < before)
              .limit(Parameters.pageSize(limit))
              .toList();
    }
  }

  @Override
  public Blame blame(ProjectName project, ProjectPath path, @Nullable String at, @Nullable Sid sid)
      throws IOException {
    try (Lease lease = objects.lease()) {
      ProjectPath file = path;
      StoredRevision revision = contents.find(project, file, at, sid);
      return Blamer.of(
          new RevisionGraph(database, project, revision.part().history(), lease),
          file,
          revision,
          lease);
    }
  }

  @Override
  public List<FileDiff> diff(ProjectName project, long number, int skip, int limit)
      throws IOException {
    if (skip < 0) {
      throw Problem.Kind.INVALID.because("skip must be 0 or more");
    }
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    try (Lease lease = objects.lease()) {
      return new ChangesetDiffs(database, project, lease)
          .page(log.whole(project, number), skip, Parameters.pageSize(limit));
    }
  }

  @Override
  public Matches grep(
      ProjectName project,
      String pattern,
      boolean ignoreCase,
      @Nullable ProjectPath path,
      @Nullable String at,
      @Nullable ProjectPath after,
      int afterLine)
      throws IOException {
    try (Lease lease = objects.lease()) {
      return new Grep(
              database,
              project,
              new UserPattern(Parameters.required("pattern", pattern), ignoreCase),
              lease)
          .page(at, path, after == null ? null : new Matches.Place(after, Math.max(0, afterLine)));
    }
  }
}
