package weft.gateway.api;

import jakarta.inject.Singleton;
import weft.client.HistoryClient;
import weft.client.HistoryRequests;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Users;
import weft.model.ProjectName;
import weft.protocol.Payload;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.Role;
import weft.protocol.routes.HistoryApi;
import weft.protocol.routes.Routes;
import weft.service.Peers;
import weft.service.http.CurrentRequest;

/** The routes that history-service answers. */
@Singleton
@Publishes(HistoryApi.class)
final class HistoryRoutes extends Relay {
  private final HistoryClient history;
  private final Users users;

  HistoryRoutes(Peers peers, Users users, CurrentRequest current) {
    super(peers.history().endpoint(), current);
    history = peers.history();
    this.users = users;
  }

  public Payload checkIn(ProjectName project, Payload bundle) {
    return forward(
        HistoryRequests.checkIn(project).body(Routes.TAR, BundleRelay.ofCheckin(bundle.stream())));
  }

  public Payload importTree(
      ProjectName project, String timezone, boolean repeat, boolean dryRun, Payload bundle) {
    Account caller = caller();
    if (repeat) {
      caller.require(Role.ADMINISTRATOR, project);
    } else {
      caller.require(Role.WRITER, null);
    }
    boolean creates =
        !dryRun
            && !repeat
            && history.allProjects().stream().noneMatch(other -> other.name().equals(project));
    Payload report =
        forward(
            HistoryRequests.importTree(project, timezone, repeat, dryRun)
                .body(Routes.TAR, BundleRelay.ofTree(bundle.stream())));
    if (creates && !caller.has(Role.ADMINISTRATOR, project)) {
      users.grant(new Member(caller.name(), Role.ADMINISTRATOR), project);
    }
    return report;
  }
}
