package weft.agent;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Blocking;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.files.FreeSpace;
import weft.protocol.events.ArchiveRequested;
import weft.service.Chore;
import weft.service.Peers;
import weft.service.database.Database;
import weft.service.events.Inbox;
import weft.service.events.Publisher;

/** Gives each duty its own thread, so that neither a burn nor a slow drive silences the agent. */
@Singleton
final class BurnerAgent {
  private static final Duration BEAT = Duration.ofSeconds(3);
  private static final Duration ASK_FOR_WORK = Duration.ofSeconds(20);

  private static final Duration STOCKTAKING = Duration.ofSeconds(15);

  private final RecorderState station;
  private final Chore burning;
  private final Chore heartbeat;
  private final List<Chore> chores;

  BurnerAgent(
      AgentSettings settings, Config config, Peers peers, Database database, Publisher publisher) {
    if (settings.keepImages() < 0) {
      throw new IllegalArgumentException(
          "WEFT_KEEP_IMAGES, or weft.agent.keep-images, must be 0 or more");
    }
    station = new RecorderState(settings.recorder());
    Orders orders = new Orders(peers.archive(), settings.name());
    Journal journal = new Journal(database);
    Optional<RemoteCopies> remote =
        settings
            .remote()
            .map(
                address ->
                    new RemoteCopies(
                        Remote.parse(address, name -> config.getOptionalValue(name, String.class)),
                        journal,
                        settings.dataDir().orElse(settings.workDir())));
    Executor inTurn =
        Executors.newSingleThreadExecutor(
            Thread.ofPlatform().daemon().name("announcing events").factory());
    Reports reports =
        new Reports(
            orders,
            journal,
            settings.kafka()
                ? publisher::send
                : event -> CompletableFuture.runAsync(() -> orders.announce(event), inTurn),
            InstantSource.system());
    DiskSpace space = new DiskSpace(settings.workDir(), FreeSpace::spare);
    Attempts attempts =
        new Attempts(
            orders, journal, new Materials(orders, settings.workDir()), reports, station, space);
    Worker worker =
        new Worker(
            attempts,
            remote.map(store -> new RemoteWorker(store, attempts, new Backoff(ASK_FOR_WORK))));
    Inventory inventory = new Inventory(orders, station.discLoader(), settings.keepImages());
    burning = new Chore("burning archives", settings.kafka() ? ASK_FOR_WORK : BEAT, worker::round);
    heartbeat =
        new Chore(
            "sending heartbeats",
            BEAT,
            () -> reports.heartbeat(station, remote, settings.keepImages()));
    chores =
        new ArrayList<>(
            List.of(
                new Chore(
                    "checking the remote store", STOCKTAKING, () -> inventory.checkRemote(remote)),
                new Chore("checking the images", STOCKTAKING, inventory::checkImages),
                new Chore("watching the tray", BEAT, this::watchTray),
                new Chore("repeating results", BEAT, reports::sendResults),
                new Chore(
                    "re-reading discs",
                    BEAT,
                    new Scrubber(orders, station, space, InstantSource.system())::round),
                new Chore(
                    "healing the server's store",
                    STOCKTAKING,
                    new Healer(orders, station, remote, settings.workDir())::round),
                heartbeat,
                burning));
    remote.ifPresent(
        store ->
            chores.add(
                new Chore(
                    "re-reading remote copies",
                    BEAT,
                    new RemoteScrubber(orders, store, space, InstantSource.system())::round)));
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
