package weft.archive.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Plan;
import weft.protocol.archive.RemoteStore;
import weft.testing.servers.Engine;

/** The team's part, the plans' numbers, and the retention of remote copies. */
@ParameterizedClass
@EnumSource(Engine.class)
class TeamAndRetentionTest {
  private static final RemoteStore STORE =
      new RemoteStore(UUID.randomUUID().toString(), null, null);

  @Parameter Engine engine;
  private Office office;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
    office.histories.checkIn(Office.APP, "first");
    office.simulate(STORE);
  }

  private ArchiveJob night() {
    ArchiveJob job = office.night().getFirst();
    office.finish(STORE);
    return office.catalogue.require(job.id());
  }

  private List<String> discarded(int daysOn) {
    office.review(Instant.now().plus(Duration.ofDays(daysOn)));
    return office.images.inReachOf("agent1", STORE.id()).stream()
        .filter(copy -> copy.store() != null && copy.discard())
        .map(KeptImage::name)
        .toList();
  }

  private static String remoteOf(ArchiveJob job) {
    return job.volumes().getFirst().name() + "r";
  }

  @Test
  void theTeamGoesWithWholePlansOnlyAndItsChangeIsEnough() {
    office.teamDigest = "1".repeat(64);
    assertThat(night()).extracting(ArchiveJob::team, ArchiveJob::number).containsExactly(true, 1L);
    assertThat(office.night()).isEmpty();

    office.teamDigest = "2".repeat(64);
    assertThat(night()).extracting(ArchiveJob::team, ArchiveJob::number).containsExactly(true, 2L);

    office.histories.checkIn(Office.APP, "second");
    assertThat(office.run().job().team()).isFalse();
    office.finish(STORE);
    office.plan("own", Map.of("projects", List.of("app")));
    assertThat(office.archiver.run(office.plans.require("own"), ArchiveJob.Trigger.OPERATOR))
        .singleElement()
        .matches(job -> !job.team() && job.number() == 1);
  }

  @Test
  void aRemoteCopyGoesOnlyOnceItIsOldUnlockedAndNotBuiltOn() {
    office.plan(Plan.DEFAULT, Map.of("keepDays", 10, "lockDays", 30, "fullEvery", 2));
    ArchiveJob full = night();
    office.histories.checkIn(Office.APP, "second");
    ArchiveJob increment = night();
    assertThat(discarded(100)).isEmpty();

    office.histories.checkIn(Office.APP, "third");
    assertThat(night().kind()).isEqualTo("full");

    assertThat(discarded(5)).isEmpty();
    assertThat(discarded(20)).isEmpty();
    assertThat(discarded(31)).containsExactlyInAnyOrder(remoteOf(full), remoteOf(increment));
  }

  @Test
  void byDefaultNoRemoteCopyIsDeleted() {
    night();
    office.histories.checkIn(Office.APP, "second");
    night();

    assertThat(discarded(10_000)).isEmpty();
  }
}
