package weft.history.revisions;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectReader;
import weft.history.projects.ProjectReaders;
import weft.history.projects.StoredRevision;
import weft.history.projects.UserPattern;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.history.Blame;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Matches;
import weft.protocol.history.Revision;
import weft.protocol.routes.RevisionsApi;
import weft.service.http.Parameters;

/** The routes for a file's revisions, its blame, and a changeset's differences. */
@Path("/")
public class RevisionResource implements RevisionsApi {
  private final ProjectReaders readers;
  private final ObjectStore objects;

  RevisionResource(ProjectReaders readers, ObjectStore objects) {
    this.readers = readers;
    this.objects = objects;
  }

  @Override
  public List<Revision> revisions(
      ProjectName project, ProjectPath path, @Nullable String at, @Nullable Long before, int limit)
      throws IOException {
    try (Lease lease = objects.lease()) {
      ProjectReader reader = readers.of(project);
      long history = reader.contents().find(project, path, at, null).part().history();
      Map<Sid, List<Revision.Placement>> placements = new FileLog(reader, history).placements();
      return new RevisionGraph(reader, history, lease)
          .newestFirst().stream()
              .filter(revision -> before == null || revision.changeset() < before)
              .limit(Parameters.pageSize(limit))
              .map(revision -> revision.with(placements.getOrDefault(revision.sid(), List.of())))
              .toList();
    }
  }

  @Override
  public Blame blame(ProjectName project, ProjectPath path, @Nullable String at, @Nullable Sid sid)
      throws IOException {
    try (Lease lease = objects.lease()) {
      ProjectReader reader = readers.of(project);
      StoredRevision revision = reader.contents().find(project, path, at, sid);
      return Blamer.of(
          new RevisionGraph(reader, revision.part().history(), lease), path, revision, lease);
    }
  }

  @Override
  public List<FileDiff> diff(ProjectName project, long number, int skip, int limit)
      throws IOException {
    ProjectReader reader = readers.of(project);
    Changeset changeset = reader.log().whole(project, number);
    try (Lease lease = objects.lease()) {
      FileDiffs diffs = new FileDiffs(reader, lease);
      return diffs.page(
          changeset.changes(), skip, limit, change -> diffs.inChangeset(changeset, change));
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
              readers.of(project),
              new UserPattern(Parameters.required("pattern", pattern), ignoreCase),
              lease)
          .page(at, path, after == null ? null : new Matches.Place(after, Math.max(0, afterLine)));
    }
  }
}
