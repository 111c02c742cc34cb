package weft.gateway.api;

import jakarta.inject.Singleton;
import weft.client.ApiRequest;
import weft.client.HistoryClient;
import weft.protocol.Payload;
import weft.protocol.routes.LockApi;
import weft.service.Peers;
import weft.service.http.CurrentRequest;

/** The routes that lock-service answers. */
@Singleton
@Publishes(LockApi.class)
final class LockRoutes extends Relay {
  private final HistoryClient history;

  LockRoutes(Peers peers, CurrentRequest current) {
    super(peers.locks().endpoint(), current);
    history = peers.history();
  }

  /** Lock-service does not know which projects exist. */
  @Override
  Payload forward(ApiRequest call) {
    // To grant a lock, lock-service asks history-service about the project in any case.
    if (!call.method().equals("POST") || !call.target().endsWith("/locks")) {
      history.project(call.project());
    }
    return forwardWithRights(call);
  }
}
