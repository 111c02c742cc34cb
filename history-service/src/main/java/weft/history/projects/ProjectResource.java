package weft.history.projects;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Project;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.service.database.Database;
import weft.service.http.Parameters;

/** The routes that read a project. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class ProjectResource {
  private static final String PROJECT = "api/v1/projects/{project}";

  private final Database database;
  private final ChangesetLog log;

  ProjectResource(Database database, ChangesetLog log) {
    this.database = database;
    this.log = log;
  }

  @GET
  @Path("api/v1/projects")
  public List<Project> all() {
    return database.read(ProjectTables::all);
  }

  @GET
  @Path(PROJECT)
  public Project one(@PathParam("project") ProjectName project) {
    return database.read(sql -> new ProjectTables(sql, project).head());
  }

  @GET
  @Path(PROJECT + "/tree")
  public Tree tree(@PathParam("project") ProjectName project) {
    return database.read(sql -> new ProjectTables(sql, project).tree());
  }

  @POST
  @Path(PROJECT + "/tree/lookup")
  @Consumes(MediaType.APPLICATION_JSON)
  public Tree lookUp(@PathParam("project") ProjectName project, TreeLookup lookup) {
    return database.read(
        sql ->
            new ProjectTables(sql, project)
                .lookUp(Parameters.required("the body", lookup).paths()));
  }

  @GET
  @Path(PROJECT + "/changesets")
  public List<Changeset> changesets(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @QueryParam("path") @Nullable ProjectPath path) {
    var range =
        new ChangesetLog.Range(
            Objects.requireNonNullElse(after, 0L),
            Objects.requireNonNullElse(before, Long.MAX_VALUE),
            after != null,
            Parameters.pageSize(limit),
            path);
    return log.page(project, range).stream().map(ChangesetLog::published).toList();
  }

  @GET
  @Path(PROJECT + "/changesets/{number}")
  public Changeset changeset(
      @PathParam("project") ProjectName project, @PathParam("number") long number) {
    return log.one(project, number);
  }

  @GET
  @Path("internal/recent")
  public List<ChangesetSummary> recent(@QueryParam("limit") @DefaultValue("20") int limit) {
    return log.recent(Parameters.pageSize(limit));
  }
}
