package weft.agent;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Blocking;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.protocol.events.ArchiveRequested;
import weft.service.Chore;
import weft.service.Peers;
import weft.service.database.Database;
import weft.service.events.Inbox;
import weft.service.events.Publisher;

/** Gives each duty its own thread, so that neither a burn nor a slow drive silences the agent. */
@Singleton
final class Agent {
  private static final Duration BEAT = Duration.ofSeconds(3);
  private static final Duration ASK_FOR_WORK = Duration.ofSeconds(20);

  private final Station station;
  private final Chore burning;
  private final Chore heartbeat;
  private final List<Chore> chores;

  Agent(
      AgentSettings settings, Config config, Peers peers, Database database, Publisher publisher) {
    Feeder feeder = Feeder.parse(settings.recorder());
    Optional<Remote> remote =
        settings
            .remote()
            .map(
                address ->
                    Remote.parse(address, name -> config.getOptionalValue(name, String.class)));
    Orders orders = new Orders(peers.archive(), settings.name());
    Journal journal = new Journal(database);
    Materials materials = new Materials(orders, settings.workDir());
    Reports reports = new Reports(orders, journal, publisher::send, InstantSource.system());
    station = new Station(feeder);
    Worker worker = new Worker(orders, journal, materials, reports, station, remote);
    Scrubber scrubber = new Scrubber(orders, station, settings.workDir(), InstantSource.system());
    burning = new Chore("burning archives", ASK_FOR_WORK, worker::round);
    heartbeat = new Chore("sending heartbeats", BEAT, () -> reports.heartbeat(station, remote));
    chores =
        List.of(
            new Chore("watching the tray", BEAT, this::watchTray),
            new Chore("repeating results", BEAT, reports::repeatResults),
            new Chore("re-reading discs", BEAT, scrubber::round),
            heartbeat,
            burning);
  }

  /**
   * The event is acknowledged at once: the job stays open in archive-service until it is claimed.
   */
  @Incoming("archive")
  @Blocking
  void onArchive(String payload) {
    Inbox.take(payload, ArchiveRequested.class, _ -> burning.wake());
  }

  /** A wish ends without an event, when another agent takes the archive or it is cancelled. */
  private void watchTray() {
    if (station.look() || station.isWishing()) {
      heartbeat.wake();
      burning.wake();
    }
  }

  void start(@Observes StartupEvent event) {
    chores.forEach(Chore::start);
  }

  /** A disc that is being written is finished first. */
  void stop(@Observes ShutdownEvent event) {
    station.close();
    chores.forEach(Chore::stop);
  }
}
