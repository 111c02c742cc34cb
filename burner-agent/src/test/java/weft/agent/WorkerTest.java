package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.agent.FakeServices.Fault;
import weft.files.Sha256;
import weft.protocol.ProblemException;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Image;
import weft.protocol.archive.KeptImage;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.BurnEvent.Phase;
import weft.scsi.DeviceName;
import weft.scsi.Drive;
import weft.service.database.Database;
import weft.testing.servers.Engine;

class WorkerTest {
  @TempDir Path dir;
  private Bench bench;
  private FakeServices services;
  private Path discs;

  @BeforeEach
  void setUp() throws IOException {
    bench = new Bench(dir);
    services = bench.services;
    discs = bench.discs;
  }

  @AfterEach
  void stop() {
    bench.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"DVD+R", "CD-R"})
  void anOrderBecomesAVerifiedDiscThatRestores(String medium) throws IOException {
    bench.startLoader(",media=" + medium);
    BurnOrder order = services.order();

    bench.worker.round();

    Path disc = discs.resolve("2027-01-01-%.8s-1a.iso".formatted(order.attempt().job()));
    assertThat(bench.files("")).containsExactlyInAnyOrder(disc, Path.of(disc + ".state"));
    BurnResult.Written written = bench.onlyResult(true).written();
    assertThat(written)
        .extracting(
            BurnResult.Written::medium,
            BurnResult.Written::location,
            BurnResult.Written::appendable)
        .containsExactly(medium, disc.toString(), false);
    assertThat(written.image())
        .returns(Files.size(disc) / 2048, Image::sectors)
        .returns(Sha256.of(disc), Image::sha256);
    assertThat(bench.burnEvents().map(BurnEvent::progress).filter(Objects::nonNull))
        .map(BurnEvent.Progress::phase)
        .containsExactly(Phase.MASTERING, Phase.WRITING, Phase.WRITING, Phase.VERIFYING);
    Bench.restore(disc, dir.resolve("out"));
    assertThat(dir.resolve("out/bin/SCCS/s.run")).hasContent("run").isExecutable();
    assertThat(dir.resolve("work")).isEmptyDirectory();
  }

  @Test
  void aResultIsRepeatedUntilItIsRecordedAndNoSecondDiscIsBurned() throws IOException {
    services.order();
    services.faults.put("results", Fault.ANSWER_LOST);
    assertThatThrownBy(bench.worker::round).isInstanceOf(ProblemException.class);
    services.faults.clear();
    bench.startLoader("");

    bench.worker.round();
    bench.reports.sendResults();
    bench.reports.sendResults();

    assertThat(services.results).hasSize(2).allMatch(BurnResult::verified);
    assertThat(bench.journal.unrecorded()).isEmpty();
    assertThat(bench.files(".iso")).hasSize(1);
  }

  @Test
  void anAttemptThatIsOfferedAgainGetsItsOldResult() throws IOException {
    BurnOrder order = services.order();
    bench.worker.round();
    services.orders.clear();
    services.claims.clear();

    services.orders.add(order);
    bench.worker.round();
    bench.reports.sendResults();

    assertThat(services.results).hasSize(2).containsOnly(bench.results().getFirst());
    assertThat(bench.files(".iso")).hasSize(1);
  }

  @Test
  void anAttemptThatAnotherAgentWinsIsLeftAlone() throws IOException {
    BurnOrder order = services.order();
    services.beforeClaim = () -> services.claims.put(order.attempt(), "agent2");

    bench.worker.round();

    assertThat(bench.events).isEmpty();
    assertThat(discs).isEmptyDirectory();
  }

  @Test
  void aBadSectorFailsTheAttemptAndLeavesNoIsoFile() throws IOException {
    bench.startLoader(",bad-sector=40");
    services.order();

    bench.worker.round();

    BurnResult result = bench.onlyResult(false);
    assertThat(result.message()).contains("verification failed: sector 40 is unreadable");
    assertThat(bench.files(".failed")).containsExactly(Path.of(result.written().location()));
    assertThat(bench.files(".iso")).isEmpty();
  }

  @Test
  void withoutABlankNothingIsClaimedAndTheHeartbeatAsksForOne() throws IOException {
    Path disc = Files.write(discs.resolve("disc"), new byte[40 * 2048]);
    bench.start("dev=sim:" + disc);
    services.order();

    bench.worker.round();
    bench.reports.heartbeat(bench.recorderState, Optional.empty(), 2);

    assertThat(services.claims).isEmpty();
    assertThat(disc).hasBinaryContent(new byte[40 * 2048]);
    AgentHeartbeat heartbeat = (AgentHeartbeat) bench.events.getFirst();
    assertThat(heartbeat.recorder().medium()).isEqualTo("DVD+R with data");
    assertThat(heartbeat.recorder().need()).isEqualTo("load a blank disc");
    assertThat(heartbeat.recorder().simulated()).isTrue();

    assertThat(bench.recorderState.look()).isFalse();
    Files.delete(disc);
    assertThat(bench.recorderState.look()).isTrue();
    services.order();
    bench.worker.round();

    assertThat(bench.onlyResult(true).written().location()).isEqualTo(disc.toString());
    assertThat(services.claims).hasSize(1);
  }

  @Test
  void aDriveThatAnotherProgramHoldsIsWaitedFor() throws IOException {
    String device = "sim:" + discs.resolve("disc");
    bench.start(device);
    services.order();

    try (Drive _ = Drive.open(DeviceName.parse(device))) {
      bench.worker.round();
    }
    assertThat(services.claims).isEmpty();
    assertThat(bench.recorderState.recorder().need()).contains("busy");

    bench.worker.round();
    bench.onlyResult(true);
  }

  @ParameterizedTest
  @CsvSource({
    "claims,UNAVAILABLE",
    "claims,ANSWER_LOST",
    "snapshot,UNAVAILABLE",
    "jobs,UNAVAILABLE",
    "changelog,BODY_CUT_SHORT",
    "contents,ANSWER_LOST",
    "contents,BODY_CUT_SHORT"
  })
  void anOutageIsWaitedOutAndIsNotAFailedAttempt(String route, Fault fault) throws IOException {
    services.order();
    services.faults.put(route, fault);
    assertThatThrownBy(bench.worker::round).isInstanceOf(ProblemException.class);
    assertThat(bench.results()).isEmpty();

    services.faults.clear();
    bench.worker.round();

    bench.onlyResult(true);
    assertThat(bench.files("")).hasSize(2);
  }

  @Test
  void anObjectThatIsWrongFailsTheAttemptBeforeADiscIsTouched() throws IOException {
    services.objects.put(services.members.getLast().sha256(), new byte[3]);
    assertFailsWithoutADisc("bin/SCCS/s.run does not match its SHA-256");
  }

  @Test
  void anObjectThatIsGoneFailsTheAttempt() throws IOException {
    services.objects.remove(services.members.getLast().sha256());
    assertFailsWithoutADisc("cannot fetch files of app: bin/SCCS/s.run: no such object");
  }

  @Test
  void aBlankTooSmallForAnyVolumeFailsTheAttempt() throws IOException {
    bench.startLoader(",capacity=320");
    assertFailsWithoutADisc("load a larger blank");
  }

  @Test
  void anOrderWaitsForItsPlansMedium() throws IOException {
    services.order(FakeServices.plan("BD-R", false), 1, List.of());
    bench.worker.round();

    assertThat(services.claims).isEmpty();
    assertThat(bench.recorderState.recorder().need()).isEqualTo("load a blank BD-R");
    bench.startLoader(",media=bd-r");
    bench.worker.round();
    assertThat(bench.onlyResult(true).written().medium()).isEqualTo("BD-R");
    assertThat(bench.recorderState.recorder().need()).isNull();
  }

  private void assertFailsWithoutADisc(String message) throws IOException {
    services.order();
    bench.worker.round();
    assertThat(bench.onlyResult(false).message()).contains(message);
    assertThat(bench.onlyResult(false).written()).isNull();
    assertThat(discs).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"MASTERING,true,.iso", "WRITING,false,.failed", "VERIFYING,true,.iso"})
  void afterACrashTheDiscDecides(Phase phase, boolean verified, String ending) throws IOException {
    services.order();
    bench.crashDuring(phase);
    assertThat(bench.files(".iso")).isEmpty();

    bench.startLoader("");
    bench.worker.round();

    assertThat(bench.files(ending))
        .containsExactly(Path.of(bench.onlyResult(verified).written().location()));
    assertThat(bench.files("")).hasSize(2);
  }

  @Test
  void aDiscThatWasSwappedDuringACrashDoesNotPass() throws IOException {
    Path disc = discs.resolve("disc");
    bench.start("sim:" + disc);
    services.order();
    bench.crashDuring(Phase.VERIFYING);
    Files.write(disc, new byte[(int) Files.size(disc)]);

    bench.start("sim:" + disc);
    bench.worker.round();

    assertThat(bench.onlyResult(false).message()).contains("is not the image");
  }

  @Test
  void aDiscIsFinishedInTheRecorderThatWasSetWhenItWasWritten() throws IOException {
    services.order();
    bench.crashDuring(Phase.VERIFYING);

    bench.start("sim-loader:" + dir.resolve("elsewhere"));
    bench.worker.round();

    assertThat(bench.files(".iso"))
        .containsExactly(Path.of(bench.onlyResult(true).written().location()));
    assertThat(bench.files(".burning")).isEmpty();
  }

  @Test
  void anArchiveWaitsRatherThanTakeTheRoomThatCheckinsNeed() throws IOException {
    bench.spareBytes = 1 << 20;
    services.order();

    bench.worker.round();
    bench.reports.heartbeat(bench.recorderState, Optional.empty(), 2);

    assertThat(services.claims).isEmpty();
    assertThat(services.status.lowSpace()).contains("MiB more");
    bench.spareBytes = 1 << 30;
    bench.worker.round();
    bench.onlyResult(true);
    assertThat(bench.recorderState.lowSpace()).isNull();
  }

  @Test
  void whatAnAttemptLeftIsDeletedOnceItsArchiveIsGone() throws IOException {
    services.order();
    bench.crashDuring(Phase.WRITING);
    assertThat(dir.resolve("work")).isNotEmptyDirectory();
    services.orders.clear();

    bench.worker.round();

    assertThat(dir.resolve("work")).isEmptyDirectory();
  }

  @Test
  void retiredImagesAndOldFailuresAreDeletedAndMissingOnesReported() throws IOException {
    for (String name :
        List.of(
            "old.iso",
            "old.iso.state",
            "back.iso",
            "2027-01-01-1a.failed",
            "2027-01-02-1a.failed",
            "2027-01-03-1a.failed",
            "notes.failed")) {
      Files.createFile(discs.resolve(name));
    }
    services.images.addAll(
        List.of(
            new KeptImage("old", discs + "/old.iso", null, false, true),
            new KeptImage("gone", discs + "/gone.iso", null, false, false),
            new KeptImage("back", discs + "/back.iso", null, true, false)));

    bench.inventory.checkImages();

    assertThat(services.changes)
        .isEqualTo(new KeptImage.Changes(List.of("old", "gone"), List.of("back")));
    assertThat(bench.files(""))
        .map(file -> file.getFileName().toString())
        .containsExactlyInAnyOrder(
            "back.iso", "2027-01-02-1a.failed", "2027-01-03-1a.failed", "notes.failed");
  }

  @Test
  void aStackThatWasCopiedFindsItsOwnImagesAndDeletesNoneOfTheOriginals() throws IOException {
    Path original = Files.createFile(dir.resolve("old.iso"));
    Files.createFile(discs.resolve("old.iso"));
    Files.createFile(discs.resolve("new.iso"));
    services.images.addAll(
        List.of(
            new KeptImage("old", original.toString(), null, false, true),
            new KeptImage("new", "/former/new.iso", null, false, false)));

    bench.inventory.checkImages();
    bench.inventory.checkImages();

    assertThat(services.changes.missing()).containsExactly("old");
    assertThat(original).exists();
    assertThat(bench.files("")).containsExactly(discs.resolve("new.iso"));
  }

  @Test
  void aLostJournalCostsNoEarlierDisc() throws IOException {
    services.order();
    bench.worker.round();

    bench.journal = new Journal(Database.open(Engine.SQLITE.newDatabase(dir)));
    bench.startLoader("");
    bench.worker.round();

    assertThat(bench.files(".iso")).hasSize(2);
  }

  @Test
  void aRecorderSettingThatIsNotUnderstoodIsRefusedByName() {
    assertThatThrownBy(() -> DiscLoader.parse("sim-loader:discs,media=hd-dvd"))
        .hasMessageContainingAll("weft.agent.recorder", "hd-dvd");
    assertThatThrownBy(() -> DiscLoader.parse("sim-loader:")).hasMessageContaining("no directory");
  }
}
