package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Desk;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Topics;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnReport;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Image;
import weft.protocol.events.BurnEvent;
import weft.testing.servers.S3Server;

/**
 * A stack with default settings, on which things go wrong. Its gateway keeps every call alive, as
 * it would a long one.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UnattendedTest {
  private static final Map<String, String> KEEP_ALIVE =
      Map.of("JAVA_TOOL_OPTIONS", "-Dweft.keep-alive=20ms");

  @TempDir static Path scratch;
  private Stack stack;
  private Desk app;
  private Desk sound;

  @BeforeAll
  void start() throws IOException {
    stack = Stack.own(scratch.resolve("home"), KEEP_ALIVE);
    app = stack.newProject("app", scratch, Map.of("src/a.c", "19\n", "b", "1\n"));
    sound = stack.newProject("sound", scratch, Map.of("c", "1\n"));
  }

  @AfterAll
  void stop() {
    Optional.ofNullable(stack).ifPresent(own -> own.kill(own.parts()));
  }

  @Test
  @Order(1)
  void imagesBesideTheDataAreNotSafeAndTheirLossIsNoticed() throws IOException {
    assertThat(status()).containsPattern("app +on no copy");
    app.run("archive", "run", "--plan", "default", "--wait");
    assertThat(status()).containsPattern("app +on this machine only").contains("WEFT_REMOTE=");
    assertThat(text("/api/v1/metrics"))
        .contains(
            "weft_project_safe{project=\"app\"} 0", "weft_project_protection{project=\"app\"} 1");
    assertThat(text("/")).contains("All 2 projects are on this machine only", "WEFT_REMOTE=");

    Trees.delete(stack.discs());

    Stack.eventually().until(() -> stack.discs("app").size() == 2);
    assertThat(stack.gateway().archives().discs().getLast().missing()).isTrue();
    assertThat(stack.discs("app").getLast()).exists();
  }

  @Test
  @Order(2)
  void oneDamagedObjectCostsOnlyItsOwnFile() throws IOException {
    app.run("export", "app", "--sccs", scratch.resolve("good"));
    String sha256 = Sha256.of(scratch.resolve("good/src/SCCS/s.a.c"));
    Path stored =
        stack.home.resolve("data/objects/sha256/" + sha256.substring(0, 2) + "/" + sha256);
    Path earlier = stack.discs("app").getLast();
    // While this image is readable, the agent heals the server from it at any moment.
    Path shelved = Files.copy(earlier, scratch.resolve("shelved.iso"));
    Files.write(earlier, new byte[(int) Files.size(shelved)]);
    app.change("b", "2\n", "Go on");
    sound.change("c", "2\n", "Go on");
    Files.writeString(stored, Files.readString(stored).replace("\n19\n", "\n91\n"));

    assertThat(app.refused("archive", "run", "--plan", "default", "--wait"))
        .contains("damaged in src/a.c");

    assertThat(status())
        .containsPattern("sound +on this machine only")
        .containsPattern("app +on no copy")
        .containsPattern("ALARM: .*src/a.c");
    assertThat(app.call("doctor").out()).containsPattern("fault .*src/a.c");
    Path partial = stack.discs("app").getLast();
    assertThat(app.refused("restore", partial, "--to", scratch.resolve("part")))
        .contains("src/SCCS/s.a.c: it was damaged on the server");
    assertThat(Listing.of(scratch.resolve("part")))
        .containsOnlyKeys(
            "app/SCCS/s.b", "app/SCCS/weft/log", "sound/SCCS/s.c", "sound/SCCS/weft/log");
    assertThat(
            app.run(
                "restore", partial, shelved, "--project", "app", "--to", scratch.resolve("whole")))
        .contains("app at changeset 2");
    assertThat(app.refused("backup", "save", scratch.resolve("backup")))
        .contains("src/a.c of app was damaged");
    assertThat(scratch.resolve("backup/SHA256SUMS")).exists();

    Files.write(stored, Files.readAllBytes(scratch.resolve("whole/src/SCCS/s.a.c")));
    Files.write(earlier, Files.readAllBytes(shelved));
    app.run("audit", "app");
    app.run("archive", "run", "--plan", "default", "--wait");
    app.run("doctor");
  }

  @Test
  @Order(3)
  void aKilledRequestLeavesNoScratchFile() throws IOException {
    Path folder = stack.home.resolve("data/objects/scratch");
    try (Socket upload = new Socket(InetAddress.getLoopbackAddress(), stack.port)) {
      byte[] checkin =
          new ApiProject(stack.api(), "app")
              .checkin("trunk", "large", null, "x".repeat(4 << 20), "Never", null);
      upload
          .getOutputStream()
          .write(
              ("POST /api/v1/projects/app/checkins HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer "
                      + stack.adminToken()
                      + "\r\nContent-Type: application/x-tar\r\nContent-Length: "
                      + checkin.length
                      + "\r\n\r\n")
                  .getBytes(UTF_8));
      upload.getOutputStream().write(checkin, 0, 3 << 20);
      Stack.eventually().until(() -> largeFilesIn(folder) == 1);
      stack.crash(List.of("history-service"));
    }

    Stack.eventually().until(stack::isReady);

    assertThat(largeFilesIn(folder)).isZero();
  }

  @Test
  @Order(4)
  void aResultCountsOnlyFromTheAgentThatHoldsTheClaim() throws Exception {
    app.run("plan", "set", "waits", "--projects", "app", "--medium", "bd-re");
    AttemptId attempt =
        new AttemptId(
            stack.gateway().archives().run(new ProjectName("app"), null, null, true).job().id(),
            1,
            1,
            1);
    HttpApi cellar =
        new HttpApi("archive-service", stack.urlOf("archive-service"), Stack.SECOND_AGENT_TOKEN)
            .onBehalfOf("cellar");
    HttpApi other =
        new HttpApi(
            "archive-service", stack.urlOf("archive-service"), stack.setting("agent-token"));
    cellar.post("/agent/v1/claims", attempt);
    BurnResult forged =
        new BurnResult(
            true,
            Instant.now(),
            null,
            new BurnResult.Written(
                "1a", "BD-RE", false, "/dev/sr0", false, new Image("1", 0, 1, "", "")));

    new Topics(stack)
        .deliver(
            "weft.burns",
            "cellar",
            Json.write(new BurnEvent(1, attempt, "cellar", null, forged)),
            "gateway.first.burns");
    other.onBehalfOf("embedded").post("/agent/v1/results", new BurnReport(attempt, forged));
    assertThatThrownBy(
            () ->
                other
                    .onBehalfOf("cellar")
                    .post("/agent/v1/results", new BurnReport(attempt, forged)))
        .hasMessageContaining("no agent of this name and token");

    assertThat(stack.gateway().archives().get(attempt.job()).results()).isEmpty();
    cellar.post(
        "/agent/v1/results",
        new BurnReport(attempt, new BurnResult(false, Instant.now(), "no drive", null)));
    assertThat(stack.gateway().archives().cancel(attempt.job()).results()).hasSize(1);
    app.run("plan", "remove", "waits");
  }

  @Test
  @Order(5)
  void aCallThatIsKeptAliveStillGivesItsAnswerOrItsRefusal() throws Exception {
    stack.signal("STOP", "history-service");
    HttpResponse<InputStream> reply;
    try (HttpClient client = HttpClient.newHttpClient()) {
      try {
        reply =
            client.send(
                HttpRequest.newBuilder(stack.url().resolve("/api/v1/projects/app/changesets/99"))
                    .header("Authorization", "Bearer " + stack.setting("admin-token"))
                    .header("Weft-Keep-Alive", "true")
                    .version(HttpClient.Version.HTTP_1_1)
                    .build(),
                HttpResponse.BodyHandlers.ofInputStream());
        assertThat(reply.body().read()).isEqualTo('\n');
      } finally {
        stack.signal("CONT", "history-service");
      }
      assertThat(new String(reply.body().readAllBytes(), UTF_8))
          .matches("\n*!\\{.*has no changeset 99.*");
    }
  }

  @Test
  @Order(6)
  void oneSettingMakesItSafeUntilTheBucketLosesItsCopy() throws Exception {
    S3Server s3 = S3Server.shared();
    stack
        .weft("up")
        .with(s3.environment())
        .with(Map.of("WEFT_REMOTE", "s3://weft/unattended"))
        .succeed();

    Stack.eventually()
        .untilAsserted(
            () -> assertThat(status()).containsPattern("app +safe").containsPattern("sound +safe"));
    assertThat(text("/api/v1/metrics")).contains("weft_project_safe{project=\"app\"} 1");
    s3.curl("unattended/weft-store", "--request", "DELETE").succeed();

    Stack.eventually()
        .untilAsserted(
            () ->
                assertThat(status())
                    .containsPattern("app +on this machine only")
                    .contains("ALARM: Agent embedded cannot use its remote store"));
  }

  private String status() {
    return app.call("archive", "status").out();
  }

  private String text(String route) throws IOException {
    try (InputStream body = stack.api().open(route)) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  private static long largeFilesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toFile().length() > 1 << 20).count();
    }
  }
}
