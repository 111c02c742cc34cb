package weft.archive.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.archive.plan.Office.APP;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.archive.plan.Office;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Scope;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Overview.Kind;
import weft.testing.servers.Engine;

/** What a reader of one project is told. */
@ParameterizedClass
@EnumSource(Engine.class)
class ScopeTest {
  private static final ProjectName MINE = new ProjectName("mine");
  private static final Scope OWN = new Scope(List.of(MINE));

  @Parameter Engine engine;
  private Office office;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
    office.histories.checkIn(MINE, "first");
    office.heartbeat("agent1", Instant.now(), null);
  }

  @Test
  void anotherProjectsDamagedDiscAndFailedArchiveChangeNothing() {
    Overview before = office.overview(OWN);

    String disc = office.nextDisc();
    office.discs.shelve(disc, "the safe");
    office.read(disc, "agent2", 9, 0);
    office.histories.damage(APP, "secret.c");
    office.review(Instant.now());
    IntStream.range(0, 3).forEach(_ -> office.burn("agent1", false));
    office.heartbeat("agent1", Instant.now(), "load " + disc);

    assertThat(office.overview(Scope.ALL).needs())
        .map(Overview.Need::kind)
        .contains(Kind.FAILED, Kind.FAILING_DISC, Kind.DAMAGE);
    assertThat(office.overview(OWN)).isEqualTo(before);
    assertThat(office.catalogue.page(OWN, null, 9)).isEmpty();
    assertThat(office.overview(new Scope(List.of())).needs()).isEmpty();
  }

  @Test
  void aSharedArchiveThatFailsIsAnAlarmWithAWayOutAndNoOtherName() {
    office.night();
    IntStream.range(0, 3).forEach(_ -> office.burn("agent1", false));

    assertThat(office.overview(OWN).needs())
        .anyMatch(
            need -> need.kind() == Kind.FAILED && need.action().contains("weft archive run mine"));
    assertThat(Json.write(office.overview(OWN))).doesNotContain("app", "sector 20");
  }

  @Test
  void forgettingTheOnlyAgentIsAnAlarm() {
    office.agents.forget("agent1", Instant.now());

    assertThat(office.overview(OWN).needs())
        .anyMatch(need -> need.kind().isAlarm() && need.text().startsWith("No agent"));
  }
}
