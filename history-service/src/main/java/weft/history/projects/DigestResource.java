package weft.history.projects;

import jakarta.ws.rs.Path;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.history.Digests;
import weft.protocol.routes.DigestsApi;
import weft.service.database.Database;

/** The route by which a workspace finds the last changeset that it shares with a server. */
@Path("/")
public class DigestResource implements DigestsApi {
  private final Database database;

  DigestResource(Database database) {
    this.database = database;
  }

  @Override
  public Digests digests(ProjectName project, long after) {
    if (after < 0 || after == Long.MAX_VALUE) {
      throw Problem.Kind.INVALID.because("after must be a changeset's number, or 0");
    }
    return database.read(
        sql -> {
          new ProjectTables(sql, project).head();
          return new Digests(
              after + 1,
              sql.select(
                      "select digest from changeset where project = ? and number > ? order by number limit ?",
                      project,
                      after,
                      Digests.PAGE)
                  .mapTo(String.class)
                  .list());
        });
  }
}
