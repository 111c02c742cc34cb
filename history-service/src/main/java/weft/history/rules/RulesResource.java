package weft.history.rules;

import jakarta.ws.rs.Path;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.history.FileRules;
import weft.protocol.history.ProjectSettings;
import weft.protocol.locks.EditQuestion;
import weft.protocol.routes.RulesApi;
import weft.service.database.Database;
import weft.service.http.CurrentRequest;

/** The routes for rules and settings. */
@Path("/")
public class RulesResource implements RulesApi {
  private final Database database;
  private final Rules rules;
  private final CurrentRequest current;

  RulesResource(Database database, Rules rules, CurrentRequest current) {
    this.current = current;
    this.database = database;
    this.rules = rules;
  }

  @Override
  public FileRules rules(ProjectName project, ProjectPath path, @Nullable String at)
      throws IOException {
    return rules.of(project, path, at);
  }

  @Override
  public FileRules changeRules(
      ProjectName project, ProjectPath path, @Nullable String at, FileRules wanted)
      throws IOException {
    return rules.change(project, current.user(), path, at, wanted);
  }

  @Override
  public ProjectSettings settings(ProjectName project) {
    return database.read(sql -> new ProjectTables(sql, project).settings());
  }

  @Override
  public ProjectSettings changeSettings(ProjectName project, ProjectSettings wanted) {
    return rules.change(project, current.user(), wanted);
  }

  @Override
  public EditQuestion.Answer lockTargets(EditQuestion question) throws IOException {
    return new EditQuestion.Answer(rules.lockTargets(question));
  }
}
