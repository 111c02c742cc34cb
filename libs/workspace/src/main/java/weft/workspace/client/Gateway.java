package weft.workspace.client;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import weft.model.ProjectName;
import weft.protocol.HttpApi;
import weft.protocol.ProblemException;
import weft.protocol.Replicas;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.UserToken;
import weft.protocol.history.Project;

/** A Weft server. Every call may throw a {@link ProblemException}. */
public final class Gateway {
  private final HttpApi api;

  public Gateway(URI url, String token) {
    this(url, token, Optional.empty());
  }

  /** {@code authorities} is a PEM file of the certificates that TLS trusts. */
  public Gateway(URI url, String token, Optional<Path> authorities) {
    // The gateway puts its own, shorter limits on what should be quick.
    api =
        new HttpApi("the server", new Replicas(List.of(url), authorities), token)
            .withTimeout(Duration.ofHours(7));
  }

  public RemoteProject project(ProjectName name) {
    return new RemoteProject(api, name);
  }

  public List<Project> projects() {
    return api.listAll("/api/v1/projects", Project.class, Project::name);
  }

  public Accounts accounts() {
    return new Accounts(api);
  }

  /** Any user may ask. */
  public List<String> userNames() {
    return api.listAll("/api/v1/user-names", String.class, name -> name);
  }

  public UserToken addUser(NewUser user) {
    return api.post("/api/v1/users", user, UserToken.class);
  }

  public SignInLink signInLink() {
    return api.trigger("/api/v1/sign-in-links", SignInLink.class);
  }

  public Operations operations() {
    return new Operations(api);
  }

  public Archives archives() {
    return new Archives(api);
  }
}
