package weft.gateway.api;

import jakarta.inject.Singleton;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.accounts.Role;
import weft.protocol.history.NewName;
import weft.protocol.history.Project;
import weft.protocol.routes.ProjectNamesApi;
import weft.service.http.CurrentRequest;

/** The routes that rename and delete projects. */
@Singleton
@Publishes(ProjectNamesApi.class)
final class ProjectNameRoutes implements ProjectNamesApi {
  private final NameChanges changes;
  private final CurrentRequest current;

  ProjectNameRoutes(NameChanges changes, CurrentRequest current) {
    this.changes = changes;
    this.current = current;
  }

  /** It takes a name, as creating a project does. */
  @Override
  public Project renameProject(ProjectName project, ProjectName to) {
    Account caller = Guard.caller(current.context());
    caller.require(Role.WRITER, null);
    return changes.rename(project, to, caller.name());
  }

  @Override
  public NewName deleteProject(ProjectName project, String confirm) {
    if (!confirm.equals(project.value())) {
      throw Problem.Kind.INVALID.because(
          "'" + confirm + "' is not the project's name",
          "nothing was deleted; to delete it, confirm with " + project);
    }
    return new NewName(changes.delete(project));
  }

  @Override
  public NewName formerName(ProjectName name) {
    return changes
        .presentNameOf(name)
        .filter(Guard.caller(current.context())::mayReadAnyOf)
        .map(NewName::new)
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because("no project that you may read was called " + name));
  }
}
