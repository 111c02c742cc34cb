package weft.e2e;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Media;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Chromium;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Disc;
import weft.testing.servers.S3Server;

/**
 * An operator's week with two agents, as the dashboard shows it in Chromium. The stack is its own,
 * since the dashboard speaks of everything on it. Screenshots are left in {@code
 * e2e/target/screenshots}.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class OperationsTest {
  @TempDir static Path scratch;

  private final List<String> alarms = new CopyOnWriteArrayList<>();
  private HttpServer webhook;
  private Stack stack;
  private Process second;
  private Desk desk;
  private Page page;
  private Path tray;

  @BeforeAll
  void start() throws Exception {
    webhook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    webhook.createContext(
        "/",
        exchange -> {
          alarms.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    webhook.start();
    Map<String, String> settings = new HashMap<>(S3Server.shared().environment());
    settings.putAll(
        Map.of(
            "WEFT_REMOTE",
            "s3://weft/copies",
            "WEFT_KEEP_IMAGES",
            "0",
            "WEFT_RECORDER",
            "sim-loader:discs,delay=5",
            "WEFT_ARCHIVE_WEBHOOK",
            "http://127.0.0.1:" + webhook.getAddress().getPort()));
    stack = Stack.own(scratch.resolve("home"), settings);
    // Its drive spoils one byte of each large disc that it reads, and says that all is well.
    tray = scratch.resolve("tray");
    second = stack.startAgent("sim:" + tray + ",misread=3000");
    desk = stack.newProject("app", scratch, Map.of("src/main.c", "1\n"));
    stack.newProject("manuals", scratch, Map.of("guide", "a line of the guide\n".repeat(500_000)));
    page = Chromium.newPage();
    page.setViewportSize(1280, 1000);
    page.navigate(stack.url() + stack.gateway().signInLink().route());
  }

  @AfterAll
  void stop() {
    Optional.ofNullable(second).ifPresent(Process::destroyForcibly);
    Optional.ofNullable(stack).ifPresent(own -> own.kill(own.parts()));
    Optional.ofNullable(page).ifPresent(Page::close);
    webhook.stop(0);
  }

  @Test
  @Order(1)
  void aNightsProjectsShareADiscAndARemoteCopyAndAreSafe() throws Exception {
    assertThat(page.locator("[data-agent=cellar]")).containsText("Ready");
    desk.run("plan", "set", "default", "--medium", "dvd+r");
    Files.write(tray, new byte[40 * 2048]);
    assertThat(page.locator("[data-agent=cellar]")).containsText("No disc to burn");

    assertThat(desk.run("archive", "run", "--plan", "default", "--wait"))
        .contains(
            "changeset 1 of app, changeset 1 of manuals",
            "simulated DVD+R",
            "remote copy s3://weft/copies/");

    Path remote = scratch.resolve("remote.iso");
    S3Server.shared()
        .curl("copies/" + firstDisc().images().getFirst().volume() + ".iso", "--output", remote)
        .succeed();
    assertThat(desk.run("restore", remote, "--to", scratch.resolve("from-remote")))
        .contains("app at changeset 1, manuals at changeset 1");
    assertThat(page.locator("#verdict")).containsText("All work is safe");
    assertThat(page.locator("[data-agent=embedded]"))
        .containsText(Pattern.compile("Ready.*Speed, up to.*Buffer, at least", Pattern.DOTALL));
    assertThat(page.locator("#nights td:has(b:not(:empty))").last()).containsText("Verified");
    assertThat(desk.run("archive", "status")).containsPattern("app +safe");
    Chromium.screenshot(page, "safe");
  }

  @Test
  @Order(2)
  void aSecondCopyWaitsVisiblyForABlankOnTheOtherAgent() throws IOException {
    desk.run("plan", "set", "two", "--projects", "app", "--copies", "2", "--incremental");
    desk.change("src/main.c", "2\n", "Count on");
    desk.run("archive", "run", "app");

    assertThat(page.locator("#needs"))
        .containsText(
            Pattern.compile(
                "waits for a disc.*On cellar, load a blank disc of at least 1 MB", Pattern.DOTALL));
    Chromium.screenshot(page, "waiting");
    Files.delete(tray);

    desk.run("archive", "run", "app", "--wait");
    assertThat(stack.gateway().archives().list(null, 1).getFirst().attempts())
        .filteredOn(attempt -> attempt.copy() != AttemptId.REMOTE)
        .map(ArchiveJob.Attempt::agent)
        .containsExactly("embedded", "cellar");
    assertThat(page.locator("#needs")).containsText("Nothing.");
  }

  @Test
  @Order(3)
  void aDriveThatMisreadsAGoodDiscIsNamedAndTheDiscStays() throws IOException {
    Disc disc = firstDisc();
    Path shelved = stack.home.resolve(disc.location());
    // The loader's agent would report the image as missing while it is in the other drive.
    stack.signal("STOP", "burner-agent");
    Files.delete(Path.of(tray + ".state"));
    Files.move(shelved, tray, StandardCopyOption.REPLACE_EXISTING);
    desk.run("archive", "shelve", disc.name(), "Cellar, box <1>");

    assertThat(desk.refused("archive", "verify", disc.name()))
        .contains("cellar read", "1 damaged sector");
    assertThat(desk.refused("archive", "retire", disc.name())).contains("only one drive");
    page.locator("#needs tr", new Page.LocatorOptions().setHasText("showed 1 damaged sector"))
        .getByText("Its page")
        .click();
    assertThat(page.locator(".map .warn")).hasCount(1);
    assertThat(page.locator(".label"))
        .containsText(
            Pattern.compile(
                disc.name() + ".*box <1>.*disc 1 of 1.*manuals at changeset 1", Pattern.DOTALL));
    Chromium.screenshot(page, "disc");
    page.emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.PRINT));
    assertThat(page.locator("#state")).isHidden();
    Chromium.screenshot(page, "label");
    page.emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.SCREEN));
    page.navigate(stack.url().toString());

    Files.copy(tray, scratch.resolve("carried"));
    Files.move(scratch.resolve("carried"), shelved);
    stack.signal("CONT", "burner-agent");
    assertThat(page.locator("#needs"))
        .containsText(Pattern.compile("The drive of cellar.* misread " + disc.name()));
    assertThat(firstDisc().condition()).isEqualTo(Disc.Condition.GOOD);
    desk.run("archive", "eject", "cellar");
  }

  @Test
  @Order(4)
  void aChangeThatMissesItsTimeIsOverdueAndItsArchiveCanBeCancelled() throws IOException {
    second.destroyForcibly();
    desk.run("plan", "set", "two", "--overdue-hours", "0", "--medium", "bd-r");
    desk.change("src/main.c", "3\n", "Count further");
    desk.run("archive", "run", "app");

    assertThat(page.locator("[data-project=app]"))
        .containsText(Pattern.compile("overdue.*1 changeset on no copy.*minutes", Pattern.DOTALL));
    assertThat(page.locator("#needs")).containsText("load a blank BD-R");
    Chromium.screenshot(page, "overdue");
    assertThat(desk.call("archive", "status").status()).isEqualTo(1);
    Stack.eventually()
        .until(
            () ->
                alarms.stream()
                    .anyMatch(
                        alarm ->
                            alarm.contains("\"raised\",\"kind\":\"OVERDUE\",\"subject\":\"app\"")));
    try (InputStream metrics = stack.api().open("/api/v1/metrics")) {
      assertThat(new String(metrics.readAllBytes(), UTF_8))
          .contains(
              "weft_project_overdue{project=\"app\"} 1",
              "weft_project_safe{project=\"manuals\"} 1");
    }
    assertThat(
            desk.run(
                "archive",
                "cancel",
                stack
                    .gateway()
                    .archives()
                    .list(null, 1)
                    .getFirst()
                    .id()
                    .toString()
                    .substring(0, 8)))
        .startsWith("Cancelled");
  }

  @Test
  @Order(5)
  void nightsAreAppendedToOneDiscAndThePageFindsAFileOnIt() throws IOException {
    desk.run(
        "plan", "set", "two", "--overdue-hours", "26", "--medium", "", "--copies", "1", "--append");
    desk.run("archive", "run", "app", "--again", "--wait");
    desk.change("src/main.c", "4\n", "And again");
    desk.run("archive", "run", "app", "--wait");

    Disc disc =
        stack.gateway().archives().discs().stream()
            .filter(Disc::appendable)
            .findFirst()
            .orElseThrow();
    assertThat(disc.images()).hasSize(2);
    assertThat(
            desk.run(
                "restore",
                stack.home.resolve(disc.location()),
                "--to",
                scratch.resolve("appended")))
        .contains("app at changeset 4");
    assertThat(desk.run("archive", "verify", disc.name())).contains("no errors");
    page.locator("[data-project=app]").getByText("Which discs hold a file?").click();
    page.getByLabel("The file's path").fill("src/main.c");
    page.getByText("Find").click();
    assertThat(page.locator("table a"))
        .containsText(new String[] {disc.name(), disc.name(), firstDisc().name()});
    Chromium.screenshot(page, "holders");
    page.navigate(stack.url().toString());
  }

  @Test
  @Order(6)
  void aSilentAgentIsOfflineUntilItIsForgotten() {
    assertThat(page.locator("[data-agent=cellar]")).containsText("Offline");
    assertThat(page.locator("#needs")).containsText("Agent cellar has been silent since");
    Chromium.screenshot(page, "offline");

    desk.run("archive", "forget", "cellar");

    assertThat(page.locator("#verdict")).containsText("All work is safe");
  }

  private Disc firstDisc() {
    return stack.gateway().archives().discs().reversed().stream()
        .filter(Disc::simulated)
        .findFirst()
        .orElseThrow();
  }
}
