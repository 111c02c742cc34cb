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
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.archive.plan.Office;
import weft.files.Parallel;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class JobsTest {
  private static final BurnResult BAD =
      new BurnResult(false, Instant.EPOCH, "sector 20 differs", null);

  @Parameter Engine engine;
  private Office office;
  private BurnOrders orders;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
    orders = office.orders;
  }

  @Test
  void ofManyAgentsOneGetsTheClaimAndMayRepeatIt() throws IOException {
    AttemptId first = queue();
    List<String> winners = new CopyOnWriteArrayList<>();
    Parallel.forEach(
        List.of("a", "b", "c", "d", "e", "f"),
        6,
        agent -> {
          if (orders.claim(new Claim(first, agent))) {
            winners.add(agent);
          }
        });

    assertThat(winners).hasSize(1);
    assertThat(orders.claim(new Claim(first, winners.getFirst()))).isTrue();
    assertThat(orders.claimedBy(winners.getFirst())).map(BurnOrder::attempt).containsExactly(first);
    assertThat(orders.open()).isEmpty();
  }

  @Test
  void aVerifiedJobCannotBeClaimedAgainAndKeepsItsFirstResult() {
    AttemptId first = queue();
    office.burn("agent1", true);
    orders.record(first, "agent1", BAD);

    assertThat(
            Stream.of(
                first,
                new AttemptId(first.job(), 1, 1, 2),
                new AttemptId(first.job(), 1, 2, 1),
                new AttemptId(first.job(), 2, 1, 1)))
        .noneMatch(id -> orders.claim(new Claim(id, "agent1")));
    assertThat(office.newest().results()).map(BurnResult::verified).containsExactly(true);
    assertThat(orders.claimedBy("agent1")).isEmpty();
  }

  @Test
  void onlyTheClaimantsResultCounts() {
    AttemptId first = queue();
    orders.record(first, "agent1", BAD);
    orders.claim(new Claim(first, "agent1"));
    orders.record(first, "agent2", BAD);

    assertThat(office.newest().state()).isEqualTo(State.BURNING);
  }

  @Test
  void afterThreeFailuresAJobWaitsForAnOperatorWhoGivesItThreeMore() {
    UUID id = queue().job();
    office.layOut(orders.offers("agent1").getFirst(), "1", "2");
    for (int round = 0; round < 2; round++) {
      for (int attempt = 0; attempt < 3; attempt++) {
        assertThat(office.newest().state()).isEqualTo(State.QUEUED);
        office.burn("agent1", false);
      }
      assertThat(office.newest().state()).isEqualTo(State.FAILED);
      assertThat(orders.open()).isEmpty();
      assertThat(office.jobs.retry(id, _ -> false).started()).isTrue();
    }

    assertThat(orders.open())
        .containsExactly(new AttemptId(id, 1, 1, 7), new AttemptId(id, 2, 1, 1));
    assertThat(office.discs.page(null, 9)).isEmpty();
  }

  @Test
  void onlyARetryTakesAnAttemptFromASilentAgent() {
    AttemptId first = queue();
    orders.claim(new Claim(first, "agent1"));

    assertThat(office.jobs.retry(first.job(), _ -> false).started()).isFalse();
    assertThat(office.jobs.retry(first.job(), "agent1"::equals).started()).isTrue();
    assertThat(orders.claim(new Claim(first, "agent1"))).isFalse();
    assertThat(orders.open()).containsExactly(new AttemptId(first.job(), 1, 1, 2));
  }

  @Test
  void aCancelledJobBeginsNoFurtherDisc() {
    AttemptId first = queue();
    office.jobs.cancel(first.job());

    assertThat(orders.claim(new Claim(first, "agent1"))).isFalse();
    assertThatThrownBy(() -> office.jobs.retry(first.job(), _ -> false))
        .hasMessageContaining("is cancelled");
    assertThat(office.run().started()).isTrue();
  }

  @Test
  void copiesGoToDifferentAgentsUntilEachHasOne() {
    office.plan("default", Map.of("copies", 3));
    Stream.of("agent1", "agent2").forEach(agent -> office.heartbeat(agent, Instant.now(), null));
    UUID id = queue().job();
    office.burn("agent1", true);

    assertThat(orders.offers("agent1")).isEmpty();
    assertThat(orders.claim(new Claim(new AttemptId(id, 1, 2, 1), "agent1"))).isFalse();
    office.burn("agent2", true);
    assertThat(office.newest().state()).isEqualTo(State.QUEUED);
    office.burn("agent1", true);
    assertThat(office.newest().state()).isEqualTo(State.VERIFIED);
  }

  @Test
  void theFirstLayoutStandsAndItsParityDiscComesLast() {
    queue();
    BurnOrder order = orders.offers("agent1").getFirst();
    office.layOut(order, "1", "2", "P");
    office.layOut(order, "1");

    assertThat(orders.open()).map(AttemptId::volume).containsExactly(1, 2);
    office.burn("agent1", true);
    office.burn("agent1", true);
    assertThat(orders.offers("agent1"))
        .singleElement()
        .returns(List.of("volume 1", "volume 2"), BurnOrder::burned);
  }

  @Test
  void aDiscIsAppendedToUntilAnAppendFails() {
    office.plan("default", Map.of("append", true));
    String disc = office.nextDisc();
    assertThat(office.nextDisc()).isEqualTo(disc);
    office.histories.checkIn(Office.APP, "third");
    office.run();
    office.burn("agent1", false);

    assertThat(orders.offers("agent1").getFirst().appendable()).isEmpty();
    assertThat(office.discs.require(disc))
        .returns(true, Disc::due)
        .returns(2, known -> known.images().size());
  }

  @Test
  void anAgentIsOfflineOnceItsHeartbeatsStopAndAClockThatWasAheadDoesNotKeepItOnline() {
    Instant now = Instant.parse("2026-01-01T00:00:00Z");
    office.heartbeat("agent1", now.plus(Duration.ofDays(60)), "old");
    assertThat(office.agents.list(now).getFirst().online()).isFalse();
    office.heartbeat("agent1", now, "new");

    assertThat(office.agents.list(now.plusSeconds(29)))
        .extracting(Agent::online, agent -> agent.recorder().need())
        .containsExactly(tuple(true, "new"));
    assertThat(office.agents.list(now.plusSeconds(31)).getFirst().online()).isFalse();
  }

  private AttemptId queue() {
    return new AttemptId(office.run().job().id(), 1, 1, 1);
  }
}
