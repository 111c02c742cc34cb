package weft.archive.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.archive.plan.Office.APP;

import java.nio.file.Path;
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
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Overview;
import weft.testing.servers.Engine;

/** Which of a simulated loader's images go. */
@ParameterizedClass
@EnumSource(Engine.class)
class KeptImagesTest {
  @Parameter Engine engine;
  private Office office;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
    office.simulate(null);
  }

  @Test
  void twoImagesStayThoughEachNightLeavesAnotherProjectIdle() {
    for (int night = 0; night < 12; night++) {
      office.histories.checkIn(APP, "night " + night);
      office.histories.checkIn(new ProjectName("idle" + night), "once");
      night();
      assertThat(kept()).hasSize(Math.min(2, night + 1));
    }

    assertThat(office.overview(Scope.ALL).projects())
        .allMatch(project -> project.protection() == Overview.Protection.THIS_MACHINE);
    int manifests =
        office.database.read(
            sql ->
                sql.select(
                        "select count(distinct coalesce(p.job, m.manifest)) from manifest_piece m left join job_project p on p.manifest = m.manifest")
                    .mapTo(Integer.class)
                    .one());
    assertThat(manifests).isEqualTo(2);
  }

  @Test
  void aRetiredImageIsListedForDeletionUntilItIsGone() {
    String first = nextImage();
    nextImage();
    nextImage();
    assertThat(office.images.inReachOf("agent1", ""))
        .filteredOn(KeptImage::discard)
        .map(KeptImage::name)
        .containsExactly(first);

    office.images.record("agent1", new KeptImage.Changes(List.of(first), List.of()));

    assertThat(office.images.inReachOf("agent1", "")).hasSize(2).noneMatch(KeptImage::discard);
    assertThat(office.overview(Scope.ALL).needs()).noneMatch(need -> need.kind().isAlarm());
  }

  @Test
  void theImagesThatAnIncrementRestsOnStay() {
    office.plan("default", Map.of("fullEvery", 4));
    List<String> images = Stream.generate(this::nextImage).limit(5).toList();
    assertThat(kept()).containsExactlyInAnyOrderElementsOf(images);

    String sixth = nextImage();

    assertThat(kept()).containsExactlyInAnyOrder(images.getLast(), sixth);
  }

  @Test
  void anImageWithChangesetsThatTheServerHasLostStays() {
    String only = nextImage();
    office.histories.loseLastCheckin(APP);
    office.histories.checkIn(APP, "after the restore");

    Stream.generate(this::nextImage).limit(4).forEach(_ -> assertThat(kept()).contains(only));
    assertThat(kept()).hasSize(3);
  }

  @Test
  void theLastImagesWithAFileThatIsDamagedSinceStay() {
    String whole = nextImage();
    office.histories.damage(APP, "a.c");

    Stream.generate(this::nextImage).limit(4).forEach(_ -> assertThat(kept()).contains(whole));
    assertThat(kept()).hasSize(3);
  }

  private String nextImage() {
    String image = office.nextDisc();
    office.review(Instant.now());
    return image;
  }

  private void night() {
    office.night();
    office.finish(null);
    office.review(Instant.now());
  }

  private List<String> kept() {
    return office.images.inReachOf("agent1", "").stream()
        .filter(image -> !image.discard())
        .map(KeptImage::name)
        .toList();
  }
}
