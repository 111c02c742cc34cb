package weft.archive.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.files.Parallel;
import weft.protocol.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Recorder;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.Event;
import weft.protocol.history.Snapshot;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class JobsTest {
  private static final UUID ID = UUID.randomUUID();
  private static final AttemptId FIRST = new AttemptId(ID, 1, 1);
  private static final ProjectName APP = new ProjectName("app");

  @Parameter Engine engine;
  private Database database;
  private Jobs jobs;
  private Catalogue catalogue;

  @BeforeEach
  void queueOne(@TempDir Path scratch) {
    database = Database.open(engine.newDatabase(scratch));
    jobs = new Jobs(database);
    catalogue = new Catalogue(database);
    jobs.queue(
        new Snapshot.Summary(ID, APP, 7, "digest", Instant.EPOCH),
        ArchiveJob.Trigger.SCHEDULE,
        _ -> true);
  }

  @Test
  void ofManyAgentsOneGetsTheClaimAndMayRepeatIt() throws IOException {
    List<String> winners = new CopyOnWriteArrayList<>();
    Parallel.forEach(
        List.of("a", "b", "c", "d", "e", "f"),
        6,
        agent -> {
          if (jobs.claim(new Claim(FIRST, agent))) {
            winners.add(agent);
          }
        });

    assertThat(winners).hasSize(1);
    assertThat(jobs.claim(new Claim(FIRST, winners.getFirst()))).isTrue();
    assertThat(catalogue.claimedBy(winners.getFirst()))
        .containsExactly(new BurnOrder(FIRST, APP, 7, "digest"));
    assertThat(catalogue.unclaimed()).isEmpty();
  }

  @Test
  void aVerifiedJobCannotBeClaimedAgainAndKeepsItsFirstResult() {
    Burns.burn(database, true);
    jobs.record(FIRST, "agent1", Burns.BAD);

    assertThat(Stream.of(FIRST, new AttemptId(ID, 1, 2), new AttemptId(ID, 2, 1)))
        .noneMatch(id -> jobs.claim(new Claim(id, "agent1")));
    assertThat(catalogue.lastVerified(APP).orElseThrow().attempts())
        .extracting(ArchiveJob.Attempt::result)
        .containsExactly(Burns.GOOD);
    assertThat(catalogue.claimedBy("agent1")).isEmpty();
  }

  @Test
  void onlyTheClaimantsResultCounts() {
    jobs.record(FIRST, "agent1", Burns.GOOD);
    jobs.claim(new Claim(FIRST, "agent1"));
    jobs.record(FIRST, "agent2", Burns.GOOD);

    assertThat(state()).isEqualTo(State.BURNING);
  }

  @Test
  void afterThreeFailuresAJobWaitsForAnOperatorWhoGivesItThreeMore() {
    for (int round = 0; round < 2; round++) {
      for (int attempt = 0; attempt < 3; attempt++) {
        assertThat(state()).isEqualTo(State.QUEUED);
        Burns.burn(database, false);
        jobs.record(FIRST, "agent1", Burns.BAD);
      }
      assertThat(state()).isEqualTo(State.FAILED);
      assertThat(catalogue.unclaimed()).isEmpty();
      assertThat(jobs.reopen(ID).started()).isTrue();
    }
    assertThat(catalogue.unclaimed())
        .extracting(BurnOrder::attempt)
        .containsExactly(new AttemptId(ID, 1, 7));
  }

  @Test
  void anAgentIsOfflineOnceItsHeartbeatsStopAndALateOneChangesNothing() {
    Agents agents = new Agents(database);
    Instant now = Instant.parse("2026-01-01T00:00:00Z");
    agents.record(heartbeat(now, "blank DVD+R"), now);
    agents.record(heartbeat(now.minusSeconds(5), "no disc"), now);

    assertThat(agents.list(now.plusSeconds(29)))
        .extracting(Agent::online, agent -> agent.recorder().medium())
        .containsExactly(tuple(true, "blank DVD+R"));
    assertThat(agents.list(now.plusSeconds(31)).getFirst().online()).isFalse();
  }

  private static AgentHeartbeat heartbeat(Instant time, String medium) {
    return new AgentHeartbeat(
        Event.VERSION,
        "agent1",
        time,
        new Recorder("/dev/sg0", "model", false, medium, null),
        null);
  }

  private State state() {
    return catalogue.job(ID).orElseThrow().state();
  }
}
