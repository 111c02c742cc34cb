package weft.gateway.accounts;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.client.Endpoint;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.ServerReason;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Rights;
import weft.protocol.accounts.Role;

/**
 * A signed-in user. {@code token} is the id of the token that they, or their session, came with.
 */
public record Account(String name, UUID token, List<Grant> grants) {
  /** On the whole project. Without a project: whether they have it on all. */
  public boolean has(Role role, @Nullable ProjectName project) {
    return granting(role, project).anyMatch(grant -> grant.path() == null);
  }

  /** On the project, or on any folder of it. */
  public boolean hasAnywhereIn(Role role, ProjectName project) {
    return granting(role, project).findAny().isPresent();
  }

  /** All that is shown of one project's files goes by this. */
  public Rights rightsOn(ProjectName project) {
    return new Rights(
        has(Role.ADMINISTRATOR, project),
        folders(Role.READER, project),
        folders(Role.WRITER, project));
  }

  /** All that is shown of several projects goes by this. A role on a folder counts for nothing. */
  public Scope scope() {
    return has(Role.READER, null)
        ? Scope.ALL
        : new Scope(
            grants.stream()
                .filter(grant -> grant.path() == null)
                .flatMap(grant -> Stream.ofNullable(grant.project()))
                .toList());
  }

  public boolean mayReadAnyOf(ProjectName project) {
    return hasAnywhereIn(Role.READER, project);
  }

  /** Has a service answer as for this user. */
  public Endpoint calling(Endpoint service, ProjectName project) {
    return service.onBehalfOf(name).withHeaders(rightsOn(project)::headers);
  }

  /** The refusal is the same whether or not the project exists. */
  public void require(Role role, @Nullable ProjectName project) {
    if (!has(role, project)) {
      String detail =
          "this needs the role "
              + new Grant(role, project).inWords()
              + ", which "
              + name
              + (project != null && hasAnywhereIn(role, project)
                  ? " has only on " + folders(role, project).inWords()
                  : " does not have");
      throw project == null
          ? Problem.Kind.FORBIDDEN.because(
              detail, ServerReason.ROLE_NEEDED_ON_ALL, name, role.word())
          : Problem.Kind.FORBIDDEN.because(
              detail, ServerReason.ROLE_NEEDED, name, role.word(), project);
    }
  }

  private FolderScope folders(Role role, ProjectName project) {
    return has(role, project)
        ? FolderScope.ALL
        : new FolderScope(
            granting(role, project)
                .flatMap(grant -> Stream.ofNullable(grant.path()))
                .sorted()
                .toList());
  }

  private Stream<Grant> granting(Role role, @Nullable ProjectName project) {
    return grants.stream()
        .filter(
            grant ->
                grant.role().compareTo(role) >= 0
                    && (grant.project() == null || grant.project().equals(project)));
  }
}
