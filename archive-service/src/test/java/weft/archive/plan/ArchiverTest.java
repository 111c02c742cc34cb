package weft.archive.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.archive.FakeHistories;
import weft.archive.catalogue.Burns;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Jobs;
import weft.archive.changelog.Changelog;
import weft.archive.changelog.ChangelogStore;
import weft.files.Parallel;
import weft.protocol.ProjectName;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.ArchiveJob.Trigger;
import weft.protocol.history.Snapshot;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class ArchiverTest {
  private static final ProjectName APP = new ProjectName("app");

  @Parameter Engine engine;
  private final FakeHistories histories = new FakeHistories();
  private Database database;
  private Catalogue catalogue;
  private Archiver archiver;

  @BeforeEach
  void open(@TempDir Path scratch) {
    database = Database.open(engine.newDatabase(scratch));
    catalogue = new Catalogue(database);
    archiver =
        new Archiver(
            histories,
            new Changelog(new ChangelogStore(database), histories),
            catalogue,
            new Jobs(database));
    histories.checkIn(APP, "first");
  }

  @Test
  void theScheduleArchivesOnlyWhatHasChanged() {
    ProjectName other = new ProjectName("other");
    archiver.runAll();
    Burns.burn(database, true);
    histories.checkIn(other, "first");

    archiver.runAll();
    archiver.runAll();

    assertThat(announced()).containsExactlyInAnyOrder("app", "other");
  }

  @Test
  void anUnchangedProjectGetsASecondDiscOnlyOnRequest() {
    archiver.runAll();
    Burns.burn(database, true);

    assertThat(archiver.run(APP, Trigger.OPERATOR, false).started()).isFalse();
    assertThat(archiver.run(APP, Trigger.OPERATOR, true).started()).isTrue();
    assertThat(archiver.run(APP, Trigger.OPERATOR, true).started()).isFalse();
  }

  @Test
  void runsAtTheSameMomentMakeOneJob() throws IOException {
    Parallel.forEach(List.of(1, 2, 3, 4), 4, _ -> archiver.run(APP, Trigger.OPERATOR, false));

    assertThat(announced()).containsExactly("app");
  }

  @Test
  void onlyAnOperatorReopensAFailedJob() {
    archiver.runAll();
    IntStream.range(0, 3).forEach(_ -> Burns.burn(database, false));

    assertThat(archiver.run(APP, Trigger.SCHEDULE, false).job().state()).isEqualTo(State.FAILED);
    assertThat(archiver.run(APP, Trigger.OPERATOR, false).job().state()).isEqualTo(State.QUEUED);
  }

  @Test
  void aSnapshotIsKeptUntilItsJobIsVerifiedOrSuperseded() {
    UUID first = archiver.run(APP, Trigger.SCHEDULE, false).job().id();
    histories.checkIn(APP, "second");
    UUID second = archiver.run(APP, Trigger.SCHEDULE, false).job().id();
    UUID orphan = histories.makeSnapshot(UUID.randomUUID(), APP).id();

    archiver.releaseSnapshots(Instant.now());
    assertThat(catalogue.job(first).orElseThrow().state()).isEqualTo(State.SUPERSEDED);
    assertThat(histories.snapshots())
        .extracting(Snapshot.Summary::id)
        .containsExactlyInAnyOrder(second, orphan);

    Burns.burn(database, true);
    archiver.releaseSnapshots(Instant.now().plus(Duration.ofHours(2)));
    assertThat(histories.snapshots()).isEmpty();
  }

  @Test
  void nightsThatWereMissedMakeOneRunAndAFailedRunStaysDue() {
    List<String> runs = new ArrayList<>();
    Nightly nightly =
        new Nightly(
            database,
            new Schedule("0 2 * * *", ZoneOffset.UTC),
            () -> {
              runs.add("run");
              if (runs.size() == 1) {
                throw new IllegalStateException("history-service is down");
              }
            });
    nightly.tick(Instant.parse("2027-01-01T12:00:00Z"));
    nightly.tick(Instant.parse("2027-01-02T01:59:59Z"));
    assertThat(runs).isEmpty();

    assertThatThrownBy(() -> nightly.tick(Instant.parse("2027-01-05T09:00:00Z")))
        .hasMessageContaining("down");
    nightly.tick(Instant.parse("2027-01-05T09:00:02Z"));
    nightly.tick(Instant.parse("2027-01-05T09:00:04Z"));
    assertThat(runs).hasSize(2);
  }

  private List<String> announced() {
    return database.read(
        sql ->
            sql.select("select event_key from outbox where topic = 'weft.archive'")
                .mapTo(String.class)
                .list());
  }
}
