package weft.archive.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.archive.plan.Office.APP;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.archive.plan.Office;
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Disc;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Overview.Kind;
import weft.protocol.archive.Overview.Protection;
import weft.protocol.archive.RemoteStore;
import weft.testing.servers.Engine;

/** What makes a project safe, and what ends that. */
@ParameterizedClass
@EnumSource(Engine.class)
class ProtectionTest {
  private static final ProjectName OTHER = new ProjectName("other");
  private static final RemoteStore BUCKET = new RemoteStore("bucket", null, null);

  @Parameter Engine engine;
  private Office office;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
    office.simulate(null);
  }

  @Test
  void anImageBesideTheDataIsNeverSafeAndAMissingOneIsNoCopy() {
    assertThat(protection()).isEqualTo(Protection.NO_COPY);
    String image = office.nextDisc();
    assertThat(protection()).isEqualTo(Protection.THIS_MACHINE);
    assertThat(office.overview(Scope.ALL).needs())
        .singleElement()
        .satisfies(need -> assertThat(need.action()).contains("WEFT_REMOTE"));

    office.images.record("agent2", new KeptImage.Changes(List.of(image), List.of()));
    assertThat(protection()).isEqualTo(Protection.THIS_MACHINE);
    office.images.record("agent1", new KeptImage.Changes(List.of(image), List.of()));
    assertThat(protection()).isEqualTo(Protection.NO_COPY);
    assertThat(kinds()).contains(Kind.MISSING_COPY);

    settle(null);
    assertThat(protection()).isEqualTo(Protection.THIS_MACHINE);
    assertThat(kinds()).containsExactly(Kind.NOT_SAFE);
  }

  @Test
  void aRemoteStoreAloneMakesItSafeAndOneOnTheSameDiskDoesNot() {
    office.nextDisc();
    RemoteStore nearby = new RemoteStore("folder", null, "/copies is on the same disk");
    office.simulate(nearby);
    office.plan("default", Map.of("remote", true));
    office.run();
    settle(nearby);
    assertThat(protection()).isEqualTo(Protection.THIS_MACHINE);
    assertThat(office.overview(Scope.ALL).needs().getFirst().text())
        .contains("/copies is on the same disk");

    office.plan("default", Map.of());
    office.nextDisc();
    office.simulate(BUCKET);
    settle(BUCKET);

    assertThat(protection()).isEqualTo(Protection.SAFE);
    assertThat(kinds()).isEmpty();
  }

  @Test
  void anIncrementNeverRestsOnARemoteCopyThatIsGone() {
    office.simulate(BUCKET);
    office.plan("default", Map.of("fullEvery", 9));
    office.run();
    office.finish(BUCKET);
    office.images.record("agent1", new KeptImage.Changes(List.of(remoteCopy()), List.of()));
    assertThat(protection()).isEqualTo(Protection.THIS_MACHINE);

    office.histories.checkIn(APP, "second");
    assertThat(office.run().job().kind()).isEqualTo("full");
  }

  @Test
  void aRemoteCopyIsReadAgainOnScheduleAndReplacedIfItFails() {
    office.simulate(BUCKET);
    office.run();
    office.finish(BUCKET);
    String copy = remoteCopy();
    assertThat(office.discs.dueIn("bucket")).isEmpty();
    office.review(Instant.now().plus(Duration.ofDays(181)));
    assertThat(office.discs.dueIn("bucket")).map(Disc::name).containsExactly(copy);

    office.read(copy, "agent1", 400, 400);
    assertThat(protection()).isEqualTo(Protection.THIS_MACHINE);
    assertThat(kinds()).contains(Kind.FAILING_DISC);
    settle(BUCKET);

    assertThat(protection()).isEqualTo(Protection.SAFE);
    assertThat(kinds()).noneMatch(Kind::isAlarm);
  }

  @Test
  void nightsWithoutTheRemoteStoreLeaveOneWaitingArchiveAndAnAlarm() {
    office.simulate(new RemoteStore(null, "it is not mounted", null));
    for (int night = 0; night < 5; night++) {
      office.histories.checkIn(APP, "night " + night);
      office.night();
      settle(null);
    }

    assertThat(office.catalogue.pending(Scope.ALL)).hasSize(1);
    assertThat(kinds()).contains(Kind.OVERDUE, Kind.REMOTE_FAULT, Kind.WAITING);
    assertThat(office.discs.page(null, 9)).filteredOn(disc -> disc.retired() == null).hasSize(2);
  }

  @Test
  void aRealDiscIsNotGivenUpForALaterImage() {
    office.plan("default", Map.of("keepDays", 1));
    office.keeper = null;
    String disc = office.nextDisc();
    office.simulate(null);
    office.nextDisc();
    office.review(Instant.now().plus(Duration.ofDays(9)));

    assertThat(office.discs.require(disc).needed()).isTrue();
  }

  @Test
  void theFirstArchiveOnARealDriveIsFullThoughNothingHasChanged() {
    office.plan("default", Map.of("fullEvery", 9));
    office.nextDisc();
    office.heartbeat("agent1", Instant.now(), null);

    assertThat(office.night()).map(ArchiveJob::kind).containsExactly("full");
  }

  @Test
  void damageFoundAfterTheSnapshotCostsOnlyThatFileUntilItIsMended() {
    office.histories.checkIn(OTHER, "first");
    office.night();
    office.histories.damage(APP, "src/a.c");
    IntStream.range(0, 3).forEach(_ -> office.burn("agent1", false));

    office.tendSnapshots();
    office.finish(null);

    assertThat(office.newest().projects())
        .map(ArchiveJob.Member::partial)
        .containsExactly(true, false);
    assertThat(office.overview(Scope.ALL).projects())
        .map(Overview.Safety::protection)
        .containsExactly(Protection.NO_COPY, Protection.THIS_MACHINE);
    assertThat(office.overview(Scope.ALL).needs())
        .anyMatch(need -> need.kind() == Kind.DAMAGE && need.text().contains("src/a.c"));
    assertThat(office.night()).isEmpty();
    office.histories.mend(APP);
    assertThat(office.night()).hasSize(1);
  }

  @Test
  void lowSpaceIsAnAlarm() {
    office.histories.lowSpace = "/data has only 9 MiB free";

    assertThat(office.overview(Scope.ALL).needs())
        .anyMatch(need -> need.kind().isAlarm() && need.text().contains("9 MiB"));
  }

  @Test
  void anArchiveUnderAClockThatWasAheadLeavesLaterDatesAndNightsTrue() {
    office.nextDisc();
    Instant ahead = Instant.now().plus(Duration.ofDays(60));
    office.database.update(
        sql -> {
          sql.execute("update job set created = ?, serial = ?", ahead, ahead);
          sql.execute("update job_clock set last_created = ?", ahead);
          sql.execute("update plan set done_until = ?", ahead);
        });

    office.nextDisc();

    assertThat(office.newest().created()).isBeforeOrEqualTo(Instant.now());
    assertThat(office.newest().member(APP).orElseThrow().changeset()).isEqualTo(3);
    assertThat(protection()).isEqualTo(Protection.THIS_MACHINE);
    assertThat(kinds()).contains(Kind.CLOCK);
    assertThat(office.nightsUntil(Instant.now(), Instant.now().plus(Duration.ofDays(1))))
        .isEqualTo(1);
  }

  private void settle(RemoteStore store) {
    office.review(Instant.now());
    office.finish(store);
    office.review(Instant.now());
    assertThat(office.orders.open()).allMatch(id -> store == null && id.copy() == AttemptId.REMOTE);
  }

  private String remoteCopy() {
    return office.discs.page(null, 9).stream()
        .filter(Disc::inRemoteStore)
        .findFirst()
        .orElseThrow()
        .name();
  }

  private Protection protection() {
    return office.overview(Scope.ALL).projects().getFirst().protection();
  }

  private List<Kind> kinds() {
    return office.overview(Scope.ALL).needs().stream().map(Overview.Need::kind).toList();
  }
}
