package weft.workspace.client;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import weft.client.ArchiveClient;
import weft.client.Endpoint;
import weft.client.GatewayClient;
import weft.client.Pages;
import weft.client.Replicas;
import weft.client.Trust;
import weft.model.ProjectName;
import weft.protocol.ProblemException;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.UserToken;
import weft.protocol.history.Project;
import weft.protocol.locks.Lock;
import weft.protocol.webhooks.ProjectHook;

/** A Weft server. Every call may throw a {@link ProblemException}. */
public final class Gateway {
  private final Endpoint endpoint;

  public Gateway(URI url, String token) {
    this(url, token, Trust.USUAL);
  }

  public Gateway(URI url, String token, Trust trust) {
    // The gateway puts its own, shorter limits on what should be quick.
    endpoint =
        new Endpoint("the server", new Replicas(List.of(url), trust), token)
            .withTimeout(Duration.ofHours(7));
  }

  public RemoteProject project(ProjectName name) {
    return new RemoteProject(endpoint, name);
  }

  public List<Project> projects() {
    return Pages.all(Project::name, own()::projects);
  }

  public Accounts accounts() {
    return new Accounts(own());
  }

  /** Any user may ask. */
  public List<String> userNames() {
    return Pages.all(name -> name, own()::userNames);
  }

  /** In all the projects that the caller may read. */
  public List<Lock> locksOf(String user) {
    return projects().stream()
        .flatMap(each -> project(each.name()).locks().stream())
        .filter(lock -> lock.user().equals(user))
        .toList();
  }

  public List<String> disabledHolders(ProjectName project) {
    return Pages.all(name -> name, (after, limit) -> own().disabledHolders(project, after, limit));
  }

  public void rename(ProjectName project, ProjectName to) {
    own().renameProject(project, to);
  }

  /** Returns what the catalogue of archives calls it from now on. */
  public ProjectName delete(ProjectName project, String confirmation) {
    return own().deleteProject(project, confirmation).name();
  }

  public GatewayClient webhooks() {
    return own();
  }

  public List<ProjectHook> allWebhooks() {
    return Pages.all(ProjectHook::id, own()::webhooks);
  }

  public UserToken addUser(NewUser user) {
    return own().addUser(user);
  }

  public SignInLink signInLink() {
    return own().newSignInLink();
  }

  public Operations operations() {
    return new Operations(own());
  }

  public Archives archives() {
    return new Archives(new ArchiveClient(endpoint));
  }

  private GatewayClient own() {
    return new GatewayClient(endpoint);
  }
}
