package weft.history.rules;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import weft.history.projects.ProjectResource;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.HttpApi;
import weft.protocol.history.FileRules;
import weft.protocol.history.ProjectSettings;
import weft.protocol.locks.EditQuestion;
import weft.service.database.Database;
import weft.service.http.Parameters;

/** The routes for rules and settings. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
public class RulesResource {
  private final Database database;
  private final Rules rules;

  RulesResource(Database database, Rules rules) {
    this.database = database;
    this.rules = rules;
  }

  @GET
  @Path(ProjectResource.PROJECT + "/rules")
  public FileRules rules(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at)
      throws IOException {
    return rules.of(project, Parameters.required("the parameter path", path), at);
  }

  @POST
  @Path(ProjectResource.PROJECT + "/rules")
  public FileRules changeRules(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("at") @Nullable String at,
      FileRules wanted)
      throws IOException {
    return rules.change(
        project,
        user,
        Parameters.required("the parameter path", path),
        at,
        Parameters.required("the body", wanted));
  }

  @GET
  @Path(ProjectResource.PROJECT + "/settings")
  public ProjectSettings settings(@PathParam("project") ProjectName project) {
    return database.read(sql -> new ProjectTables(sql, project).settings());
  }

  @POST
  @Path(ProjectResource.PROJECT + "/settings")
  public ProjectSettings changeSettings(
      @PathParam("project") ProjectName project,
      @HeaderParam(HttpApi.USER_HEADER) String user,
      ProjectSettings wanted) {
    return rules.change(project, user, Parameters.required("the body", wanted));
  }

  @POST
  @Path("internal/edits")
  public EditQuestion.Answer edits(EditQuestion question) throws IOException {
    return new EditQuestion.Answer(rules.lockTargets(question));
  }
}
