package weft.history.revisions;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Contents;
import weft.history.projects.ProjectResource;
import weft.history.projects.StoredRevision;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.history.Blame;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Revision;
import weft.service.database.Database;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** The routes for a file's revisions, its blame, and a changeset's differences. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class RevisionResource {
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

  @GET
  @Path(ProjectResource.PROJECT + "/revisions")
  public List<Revision> revisions(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit)
      throws IOException {
    try (Lease lease = objects.lease()) {
      long history =
          contents
              .find(project, Parameters.required("the parameter path", path), at, null)
              .part()
              .history();
      return new RevisionGraph(database, project, history, lease)
          .newestFirst().stream()
              .filter(revision -> before == null || revision.changeset() < before)
              .limit(Parameters.pageSize(limit))
              .toList();
    }
  }

  @GET
  @Path(ProjectResource.PROJECT + "/blame")
  public Blame blame(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("sid") @Nullable Sid sid)
      throws IOException {
    try (Lease lease = objects.lease()) {
      ProjectPath file = Parameters.required("the parameter path", path);
      StoredRevision revision = contents.find(project, file, at, sid);
      return Blamer.of(
          new RevisionGraph(database, project, revision.part().history(), lease),
          file,
          revision,
          lease);
    }
  }

  @GET
  @Path(ProjectResource.PROJECT + "/changesets/{number}/diff")
  public List<FileDiff> diff(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") @DefaultValue("0") int skip,
      @QueryParam("limit") @DefaultValue("100") int limit)
      throws IOException {
    if (skip < 0) {
      throw Problem.Kind.INVALID.because("skip must be 0 or more");
    }
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    try (Lease lease = objects.lease()) {
      return new ChangesetDiffs(database, project, lease)
          .page(log.one(project, number), skip, Parameters.pageSize(limit));
    }
  }
}
