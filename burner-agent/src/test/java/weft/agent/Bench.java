package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import weft.disc.DiscSet;
import weft.disc.DiscSource;
import weft.disc.Restore;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Plan;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.Event;
import weft.scsi.DeviceName;
import weft.scsi.Drive;
import weft.service.database.Database;
import weft.testing.servers.Engine;

/** An agent's parts, against {@link FakeServices}. */
final class Bench implements AutoCloseable {
  final FakeServices services = new FakeServices();
  final List<Event> events = new CopyOnWriteArrayList<>();
  final Path discs;
  Journal journal;
  Worker worker;
  Scrubber scrubber;
  Reports reports;
  RecorderState recorderState;
  Inventory inventory;
  Orders orders;
  DiskSpace space;
  Optional<RemoteCopies> remote = Optional.empty();
  Duration firstPause = Duration.ZERO;
  long spareBytes = Long.MAX_VALUE / 2;
  BurnEvent.Phase crashIn;

  private final Path dir;

  static final class Crash extends RuntimeException {}

  Bench(Path dir) throws IOException {
    this.dir = dir;
    services.file("SCCS/s.main.c", "main", false);
    services.file("SCCS/s.twin.c", "main", false);
    services.file("bin/SCCS/s.run", "run", true);
    journal = new Journal(Database.open(Engine.SQLITE.newDatabase(dir)));
    discs = Files.createDirectory(dir.resolve("discs"));
    startLoader("");
  }

  void startLoader(String options) {
    start("sim-loader:" + discs + options);
  }

  /** A new process: only the journal and the files are kept. */
  void start(String recorder) {
    crashIn = null;
    orders = new Orders(services.api(), "agent1");
    reports = new Reports(orders, journal, this::publish, InstantSource.fixed(Instant.EPOCH));
    recorderState = new RecorderState(recorder);
    space = new DiskSpace(dir.resolve("work"), _ -> spareBytes);
    Attempts attempts =
        new Attempts(
            orders,
            journal,
            new Materials(orders, dir.resolve("work")),
            reports,
            recorderState,
            space);
    worker =
        new Worker(
            attempts,
            remote.map(store -> new RemoteWorker(store, attempts, new Backoff(firstPause))));
    scrubber = new Scrubber(orders, recorderState, space, InstantSource.system());
    inventory = new Inventory(orders, recorderState.discLoader(), 2);
  }

  void startWith(Remote store) {
    remote = Optional.of(new RemoteCopies(store, journal, dir));
    startLoader("");
  }

  /** Orders a disc and its remote copy, and works until neither can go on. */
  void archiveRemotely() throws IOException {
    reports.sendResults();
    services.results.clear();
    services.orders.clear();
    BurnOrder order = services.order();
    services.orders.add(
        new BurnOrder(
            new AttemptId(order.attempt().job(), 1, AttemptId.REMOTE, 1),
            order.created(),
            order.plan(),
            null,
            order.projects(),
            List.of(),
            List.of(),
            List.of(),
            null));
    worker.round();
  }

  private CompletableFuture<?> publish(Event event) {
    if (event instanceof BurnEvent burn
        && burn.progress() != null
        && burn.progress().phase() == crashIn) {
      throw new Crash();
    }
    events.add(event);
    return CompletableFuture.completedFuture(true);
  }

  /** Burns one order, has its result recorded, and returns that. */
  BurnResult burn(Plan plan, int copy, List<Disc> appendable) throws IOException {
    events.clear();
    services.results.clear();
    services.order(plan, copy, appendable);
    worker.round();
    services.orders.clear();
    reports.sendResults();
    return results().getLast();
  }

  void crashDuring(BurnEvent.Phase phase) {
    crashIn = phase;
    assertThatThrownBy(worker::round).isInstanceOf(Crash.class);
  }

  Stream<BurnEvent> burnEvents() {
    return events.stream().filter(BurnEvent.class::isInstance).map(BurnEvent.class::cast);
  }

  /** Each once, since the fake goes on offering an attempt whose result it has. */
  List<BurnResult> results() {
    return services.results.stream().distinct().toList();
  }

  BurnResult onlyResult(boolean verified) {
    assertThat(results()).singleElement().matches(result -> result.verified() == verified);
    return results().getFirst();
  }

  List<Path> files(String ending) throws IOException {
    try (Stream<Path> files = Files.list(discs)) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  /** Restores from a simulated drive, and returns how many volumes its disc has. */
  static int restore(Object disc, Path target) throws IOException {
    try (Drive drive = Drive.open(DeviceName.parse("sim:" + disc));
        DiscSet discSet =
            DiscSet.of(
                List.of(
                    new DiscSource("disc", drive::read, drive.sectors(), drive.trackStarts())))) {
      assertThat(Restore.newest(discSet, _ -> true).into(target, _ -> true).damage()).isEmpty();
      return discSet.volumes().size();
    }
  }

  /** The disc as the catalogue would have it after these results. */
  static Disc catalogued(BurnResult... results) {
    BurnResult.Written first = results[0].written();
    return new Disc(
        first.disc(),
        first.medium(),
        true,
        first.location(),
        null,
        Disc.Condition.GOOD,
        true,
        true,
        null,
        Instant.EPOCH,
        Instant.EPOCH,
        true,
        false,
        Stream.of(results).map(result -> result.written().image()).toList(),
        List.of());
  }

  @Override
  public void close() {
    services.close();
  }
}
