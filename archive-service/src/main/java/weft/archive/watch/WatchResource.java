package weft.archive.watch;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.archive.catalogue.Agents;
import weft.protocol.Scope;
import weft.protocol.archive.Overview;
import weft.protocol.routes.OverviewApi;
import weft.service.Chore;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** Offers the overview, and passes its alarms to the webhook. */
@Path("/")
public class WatchResource implements OverviewApi {
  private final OverviewBuilder watch;
  private final Optional<Chore> telling;

  WatchResource(
      OverviewBuilder watch,
      Database database,
      @ConfigProperty(name = "weft.archive.webhook") Optional<String> url) {
    this.watch = watch;
    // After a start, the agents get the time to be heard.
    long ready = System.nanoTime() + Agents.SILENCE.toNanos();
    telling =
        url.map(address -> new Webhook(database, address.strip()))
            .map(
                webhook ->
                    new Chore(
                        "calling the webhook",
                        Duration.ofSeconds(10),
                        () -> {
                          if (System.nanoTime() - ready > 0) {
                            webhook.tell(overview().needs());
                          }
                        }));
  }

  @Override
  public Overview overview() {
    return overviewWithin(Scope.ALL);
  }

  @Override
  public Overview overviewWithin(Scope scope) {
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    return watch.overview(scope, Instant.now());
  }

  void start(@Observes StartupEvent event) {
    telling.ifPresent(Chore::start);
  }

  void stop(@Observes ShutdownEvent event) {
    telling.ifPresent(Chore::stop);
  }
}
