package weft.gateway.api;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;
import weft.gateway.webhooks.HookStore;
import weft.model.ProjectName;
import weft.protocol.Plaintext;
import weft.protocol.Problem;
import weft.protocol.locks.LockNews;
import weft.protocol.routes.WebhooksApi;
import weft.protocol.webhooks.ProjectHook;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes for webhooks. */
@Singleton
@Publishes(WebhooksApi.class)
final class WebhookRoutes implements WebhooksApi {
  private final HookStore store;
  private final Peers peers;
  private final Config config;

  WebhookRoutes(HookStore store, Peers peers, Config config) {
    this.store = store;
    this.peers = peers;
    this.config = config;
  }

  @Override
  public List<ProjectHook> webhooks(@Nullable String after, int limit) {
    return Parameters.page(store.list().stream(), hook -> hook.id().toString(), after, limit);
  }

  @Override
  public ProjectHook addWebhook(ProjectName project, ProjectHook.Address address) {
    if (Plaintext.leavesLoopback(address.url())
        && !Plaintext.isAllowed(config.getOptionalValue("weft.allow-plaintext", String.class))) {
      throw Problem.Kind.INVALID.because(
          "names and comments would travel to " + address.url().getHost() + " unencrypted",
          "use https; or, on a network that you trust, start the server with "
              + Plaintext.SETTING
              + "=true");
    }
    long head = peers.history().project(project).changeset();
    LockNews locks = peers.locks().news(project, 0, 0, 1);
    return store.add(
        project, address.url(), new HookStore.Place(head, locks.lastTaken(), locks.lastEnded()));
  }

  @Override
  public void removeWebhook(UUID hook) {
    store.remove(hook);
  }
}
