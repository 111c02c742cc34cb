package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.agent.FakeServices.Fault;
import weft.disc.Restore;
import weft.files.Sha256;
import weft.protocol.ProblemException;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.BurnEvent.Phase;
import weft.protocol.events.Event;
import weft.protocol.history.Snapshot;
import weft.scsi.DeviceName;
import weft.scsi.Drive;
import weft.service.database.Database;
import weft.testing.servers.Engine;

class WorkerTest {
  @TempDir Path dir;
  private final List<Event> events = new CopyOnWriteArrayList<>();
  private FakeServices services;
  private Journal journal;
  private Path discs;
  private Worker worker;
  private Reports reports;
  private Station station;
  private Phase crashIn;
  private boolean brokerIsAway;

  private static final class Crash extends RuntimeException {}

  @BeforeEach
  void setUp() throws IOException {
    services = new FakeServices();
    services.file("SCCS/s.main.c", "main", false);
    services.file("SCCS/s.twin.c", "main", false);
    services.file("bin/SCCS/s.run", "run", true);
    journal = new Journal(Database.open(Engine.SQLITE.newDatabase(dir)));
    discs = Files.createDirectory(dir.resolve("discs"));
    start("sim-loader:" + discs);
  }

  @AfterEach
  void stop() {
    services.close();
  }

  /** A new process: only the journal and the files are kept. */
  private void start(String recorder) {
    crashIn = null;
    Feeder feeder = Feeder.parse(recorder);
    Orders orders = new Orders(services.api(), "agent1");
    reports = new Reports(orders, journal, this::publish, InstantSource.fixed(Instant.EPOCH));
    station = new Station(feeder);
    Materials materials = new Materials(services.api(), services.api(), dir.resolve("work"));
    worker = new Worker(orders, journal, materials, reports, feeder, station);
  }

  private CompletableFuture<?> publish(Event event) {
    if (event instanceof BurnEvent burn
        && burn.progress() != null
        && burn.progress().phase() == crashIn) {
      throw new Crash();
    }
    if (brokerIsAway) {
      return CompletableFuture.failedFuture(new IOException("no broker"));
    }
    events.add(event);
    return CompletableFuture.completedFuture(true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"DVD+R", "CD-R"})
  void anOrderBecomesAVerifiedDiscThatRestores(String medium) throws IOException {
    start("sim-loader:" + discs + ",media=" + medium);
    BurnOrder order = services.order();

    worker.round();

    Path disc = discs.resolve("app-7-%.8s-1-1.iso".formatted(order.attempt().job()));
    assertThat(files("")).containsExactlyInAnyOrder(disc, Path.of(disc + ".state"));
    BurnResult.Disc expected =
        new BurnResult.Disc(
            medium, true, disc.toString(), Files.size(disc) / 2048, Sha256.of(disc));
    assertThat(results()).containsExactly(new BurnResult(true, Instant.EPOCH, null, expected));
    assertThat(burnEvents().map(BurnEvent::progress).filter(Objects::nonNull))
        .map(BurnEvent.Progress::phase)
        .containsExactly(Phase.MASTERING, Phase.WRITING, Phase.VERIFYING);
    assertThat(Restore.fromImage(disc, dir.resolve("out")).files()).isEqualTo(3);
    assertThat(dir.resolve("out/bin/SCCS/s.run")).hasContent("run").isExecutable();
    assertThat(dir.resolve("work")).isEmptyDirectory();
  }

  @Test
  void aResultIsRepeatedUntilItIsRecordedAndNoSecondDiscIsBurned() throws IOException {
    services.order();
    brokerIsAway = true;
    worker.round();
    brokerIsAway = false;

    start("sim-loader:" + discs);
    worker.round();
    reports.repeatResults();
    reports.repeatResults();
    services.orders.clear();
    reports.repeatResults();

    assertThat(results()).hasSize(2).allMatch(BurnResult::verified);
    assertThat(journal.unrecorded()).isEmpty();
    assertThat(files(".iso")).hasSize(1);
  }

  @Test
  void anAttemptThatIsOfferedAgainGetsItsOldResult() throws IOException {
    BurnOrder order = services.order();
    worker.round();
    services.orders.clear();
    services.claims.clear();
    reports.repeatResults();

    services.orders.add(order);
    worker.round();
    reports.repeatResults();

    assertThat(results()).hasSize(2).containsOnly(results().getFirst());
    assertThat(files(".iso")).hasSize(1);
  }

  @Test
  void anAttemptThatAnotherAgentWinsIsLeftAlone() throws IOException {
    BurnOrder order = services.order();
    services.beforeClaim = () -> services.claims.put(order.attempt(), "agent2");

    worker.round();

    assertThat(events).isEmpty();
    assertThat(discs).isEmptyDirectory();
  }

  @Test
  void aBadSectorFailsTheAttemptAndLeavesNoIsoFile() throws IOException {
    start("sim-loader:" + discs + ",bad-sector=40");
    services.order();

    worker.round();

    BurnResult result = onlyResult(false);
    assertThat(result.message()).contains("verification failed: sector 40 is unreadable");
    assertThat(files(".failed")).containsExactly(Path.of(result.disc().location()));
    assertThat(files(".iso")).isEmpty();
  }

  @Test
  void withoutABlankNothingIsClaimedAndTheHeartbeatAsksForOne() throws IOException {
    Path disc = Files.write(discs.resolve("disc"), new byte[40 * 2048]);
    start("dev=sim:" + disc);
    services.order();

    worker.round();
    reports.heartbeat(station);

    assertThat(services.claims).isEmpty();
    assertThat(disc).hasBinaryContent(new byte[40 * 2048]);
    AgentHeartbeat heartbeat = (AgentHeartbeat) events.getFirst();
    assertThat(heartbeat.recorder().medium()).isEqualTo("DVD+R with data");
    assertThat(heartbeat.recorder().need()).isEqualTo("load a blank DVD+R or CD-R");
    assertThat(heartbeat.recorder().simulated()).isTrue();

    assertThat(station.look()).isFalse();
    Files.delete(disc);
    assertThat(station.look()).isTrue();
    services.order();
    worker.round();

    assertThat(onlyResult(true).disc().location()).isEqualTo(disc.toString());
    assertThat(services.claims).hasSize(1);
  }

  @Test
  void aDriveThatAnotherProgramHoldsIsWaitedFor() throws IOException {
    String device = "sim:" + discs.resolve("disc");
    start(device);
    services.order();

    try (Drive _ = Drive.open(DeviceName.parse(device))) {
      worker.round();
    }
    assertThat(services.claims).isEmpty();
    assertThat(station.recorder().need()).contains("busy");

    worker.round();
    onlyResult(true);
  }

  @ParameterizedTest
  @CsvSource({
    "claims,UNAVAILABLE",
    "claims,ANSWER_LOST",
    "snapshots,UNAVAILABLE",
    "jobs,UNAVAILABLE",
    "jobs,BODY_CUT_SHORT",
    "objects,ANSWER_LOST",
    "objects,BODY_CUT_SHORT"
  })
  void anOutageIsWaitedOutAndIsNotAFailedAttempt(String route, Fault fault) throws IOException {
    services.order();
    services.faults.put(route, fault);
    assertThatThrownBy(worker::round).isInstanceOf(ProblemException.class);
    assertThat(results()).isEmpty();

    services.faults.clear();
    worker.round();

    onlyResult(true);
    assertThat(files("")).hasSize(2);
  }

  @Test
  void anObjectThatIsWrongFailsTheAttemptBeforeADiscIsTouched() throws IOException {
    services.objects.put(services.members.getLast().sha256(), new byte[3]);
    assertFailsWithoutADisc("bin/SCCS/s.run does not match its SHA-256");
  }

  @Test
  void anObjectThatIsGoneFailsTheAttempt() throws IOException {
    services.objects.remove(services.members.getLast().sha256());
    assertFailsWithoutADisc("cannot fetch bin/SCCS/s.run: no such object");
  }

  @Test
  void anArchiveLargerThanTheBlankIsRefusedBeforeItIsFetched() throws IOException {
    services.members.add(new Snapshot.Member("SCCS/s.big", "0".repeat(64), 5_000_000_000L, false));
    assertFailsWithoutADisc("holds 4700 MB; load a larger blank");
  }

  private void assertFailsWithoutADisc(String message) throws IOException {
    services.order();
    worker.round();
    assertThat(onlyResult(false).message()).contains(message);
    assertThat(onlyResult(false).disc()).isNull();
    assertThat(discs).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"MASTERING,true,.iso", "WRITING,false,.failed", "VERIFYING,true,.iso"})
  void afterACrashTheDiscDecides(Phase phase, boolean verified, String ending) throws IOException {
    crashDuring(phase);
    assertThat(files(".iso")).isEmpty();

    start("sim-loader:" + discs);
    worker.round();

    assertThat(files(ending)).containsExactly(Path.of(onlyResult(verified).disc().location()));
    assertThat(files("")).hasSize(2);
  }

  @Test
  void aDiscThatWasSwappedDuringACrashDoesNotPass() throws IOException {
    Path disc = discs.resolve("disc");
    start("sim:" + disc);
    crashDuring(Phase.VERIFYING);
    Files.write(disc, new byte[(int) Files.size(disc)]);

    start("sim:" + disc);
    worker.round();

    assertThat(onlyResult(false).message()).contains("is not the image");
  }

  @Test
  void aLostJournalCostsNoEarlierDisc() throws IOException {
    services.order();
    worker.round();

    journal = new Journal(Database.open(Engine.SQLITE.newDatabase(dir)));
    start("sim-loader:" + discs);
    worker.round();

    assertThat(files(".iso")).hasSize(2);
  }

  @Test
  void aRecorderSettingThatIsNotUnderstoodIsRefusedByName() {
    assertThatThrownBy(() -> Feeder.parse("sim-loader:discs,media=hd-dvd"))
        .hasMessageContainingAll("weft.agent.recorder", "hd-dvd");
    assertThatThrownBy(() -> Feeder.parse("sim-loader:")).hasMessageContaining("no directory");
  }

  private void crashDuring(Phase phase) {
    services.order();
    crashIn = phase;
    assertThatThrownBy(worker::round).isInstanceOf(Crash.class);
  }

  private Stream<BurnEvent> burnEvents() {
    return events.stream().filter(BurnEvent.class::isInstance).map(BurnEvent.class::cast);
  }

  private List<BurnResult> results() {
    return burnEvents().map(BurnEvent::result).filter(Objects::nonNull).toList();
  }

  private BurnResult onlyResult(boolean verified) {
    assertThat(results()).singleElement().matches(result -> result.verified() == verified);
    return results().getFirst();
  }

  private List<Path> files(String ending) throws IOException {
    try (Stream<Path> files = Files.list(discs)) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }
}
