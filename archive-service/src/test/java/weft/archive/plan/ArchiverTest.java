package weft.archive.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.archive.plan.Office.APP;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.files.Parallel;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Scope;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.Plan;
import weft.protocol.history.Snapshot;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class ArchiverTest {
  private static final ProjectName OTHER = new ProjectName("other");

  @Parameter Engine engine;
  private Office office;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
  }

  @Test
  void aNightsProjectsShareAnArchiveOfThoseThatChanged() {
    office.histories.checkIn(OTHER, "first");
    assertThat(projectsOf(office.night())).containsExactly(List.of(APP, OTHER));
    office.burn("agent1", true);
    office.histories.checkIn(OTHER, "second");

    assertThat(projectsOf(office.night())).containsExactly(List.of(OTHER));
    assertThat(office.night()).isEmpty();
    assertThat(announced()).containsExactlyInAnyOrder("app", "other", "other");
  }

  @Test
  void nightsWithoutABlankLeaveOneArchiveOfEverything() {
    office.night();
    office.histories.checkIn(OTHER, "first");
    office.night();
    office.histories.checkIn(APP, "second");
    office.night();

    assertThat(projectsOf(office.catalogue.pending(Scope.ALL)))
        .containsExactly(List.of(APP, OTHER));
    assertThat(office.newest().member(APP).orElseThrow().changeset()).isEqualTo(2);
  }

  @Test
  void aSetThatIsPartlyBurnedIsNotSuperseded() {
    office.night();
    office.layOut(office.orders.offers("agent1").getFirst(), "1", "2");
    office.burn("agent1", true);
    office.histories.checkIn(APP, "second");
    office.night();

    assertThat(office.catalogue.pending(Scope.ALL)).hasSize(2);
  }

  @Test
  void aProjectThatAPlanNamesLeavesTheDefaultOne() {
    office.histories.checkIn(OTHER, "first");
    office.plan("own", Map.of("projects", List.of("app")));

    assertThat(projectsOf(office.night())).containsExactly(List.of(OTHER));
    assertThat(office.run().job().plan()).isEqualTo("own");
  }

  @Test
  void incrementsRestOnTheLastVerifiedArchiveUntilAFullOneIsDue() {
    office.plan("default", Map.of("fullEvery", 3));
    office.nextDisc();
    UUID first = office.newest().id();
    office.histories.checkIn(APP, "never burned");
    office.run();
    office.histories.checkIn(APP, "more");
    office.run();
    assertThat(office.orders.offers("agent1").getFirst().projects().getFirst().base())
        .isEqualTo(first);
    office.burn("agent1", true);
    office.nextDisc();
    office.nextDisc();
    office.plan("default", Map.of("fullEvery", 3, "remote", true));
    office.nextDisc();

    assertThat(
            office.catalogue.page(Scope.ALL, null, 9).reversed().stream()
                .filter(job -> job.state() != State.SUPERSEDED))
        .map(ArchiveJob::kind)
        .containsExactly("full", "incremental", "incremental", "full", "full");
  }

  @Test
  void eachNewTagThatMatchesGetsOnePermanentArchive() {
    office.histories.tag("v0", Instant.EPOCH);
    office.plan("default", Map.of("tags", "v*", "fullEvery", 9));
    office.histories.tag("v1.0", Instant.now());
    office.histories.tag("trial", Instant.now());

    assertThat(office.night())
        .map(ArchiveJob::kind)
        .containsExactly("full", "permanent, for tag v1.0");
    office.histories.checkIn(APP, "second");
    assertThat(office.night()).hasSize(1);
    assertThat(office.catalogue.pending(Scope.ALL))
        .map(ArchiveJob::tag)
        .containsExactly("v1.0", null);
    assertThatThrownBy(() -> office.archiver.run(APP, null, new RefName("v2"), false))
        .hasMessage("app has no tag v2");
  }

  @Test
  void anUnchangedProjectGetsASecondDiscOnlyOnRequest() {
    office.nextDisc();

    assertThat(office.run().started()).isFalse();
    assertThat(office.archiver.run(APP, null, null, true).started()).isTrue();
    assertThat(office.archiver.run(APP, null, null, true).started()).isFalse();
  }

  @Test
  void runsAtTheSameMomentMakeOneJob() throws IOException {
    Parallel.forEach(List.of(1, 2, 3, 4), 4, _ -> office.run());

    assertThat(announced()).containsExactly("app");
  }

  @Test
  void onlyAnOperatorReopensAFailedJob() {
    office.night();
    IntStream.range(0, 3).forEach(_ -> office.burn("agent1", false));

    assertThat(office.night()).isEmpty();
    assertThat(office.newest().state()).isEqualTo(State.FAILED);
    assertThat(office.run().job().state()).isEqualTo(State.QUEUED);
  }

  @Test
  void aSnapshotIsKeptWhileItsJobIsPending() {
    office.run();
    office.histories.checkIn(APP, "second");
    office.run();
    UUID orphan = office.histories.makeSnapshot(UUID.randomUUID(), APP).id();

    office.archiver.tendSnapshots(Instant.now());
    assertThat(office.histories.snapshots())
        .extracting(Snapshot::id)
        .containsExactlyInAnyOrder(
            office.orders.offers("agent1").getFirst().projects().getFirst().snapshot(), orphan);

    office.burn("agent1", true);
    office.archiver.tendSnapshots(Instant.now().plus(Duration.ofHours(2)));
    assertThat(office.histories.snapshots()).isEmpty();
  }

  @Test
  void nightsThatWereMissedMakeOneRunAndAFailedRunStaysDue() {
    office.plans.save(office.plan("default", Map.of("schedule", "off")), Instant.EPOCH);
    office.plans.save(Plan.usual("default"), Instant.parse("2027-01-01T12:00:00Z"));
    List<Plan> runs = new ArrayList<>();
    Consumer<String> tick =
        time ->
            office.plans.runDue(
                Instant.parse(time),
                plan -> {
                  runs.add(plan);
                  if (runs.size() == 1) {
                    throw new IllegalStateException("history-service is down");
                  }
                });

    tick.accept("2027-01-02T01:59:59Z");
    assertThat(runs).isEmpty();
    assertThatThrownBy(() -> tick.accept("2027-01-05T09:00:00Z")).hasMessageContaining("down");
    tick.accept("2027-01-05T09:00:02Z");
    tick.accept("2027-01-05T09:00:04Z");
    assertThat(runs).hasSize(2);
    assertThat(office.plans.runsSince(LocalDate.EPOCH))
        .containsExactly(LocalDate.parse("2027-01-05"));
  }

  @Test
  void aPlanThatCannotBeCarriedOutIsRefusedByName() {
    assertThatThrownBy(() -> office.plan("a", Map.of("schedule", "nightly")))
        .hasMessageContaining("'nightly' is not a schedule");
    assertThatThrownBy(() -> office.plan("a", Map.of("timezone", "Berlin")))
        .hasMessageContaining("'Berlin' is not a time zone");
    assertThatThrownBy(() -> office.plan("a", Map.of("medium", "bd-re", "append", true)))
        .hasMessageContaining("BD-RE has no sessions");
    assertThatThrownBy(() -> office.plans.remove("default"))
        .hasMessageContaining("cannot be removed");
    assertThat(office.plan("a", Map.of("timezone", "europe/berlin", "medium", "dvd+r-dl")).medium())
        .isEqualTo("DVD+R DL");
  }

  private static List<List<ProjectName>> projectsOf(List<ArchiveJob> jobs) {
    return jobs.stream()
        .map(job -> job.projects().stream().map(ArchiveJob.Member::name).toList())
        .toList();
  }

  private List<String> announced() {
    return office.database.read(
        sql ->
            sql.select("select event_key from outbox where topic = 'weft.archive'")
                .mapTo(String.class)
                .list());
  }

  @Test
  void ofSeveralReplicasOneCarriesOutTheSchedule() throws IOException {
    Instant tomorrow = Instant.now().plus(Duration.ofDays(1));
    AtomicInteger runs = new AtomicInteger();

    office.plans.runDue(tomorrow, _ -> office.plans.runDue(tomorrow, _ -> runs.addAndGet(100)));
    Parallel.forEach(
        List.of(1, 2, 3, 4),
        4,
        _ -> office.plans.runDue(tomorrow.plus(Duration.ofDays(1)), _ -> runs.incrementAndGet()));

    assertThat(runs).hasValue(1);
  }
}
