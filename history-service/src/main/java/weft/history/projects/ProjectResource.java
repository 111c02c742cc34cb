package weft.history.projects;

import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Scope;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSize;
import weft.protocol.history.Ref;
import weft.protocol.routes.ProjectsApi;
import weft.service.database.Database;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** The routes for projects, their changesets, branches and tags. */
@Path("/")
public class ProjectResource implements ProjectsApi {

  private final Database database;
  private final ChangesetLog log;
  private final CurrentRequest current;

  private final ProjectReaders readers;

  ProjectResource(
      Database database, ChangesetLog log, ProjectReaders readers, CurrentRequest current) {
    this.readers = readers;
    this.current = current;
    this.database = database;
    this.log = log;
  }

  @Override
  public List<Project> allProjects() {
    return database.read(ProjectTables::all);
  }

  @Override
  public Project project(ProjectName project) {
    return database
        .read(
            sql ->
                new ProjectTables(sql, project)
                    .head()
                    .withLastPurge(
                        sql.select(
                                "select changeset from file_change where project = ? and kind = 'PURGE' order by changeset desc limit 1",
                                project)
                            .mapTo(Long.class)
                            .findOne()
                            .orElse(null)))
        .within(current.rights().readable());
  }

  @Override
  public ProjectSize projectSize(ProjectName project) {
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    return database.read(sql -> new ProjectTables(sql, project).size());
  }

  @Override
  public Position position(ProjectName project, @Nullable String at) {
    return database.read(sql -> new ProjectTables(sql, project).positions().resolve(at));
  }

  @Override
  public List<Position> mergeBases(
      ProjectName project, @Nullable String into, @Nullable String from) {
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

  @Override
  public List<Ref> refs(ProjectName project, @Nullable Long before, int limit) {
    RequestMemory.keep(
        database.read(
            sql ->
                sql.select(
                        "select coalesce(sum(2 * size), 0) from (select length(c.comment) as size from ref r cross join changeset c where c.project = r.project and c.number = r.number and r.project = ? and r.number + 0 < ? order by r.number + 0 desc limit ?) as page",
                        project,
                        Objects.requireNonNullElse(before, Long.MAX_VALUE),
                        Parameters.pageSize(limit))
                    .mapTo(Long.class)
                    .one()));
    ProjectReader reader = readers.of(project);
    List<Ref> refs =
        reader.read(
            tables ->
                tables.positions().refs(Objects.requireNonNullElse(before, Long.MAX_VALUE), limit));
    return reader.readable().coversAll() ? refs : refs.stream().map(Ref::withoutComment).toList();
  }

  @Override
  public Ref addRef(ProjectName project, NewRef wanted) {
    return database.write(sql -> Refs.make(sql, project, current.user(), wanted));
  }

  @Override
  public List<Changeset> changesets(
      ProjectName project,
      @Nullable Long after,
      @Nullable Long before,
      int limit,
      @Nullable ProjectPath path,
      @Nullable String at,
      @Nullable String since,
      @Nullable String author,
      @Nullable String grep) {
    var range =
        new ChangesetLog.Range(
            Objects.requireNonNullElse(after, 0L),
            Objects.requireNonNullElse(before, Long.MAX_VALUE),
            after != null,
            Parameters.pageSize(limit));
    return readers
        .of(project)
        .log()
        .page(
            project,
            range,
            new ChangesetLog.Filter(path, at, since),
            new ChangesetLog.Search(author, grep == null ? null : new UserPattern(grep, true)));
  }

  @Override
  public Changeset changeset(ProjectName project, long number) {
    return readers.of(project).log().one(project, number);
  }

  @Override
  public Stream<Changeset.Change> changes(
      ProjectName project, long number, @Nullable ProjectPath path, @Nullable String at) {
    return readers
        .of(project)
        .log()
        .changes(project, number, new ChangesetLog.Filter(path, at, null));
  }

  @Override
  public List<Instant> nextArrival(ProjectName project, long number, String digest) {
    return log.nextArrival(project, number, digest);
  }

  @Override
  public List<ChangesetSummary> recent(int limit, Scope scope) {
    return log.recent(scope, Parameters.pageSize(limit));
  }
}
