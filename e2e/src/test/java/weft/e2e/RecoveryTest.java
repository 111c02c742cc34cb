package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.client.ArchiveClient;
import weft.client.Endpoint;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Desk;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Stack;
import weft.e2e.harness.SyncTrace;
import weft.e2e.harness.Topics;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.protocol.Payload;
import weft.protocol.archive.AttemptId;
import weft.protocol.history.Locations;
import weft.protocol.operations.DeadLetter;
import weft.workspace.client.Operations;

/** What the embedded stack does when a part stalls, stops or loses its data. */
class RecoveryTest {
  private final Stack stack = Stack.shared();

  @TempDir Path scratch;

  @AfterEach
  void startWhatIsDown() {
    stack.up();
  }

  @Test
  void aCheckinIsSyncedBeforeItIsAcknowledged() throws Exception {
    Desk desk = stack.newProject("traced", scratch, Map.of("a", "1\n"));
    desk.run("edit", "a");
    desk.write("a", "2\n");

    List<String> calls =
        SyncTrace.of(
            stack.processes("history-service"),
            scratch,
            () -> desk.run("checkin", "-m", "Count on"));

    desk.run("export", "traced", "--sccs", scratch.resolve("tree"));
    String sha256 = Sha256.of(scratch.resolve("tree/SCCS/s.a"));
    SyncTrace.assertBeforeAnswer(
        calls,
        2,
        SyncTrace.sync(".*/objects/scratch/.*"),
        "rename.*/" + sha256 + ".*",
        SyncTrace.sync(".*/objects/sha256/" + sha256.substring(0, 2)),
        SyncTrace.sync(".*/history-service.db-wal"));
  }

  @Test
  void withKafkasDataDeletedTheChangelogAndTheLocksComeRightAgain() throws IOException {
    Desk desk = stack.newProject("forgotten", scratch, Map.of("a", "1\n", "b", "1\n"));
    desk.run("edit", "a", "b");
    desk.write("a", "2\n");
    stack.kill(List.of("archive-service"));
    desk.run("checkin", "-m", "Its event is lost", "a");
    Stack.eventually()
        .until(() -> new Topics(stack).read("weft.changesets", "forgotten").size() == 2);
    stack.kill(List.of("broker"));
    Trees.delete(stack.home.resolve("data/broker"));

    stack.up();

    assertThat(new Topics(stack).read("weft.changesets", "forgotten")).isEmpty();
    Stack.eventually().until(() -> stack.changelogHead("forgotten") == 2);
    assertThat(stack.project("forgotten").locks())
        .map(lock -> lock.path().value())
        .containsExactly("b");
    desk.change("a", "3\n", "And events flow again");
    assertThat(desk.run("archive", "run", "forgotten", "--wait")).contains("Verified: changeset 3");
    assertThat(desk.run("changelog", "forgotten"))
        .containsOnlyOnce("Its event is lost")
        .containsOnlyOnce("flow again");
  }

  @Test
  @Tag("slow")
  void aConsumerWhoseDatabaseStallsForNinetySecondsIsUnhealthyAndThenCatchesUp() throws Exception {
    Desk desk = stack.newProject("stalled", scratch, Map.of("a", "1\n"));
    Stack.eventually().until(() -> stack.changelogHead("stalled") == 1);
    HttpApi service = new HttpApi("archive-service", stack.urlOf("archive-service"), "");

    try (Connection other =
            DriverManager.getConnection(
                "jdbc:sqlite:"
                    + stack.home.resolve("data/archive-service.db")
                    + "?busy_timeout=30000");
        Statement sql = other.createStatement()) {
      sql.execute("begin immediate");
      Instant end = Instant.now().plusSeconds(90);
      desk.change("a", "2\n", "During the stall");
      Stack.eventually()
          .untilAsserted(
              () ->
                  assertThatThrownBy(() -> service.get("/q/health/ready", JsonNode.class))
                      .hasMessageContaining("HTTP 503"));
      assertThat(desk.call("doctor").out())
          .containsPattern("fault +archive-service.*its database does not answer");
      assertThat(desk.refused("archive", "run", "stalled")).contains("database does not answer");
      Thread.sleep(Duration.between(Instant.now(), end));
      assertThat(stack.changelogHead("stalled")).isEqualTo(1);
      assertThatThrownBy(() -> service.get("/q/health/ready", JsonNode.class))
          .hasMessageContaining("HTTP 503");
    }

    Stack.eventually()
        .until(
            () ->
                service.get("/q/health/ready", JsonNode.class).path("status").asText().equals("UP")
                    && stack.changelogHead("stalled") == 2);
    assertThat(stack.gateway().operations().deadLetters())
        .noneMatch(letter -> letter.event().contains("stalled"));
  }

  @Test
  @Tag("slow")
  void aCallToAServiceThatHasFrozenEndsInA503() throws IOException {
    Desk desk = stack.newProject("frozen", scratch, Map.of("a", "1\n"));
    stack.signal("STOP", "history-service");
    try {
      assertThat(desk.refused("cat", "a")).contains("history-service", "timed out");
    } finally {
      stack.signal("CONT", "history-service");
    }
    assertThat(desk.run("cat", "a")).isEqualTo("1\n");
  }

  @Test
  @Tag("slow")
  void aServiceThatIsAskedToStopFinishesItsRequests() throws Exception {
    Desk desk = stack.newProject("drained", scratch, Map.of("a", "1\n"));
    desk.run("edit", "a");
    desk.write("a", "2\n");
    ProcessHandle history = stack.process("history-service").orElseThrow();
    Path log = stack.home.resolve("logs/history-service.log");
    int logged = Files.readString(log).length();
    CompletableFuture<String> checkin;

    // The check-in waits for its seal until the service has begun to stop.
    stack.signal("STOP", "lock-service");
    try {
      long before = objects();
      checkin = CompletableFuture.supplyAsync(() -> desk.run("checkin", "-m", "Last orders"));
      Stack.eventually().until(() -> objects() > before);
      history.destroy();
      Stack.eventually()
          .until(
              () -> Files.readString(log).substring(logged).contains("Waiting for HTTP requests"));
    } finally {
      stack.signal("CONT", "lock-service");
    }

    assertThat(checkin.join()).endsWith("Committed changeset 2\n");
    history.onExit().join();
  }

  @Test
  @Tag("slow")
  void anEventThatCannotBeReadIsListedReplayedAndDismissed() throws Exception {
    Desk desk = stack.newProject("lettered", scratch, Map.of("a", "1\n"));
    new Topics(stack)
        .deliver("weft.archive", "lettered", "{\"version\":99}", "burner-agent.embedded");
    Operations operations = stack.gateway().operations();
    DeadLetter first = operations.deadLetters().getLast();
    assertThat(desk.run("dead-letters", "list"))
        .contains(first.id(), "weft.archive", "malformed ArchiveRequested");
    assertThat(desk.call("doctor").out())
        .contains("run `weft dead-letters list`")
        .containsPattern("ok +lock-service");

    desk.run("dead-letters", "replay", first.id());

    Stack.eventually()
        .untilAsserted(
            () ->
                assertThat(operations.deadLetters())
                    .singleElement()
                    .returns(first.event(), DeadLetter::event)
                    .doesNotReturn(first.id(), DeadLetter::id));
    desk.run("dead-letters", "dismiss", operations.deadLetters().getLast().id());
    assertThat(Caller.admin().get("/api/v1/metrics").body())
        .contains(
            "weft_dead_letters{topic=\"weft.dead-letters\"} 0",
            "weft_outbox_age_seconds{service=\"lock-service\"}",
            "weft_consumer_lag{group=\"lock-service\"}");
  }

  @Test
  void anAgentsCredentialFetchesOnlyWhatItsClaimNames() throws IOException {
    Desk desk = stack.newProject("claimed", scratch, Map.of("a", "claimed\n"));
    stack.newProject("unclaimed", scratch, Map.of("a", "unclaimed\n"));
    desk.run("export", "claimed", "--sccs", scratch.resolve("own"));

    HttpApi agent =
        new HttpApi("archive-service", stack.urlOf("archive-service"), Stack.SECOND_AGENT_TOKEN)
            .onBehalfOf("cellar");
    // Nobody has such a blank, so the real agent leaves this archive alone.
    desk.run("plan", "set", "claimed", "--projects", "claimed", "--medium", "bd-re");
    UUID job =
        stack.gateway().archives().run(new ProjectName("claimed"), null, null, false).job().id();
    String own = Sha256.of(scratch.resolve("own/SCCS/s.a"));
    String route = "/agent/v1/jobs/" + job;

    try {
      ArchiveClient client =
          new ArchiveClient(
              new Endpoint(
                      "archive-service", stack.urlOf("archive-service"), Stack.SECOND_AGENT_TOKEN)
                  .onBehalfOf("cellar"));
      ProjectName claimed = new ProjectName("claimed");
      Locations wanted = new Locations(List.of("SCCS/s.a"));
      assertThatThrownBy(() -> client.jobContents(job, claimed, wanted))
          .hasMessageContaining("this agent has not claimed");
      agent.post("/agent/v1/claims", new AttemptId(job, 1, 1, 1));
      try (Payload bundle = client.jobContents(job, claimed, wanted)) {
        assertThat(
                Sha256.copy(
                    new BundleReader(bundle.stream()).next().content(),
                    OutputStream.nullOutputStream()))
            .isEqualTo(own);
      }
      assertThatThrownBy(
              () -> client.jobContents(job, claimed, new Locations(List.of("SCCS/s.other"))))
          .hasMessageContaining("lacks some of the files");
      assertThatThrownBy(() -> client.jobContents(job, new ProjectName("unclaimed"), wanted))
          .hasMessageContaining("not one that this agent may burn");
      assertThatThrownBy(() -> agent.open(route + "/projects/unclaimed/snapshot"))
          .hasMessageContaining("not one that this agent may burn");
      assertThatThrownBy(() -> agent.onBehalfOf("embedded").open("/agent/v1/orders"))
          .hasMessageContaining("no agent of this name and token");
      assertThatThrownBy(() -> agent.open("/api/v1/archives"))
          .hasMessageContaining("only other Weft services");
      assertThatThrownBy(
              () ->
                  new HttpApi(
                          "history-service",
                          stack.urlOf("history-service"),
                          Stack.SECOND_AGENT_TOKEN)
                      .open("/internal/snapshots"))
          .hasMessageContaining("only other Weft services");
    } finally {
      desk.run("archive", "cancel", job);
      desk.run("plan", "remove", "claimed");
    }
  }

  private long objects() throws IOException {
    try (Stream<Path> files = Files.walk(stack.home.resolve("data/objects/sha256"))) {
      return files.count();
    }
  }
}
