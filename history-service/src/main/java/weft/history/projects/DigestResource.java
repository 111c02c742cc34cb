package weft.history.projects;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.history.Digests;
import weft.service.database.Database;

/** The route by which a workspace finds the last changeset that it shares with a server. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class DigestResource {
  private final Database database;

  DigestResource(Database database) {
    this.database = database;
  }

  @GET
  @Path(ProjectResource.PROJECT + "/digests")
  public Digests digests(
      @PathParam("project") ProjectName project,
      @QueryParam("after") @DefaultValue("0") long after) {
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
