package weft.archive.watch;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.archive.catalogue.Agents;
import weft.protocol.Scope;
import weft.protocol.archive.Overview;
import weft.service.Chore;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** Offers the overview, and passes its alarms to the webhook. */
@Path("/")
public class WatchResource {
  private final Watch watch;
  private final Optional<Chore> telling;

  WatchResource(
      Watch watch,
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

  @GET
  @Path("api/v1/archive-status")
  public Overview overview() {
    return within(Scope.ALL);
  }

  @POST
  @Path("internal/archive-status")
  @Consumes(MediaType.APPLICATION_JSON)
  public Overview within(Scope scope) {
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
