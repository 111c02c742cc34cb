package weft.history.projects;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.HttpApi;
import weft.protocol.Scope;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.service.database.Database;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** The routes for projects, their changesets, branches and tags. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class ProjectResource {
  public static final String PROJECT = "api/v1/projects/{project}";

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
  @Path(PROJECT + "/position")
  public Position position(
      @PathParam("project") ProjectName project, @QueryParam("at") @Nullable String at) {
    return database.read(sql -> new ProjectTables(sql, project).positions().resolve(at));
  }

  @GET
  @Path(PROJECT + "/merge-base")
  public List<Position> mergeBases(
      @PathParam("project") ProjectName project,
      @QueryParam("into") @Nullable String into,
      @QueryParam("from") @Nullable String from) {
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    return database.read(
        sql -> {
          Positions positions = new ProjectTables(sql, project).positions();
          return positions.mergeBases(
              Stream.of(Objects.requireNonNullElse(into, RefName.TRUNK.value()).split(",", -1))
                  .map(positions::resolve)
                  .toList(),
              positions.resolve(from));
        });
  }

  @GET
  @Path(PROJECT + "/refs")
  public List<Ref> refs(
      @PathParam("project") ProjectName project,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    RequestMemory.keep(
        database.read(
            sql ->
                sql.select(
                        "select coalesce(sum(2 * size), 0) from (select length(c.comment) as size from ref r join changeset c on c.project = r.project and c.number = r.number where r.project = ? and r.number < ? order by r.number desc limit ?) as page",
                        project,
                        Objects.requireNonNullElse(before, Long.MAX_VALUE),
                        Parameters.pageSize(limit))
                    .mapTo(Long.class)
                    .one()));
    return database.read(
        sql ->
            new ProjectTables(sql, project)
                .positions()
                .refs(
                    Objects.requireNonNullElse(before, Long.MAX_VALUE),
                    Parameters.pageSize(limit)));
  }

  @POST
  @Path(PROJECT + "/refs")
  @Consumes(MediaType.APPLICATION_JSON)
  public Ref makeRef(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      NewRef wanted) {
    return database.write(
        sql -> Refs.make(sql, project, user, Parameters.required("the body", wanted)));
  }

  @GET
  @Path(PROJECT + "/changesets")
  public List<Changeset> changesets(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @Nullable Long after,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") @DefaultValue("100") int limit,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      @QueryParam("since") @Nullable String since) {
    var range =
        new ChangesetLog.Range(
            Objects.requireNonNullElse(after, 0L),
            Objects.requireNonNullElse(before, Long.MAX_VALUE),
            after != null,
            Parameters.pageSize(limit));
    return log.page(project, range, new ChangesetLog.Filter(path, at, since));
  }

  @GET
  @Path(PROJECT + "/changesets/{number}")
  public Changeset changeset(
      @PathParam("project") ProjectName project, @PathParam("number") long number) {
    return log.one(project, number);
  }

  @GET
  @Path("internal/projects/{project}/next-arrival")
  public List<Instant> nextArrival(
      @PathParam("project") ProjectName project,
      @QueryParam("after") long number,
      @QueryParam("digest") @DefaultValue("") String digest) {
    return log.nextArrival(project, number, digest);
  }

  @POST
  @Path("internal/recent")
  @Consumes(MediaType.APPLICATION_JSON)
  public List<ChangesetSummary> recent(
      @QueryParam("limit") @DefaultValue("20") int limit, Scope scope) {
    return log.recent(scope, Parameters.pageSize(limit));
  }
}
