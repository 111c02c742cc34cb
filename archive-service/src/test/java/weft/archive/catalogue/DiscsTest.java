package weft.archive.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.archive.plan.Office;
import weft.model.ProjectPath;
import weft.protocol.Scope;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Disc.Condition;
import weft.protocol.archive.FileOnDisc;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class DiscsTest {
  private static final String DRIVE = "model at /dev/sg0";
  private final Instant nextYear = Instant.now().plus(Duration.ofDays(365));

  @Parameter Engine engine;
  private Office office;
  private Discs discs;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
    discs = office.discs;
  }

  @Test
  void aDiscThatARetainedManifestNamesIsNeverRetired() {
    office.plan("default", Map.of("fullEvery", 2, "keepDays", 30));
    List<String> names = Stream.generate(office::nextDisc).limit(4).toList();

    assertThatThrownBy(() -> retire(names.getFirst(), Instant.now()))
        .hasMessageContaining("a retained archive needs");
    office.review(nextYear);
    assertThat(names)
        .map(name -> discs.require(name).needed())
        .containsExactly(false, false, true, true);
    assertThatThrownBy(() -> retire(names.get(2), nextYear))
        .hasMessageContaining("a retained archive needs");
    assertThat(retire(names.getFirst(), nextYear).retired()).isNotNull();
  }

  @Test
  void aTagsDiscOutlivesTheRetention() {
    office.plan("default", Map.of("keepDays", 1, "tags", "*"));
    office.histories.tag("v1", Instant.now());
    office.night();
    String nightly = office.burn("agent1", true);
    String permanent = office.burn("agent1", true);
    office.nextDisc();
    office.review(nextYear);

    assertThat(discs.require(nightly).needed()).isFalse();
    assertThat(discs.require(permanent).needed()).isTrue();
  }

  @Test
  void aDiscIsDueOnceItsLastReadingIsOld() {
    String disc = office.nextDisc();
    office.review(Instant.now().plus(Duration.ofDays(179)));
    assertThat(discs.dueFor("agent1", DRIVE)).isEmpty();
    office.review(nextYear);
    assertThat(discs.dueFor("agent1", DRIVE)).map(Disc::name).containsExactly(disc);
    office.read(disc, "agent1", 0, 0);
    assertThat(discs.dueFor("agent1", DRIVE)).isEmpty();
  }

  @Test
  void oneDrivesWrongBytesAreHeldAgainstTheDriveAndNotTheDisc() {
    office.plan("default", Map.of("keepDays", 1));
    String disc = office.nextDisc();
    office.nextDisc();
    office.read(disc, "agent1", 400, 400);
    office.read(disc, "agent1", 400, 400);

    assertThat(discs.require(disc).condition()).isEqualTo(Condition.SUSPECT);
    assertThatThrownBy(() -> retire(disc, nextYear)).hasMessageContaining("only one drive");
    assertThat(discs.dueFor("agent1", DRIVE)).isEmpty();
    assertThat(discs.dueFor("agent2", DRIVE)).map(Disc::name).containsExactly(disc);
    office.read(disc, "agent2", 0, 0);
    assertThat(discs.require(disc).condition()).isEqualTo(Condition.GOOD);
    assertThat(discs.misreadings()).containsExactly(new Discs.Misreading("agent1", DRIVE, disc));
  }

  @Test
  void aWornDiscGetsOneFreshFullCopyAndIsThenFreeToRetire() {
    office.plan("default", Map.of("fullEvery", 9));
    String full = office.nextDisc();
    office.nextDisc();
    office.read(full, "agent1", 9, 0);
    office.read(full, "agent2", 9, 0);
    office.review(Instant.now());
    office.review(Instant.now());

    assertThat(discs.require(full).condition()).isEqualTo(Condition.WORN);
    assertThat(office.catalogue.pending(Scope.ALL))
        .extracting(ArchiveJob::trigger, ArchiveJob::kind)
        .containsExactly(tuple(ArchiveJob.Trigger.RENEWAL, "full"));
    assertThatThrownBy(() -> retire(full, Instant.now()))
        .hasMessageContaining("a retained archive needs");
    office.burn("agent1", true);
    office.review(Instant.now());
    assertThat(office.catalogue.pending(Scope.ALL)).isEmpty();
    assertThat(retire(full, Instant.now()).retired()).isNotNull();
  }

  @Test
  void aCancelledFreshCopyIsNotAskedForAgainAndTheNextArchiveIsFull() {
    office.plan("default", Map.of("fullEvery", 9));
    discs.markLost(office.nextDisc());
    office.review(Instant.now());
    office.jobs.cancel(office.newest().id());
    office.review(Instant.now());

    assertThat(office.catalogue.pending(Scope.ALL)).isEmpty();
    assertThat(office.night()).map(ArchiveJob::kind).containsExactly("full");
  }

  @Test
  void aFileIsFoundOnTheDiscThatEachManifestNames() throws IOException {
    office.plan("default", Map.of("fullEvery", 9));
    String first = office.nextDisc();
    office.nextDisc();
    ProjectPath path = new ProjectPath(discs.require(first).images().getFirst().volume());
    Manifests manifests = new Manifests(office.database);

    List<FileOnDisc> found = manifests.find(Office.APP, path, _ -> false, null, 9);
    assertThat(found)
        .extracting(FileOnDisc::changeset, file -> file.discs().getFirst().name())
        .containsExactly(tuple(3L, first), tuple(2L, first));
    assertThat(manifests.find(Office.APP, path, _ -> false, found.getFirst().archive(), 9))
        .containsExactly(found.getLast());
  }

  private Disc retire(String disc, Instant now) {
    return discs.retire(disc, office.plans.byName(), now);
  }
}
