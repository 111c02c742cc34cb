package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.e2e.harness.Desk;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Stack;
import weft.testing.Command;

/** A stack of its own, whose parts die, stall and lose their databases. Alarms are tested first. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SupervisorTest {
  private static final List<JsonNode> POSTED = new CopyOnWriteArrayList<>();

  @TempDir static Path scratch;
  private static HttpServer webhook;
  private static Stack stack;
  private static Desk desk;

  @BeforeAll
  static void start() throws IOException {
    webhook =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            0,
            "/",
            exchange -> {
              POSTED.add(
                  HttpApi.parse(
                      new String(exchange.getRequestBody().readAllBytes(), UTF_8), JsonNode.class));
              exchange.sendResponseHeaders(204, -1);
              exchange.close();
            });
    webhook.start();
    stack =
        Stack.own(
            scratch.resolve("home"),
            Map.of("WEFT_ARCHIVE_WEBHOOK", "http://127.0.0.1:" + webhook.getAddress().getPort()));
    desk = stack.newProject("app", scratch, Map.of("a", "1\n"));
  }

  @BeforeEach
  void startWhatIsDown() {
    stack.up();
  }

  @AfterAll
  static void stop() {
    stack.kill(stack.parts());
    webhook.stop(0);
  }

  @Test
  @Order(1)
  void killedPartsComeBackByThemselvesAndTheWebhookHearsOfBoth() throws IOException {
    // The supervisor's own death comes first, and changes nothing.
    stack
        .supervisor()
        .filter(process -> process.info().command().orElse("").endsWith("java"))
        .forEach(ProcessHandle::destroyForcibly);
    stack.crash(List.of("archive-service", "history-service"));

    for (String part : List.of("archive-service", "history-service")) {
      Stack.eventually()
          .untilAsserted(
              () ->
                  assertThat(posted("PART_DOWN", part))
                      .map(notice -> notice.get("status").asText())
                      .containsExactly("raised", "cleared"));
    }
    assertThat(posted("PART_DOWN", "archive-service").getFirst().fieldNames())
        .toIterable()
        .containsExactly("version", "status", "kind", "subject", "text", "action");
    desk.create("b", "1\n");
    assertThat(desk.run("archive", "run", "app", "--wait")).contains("Verified");
  }

  @Test
  @Order(2)
  void aPartThatKeepsRunningOutOfMemoryIsAnAlarmAndComesBackOnceThatIsMended() throws IOException {
    // For a while, this part is a program that fills its heap.
    Path jar = stack.home.resolve("run/jars/lock-service/quarkus-run.jar");
    Path sound = Files.move(jar, jar.resolveSibling("sound"));
    Path source =
        Files.writeString(
            scratch.resolve("Greedy.java"),
            "class Greedy { static long[] all; void main() { all = new long[1 << 28]; } }");
    Path tools = Path.of(System.getProperty("java.home"), "bin");
    Command.of(tools.resolve("javac"), source).succeed();
    Command.of(tools.resolve("jar"), "cfe", jar, "Greedy", "Greedy.class").in(scratch).succeed();
    try {
      stack.crash(List.of("lock-service"));

      Stack.eventually().until(() -> !posted("PART_KEEPS_DYING", "lock-service").isEmpty());
      assertThat(posted("PART_KEEPS_DYING", "lock-service").getFirst().get("text").asText())
          .isEqualTo("lock-service keeps dying: it ran out of memory");
    } finally {
      Files.delete(jar);
      Files.move(sound, jar);
    }
    Stack.eventually().until(stack::isReady);
    desk.create("c", "1\n");
  }

  @Test
  void nothingIsLeftRunningAfterDown() {
    stack.weft("down").succeed();

    assertThat(ProcessHandle.allProcesses())
        .noneMatch(process -> process.info().commandLine().orElse("").contains("@" + stack.home));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"archive-service", "gateway", "lock-service", "history-service", "burner-agent"})
  void anEmptiedDatabaseIsRefusedWithTheWayBack(String service) throws IOException {
    Path aside = Files.createTempDirectory(scratch, "aside");
    stack.kill(List.of(service));
    moveDatabase(service, stack.home.resolve("data"), aside);
    try {
      Files.createFile(stack.home.resolve("data/" + service + ".db"));
      // A refused start must not leave a database that the next one accepts.
      for (int tries = service.equals("archive-service") ? 2 : 1; tries > 0; tries--) {
        Command.Result refused = stack.weft("up").run();
        stack.kill(List.of(service));

        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err())
            .startsWith("weft: " + service + " did not start: its database is empty or missing")
            .contains("put data/" + service + ".db back", "weft backup load");
      }
    } finally {
      moveDatabase(service, aside, stack.home.resolve("data"));
    }
  }

  @Test
  void aLostDatabaseCanBeGivenUpByName() throws IOException {
    desk.run("edit", "a");
    stack.kill(List.of("lock-service"));
    moveDatabase(
        "lock-service", stack.home.resolve("data"), Files.createTempDirectory(scratch, "lost"));

    assertThat(stack.weft("up", "--new-database", "history-service").run().err())
        .contains("'history-service' cannot start with a new database");
    stack.weft("up", "--new-database", "lock-service").succeed();
    assertThat(stack.project("app").locks()).isEmpty();
  }

  /** As on a busy machine, where a pool's default of five seconds for it ran out. */
  @Test
  void aStartWaitsForAFirstConnectionThatIsSlow() throws Exception {
    stack.kill(List.of("gateway"));
    CompletableFuture<Command.Result> up;
    try (Connection other =
            DriverManager.getConnection(
                "jdbc:sqlite:"
                    + stack.home.resolve("data/gateway.db")
                    + "?locking_mode=EXCLUSIVE");
        Statement sql = other.createStatement()) {
      sql.execute("begin exclusive");
      up = CompletableFuture.supplyAsync(() -> stack.weft("up").run());
      Stack.eventually().until(() -> up.isDone() || hasOpened("gateway", "gateway.db"));
      Thread.sleep(Duration.ofSeconds(12));
    }

    assertThat(up.join().status()).as("%s", up.join()).isZero();
  }

  private static boolean hasOpened(String part, String file) {
    return stack
        .process(part)
        .map(process -> Command.of("ls", "-l", "/proc/" + process.pid() + "/fd").run().out())
        .orElse("")
        .contains(file);
  }

  private static void moveDatabase(String service, Path from, Path to) throws IOException {
    for (String suffix : List.of(".db", ".db-wal", ".db-shm")) {
      Files.deleteIfExists(to.resolve(service + suffix));
      if (Files.exists(from.resolve(service + suffix))) {
        Files.move(from.resolve(service + suffix), to.resolve(service + suffix));
      }
    }
  }

  private static List<JsonNode> posted(String kind, String subject) {
    return POSTED.stream()
        .filter(notice -> notice.get("kind").asText().equals(kind))
        .filter(notice -> notice.get("subject").asText().equals(subject))
        .toList();
  }
}
