package weft.gateway.accounts;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.ServerReason;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Role;

/**
 * A signed-in user. {@code token} is the id of the token that they, or their session, came with.
 */
public record Account(String name, UUID token, List<Grant> grants) {
  /** Without a project: whether they have it on all. */
  public boolean has(Role role, @Nullable ProjectName project) {
    return grants.stream()
        .anyMatch(
            grant ->
                grant.role().compareTo(role) >= 0
                    && (grant.project() == null || grant.project().equals(project)));
  }

  /** All that is shown of several projects goes by this. */
  public Scope scope() {
    return has(Role.READER, null)
        ? Scope.ALL
        : new Scope(grants.stream().flatMap(grant -> Stream.ofNullable(grant.project())).toList());
  }

  public boolean mayRead(ProjectName project) {
    return has(Role.READER, project);
  }

  /** The refusal is the same whether or not the project exists. */
  public void require(Role role, @Nullable ProjectName project) {
    if (!has(role, project)) {
      String detail =
          "this needs the role "
              + new Grant(role, project).inWords()
              + ", which "
              + name
              + " does not have";
      throw project == null
          ? Problem.Kind.FORBIDDEN.because(
              detail, ServerReason.ROLE_NEEDED_ON_ALL, name, role.word())
          : Problem.Kind.FORBIDDEN.because(
              detail, ServerReason.ROLE_NEEDED, name, role.word(), project);
    }
  }
}
