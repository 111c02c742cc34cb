package weft.history.rules;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.history.projects.ChangesetLog;
import weft.history.projects.ProjectReaders;
import weft.history.projects.ProjectTables;
import weft.model.Changeset;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.protocol.history.Divergence;
import weft.protocol.history.FileRules;
import weft.protocol.history.NewComment;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.Ref;
import weft.protocol.locks.EditQuestion;
import weft.protocol.routes.RulesApi;
import weft.service.database.Database;
import weft.service.http.CurrentRequest;

/** The routes for rules and settings. */
@Path("/")
public class RulesResource implements RulesApi {
  private final Database database;
  private final Rules rules;
  private final ProjectReaders readers;
  private final CurrentRequest current;

  RulesResource(Database database, Rules rules, ProjectReaders readers, CurrentRequest current) {
    this.readers = readers;
    this.current = current;
    this.database = database;
    this.rules = rules;
  }

  @Override
  public FileRules rules(ProjectName project, ProjectPath path, @Nullable String at)
      throws IOException {
    current.rights().readable().require(path, "read");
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

  @Override
  public Policies policies(ProjectName project) {
    FolderScope readable = current.rights().readable();
    return database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project);
          tables.head();
          return readable.coversAll()
              ? tables.policies()
              : tables.policies().forFolders(readable.folders());
        });
  }

  @Override
  public Policies changePolicies(ProjectName project, Policies wanted) {
    return amend(project, history -> history.set(wanted));
  }

  @Override
  public Divergence.Made diverge(ProjectName project, Divergence wanted) {
    wanted.paths().forEach(path -> current.rights().writable().require(path, "change"));
    return new Divergence.Made(amend(project, history -> history.diverge(wanted)));
  }

  @Override
  public Changeset correctComment(ProjectName project, long number, NewComment wanted) {
    ChangesetLog log = readers.of(project).log();
    log.requireKnown(project, number);
    Changeset original = log.heading(project, number);
    return amend(project, history -> history.correct(original, wanted.comment()));
  }

  @Override
  public Ref closeBranch(ProjectName project, RefName name) {
    return amend(project, history -> history.setClosed(name, true));
  }

  @Override
  public Ref reopenBranch(ProjectName project, RefName name) {
    return amend(project, history -> history.setClosed(name, false));
  }

  @Override
  public Ref removeTag(ProjectName project, RefName name) {
    return amend(project, history -> history.removeTag(name));
  }

  private <T> T amend(ProjectName project, Function<Amendments, T> change) {
    String user = current.user();
    boolean administrator = current.rights().administrator();
    return database.write(sql -> change.apply(new Amendments(sql, project, user, administrator)));
  }
}
