package weft.e2e.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.Media;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Visitor;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Role;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.Image;
import weft.protocol.history.Project;

/**
 * An operator's days on a server of its own, from its first page to its outages. A reader looks on.
 */
class OperatorPagesTest {
  private static final String FOUND = "2026-01-01-0000aaaa-1";

  @TempDir Path scratch;
  private Stack stack;
  private Visitor operator;
  private Visitor reader;
  private Desk desk;

  @Test
  void eachNeedHasItsButtonForThoseWhoMayPressIt() throws IOException {
    stack =
        Stack.own(
            scratch.resolve("home"),
            Map.of("WEFT_RECORDER", "sim-loader:discs,media=cd-r,bad-sector=40"));
    Process cellar = stack.startAgent("sim:cellar-disc,media=dvd+r");
    try (Visitor first =
            new Visitor(
                stack,
                stack.gateway().addUser(new NewUser("operator1", Role.OPERATOR, null)).token());
        Visitor second =
            new Visitor(
                stack,
                stack.gateway().addUser(new NewUser("reader1", Role.READER, null)).token())) {
      operator = first;
      reader = second;
      importTheFirstProject();
      makeAPlan();
      retryAndCancelAFailedArchive();
      lookAfterADiscOf99Sessions();
      openSevenTabs();
      stack.weft("up").with(Map.of("WEFT_RECORDER", "")).succeed();
      ejectAndKeepThePlaceUntilTheAgentsDie(cellar);
      seeThePartsThatAreDown();
    } finally {
      cellar.destroyForcibly();
      stack.weft("down").succeed();
    }
  }

  private void importTheFirstProject() throws IOException {
    operator.open("/");
    assertThat(operator.find("#first")).containsText("weft import SOURCE PROJECT");
    operator.look("empty-server");
    desk = stack.newProject("app", scratch, Map.of("a", "1\n"));
    assertThat(operator.find("[data-project=app] .plot")).containsText("2 B in all revisions");
    assertThat(operator.find(".calendar th")).hasText("Mon Tue Wed Thu Fri Sat Sun".split(" ", -1));
    assertThat(operator.find(".calendar")).containsText(Pattern.compile("\\d [A-Z][a-z]{2} "));
  }

  private void makeAPlan() {
    operator.follow("Plans");
    operator.follow("New plan");
    operator.field("Name").fill("weekly");
    operator.field("Projects").fill("app");
    operator.field("Schedule").fill("nightly");
    assertThat(operator.find("#runs")).containsText("is not a schedule");
    operator.field("Schedule").fill("0 2 1 1 *");
    operator.field("Time zone").fill("UTC");
    assertThat(operator.find("#runs time"))
        .containsText(new String[] {"-01-01 11:00", "-01-01 11:00", "-01-01 11:00"});
    operator.look("plan");
    operator.press("Save");
    assertThat(operator.find("[data-plan=weekly] time")).hasCount(3);
    operator.find("[data-plan=weekly] a", "Change").click();
    operator.field("Medium").selectOption("CD-R");
    operator.press("Save");
    assertThat(operator.find("[data-plan=weekly]")).containsText("1 \u00d7 CD-R");
    operator.look("plans");
    reader.open("/plans");
    assertThat(reader.find("main :is(button, .button)")).hasCount(0);
  }

  private void retryAndCancelAFailedArchive() {
    operator.follow("Dashboard");
    operator.press("Archive now");
    Locator failed = operator.find("#needs tr", "Failed");
    assertThat(failed).containsText("most likely a bad disc");
    assertThat(failed.locator("details")).not().hasAttribute("open", "");
    assertThat(failed.locator("details")).containsText("sector 40");
    operator.look("alarm");

    UUID id = stack.gateway().archives().list(null, 1).getFirst().id();
    reader.open("/");
    assertThat(reader.find("#needs")).containsText("Failed");
    assertThat(reader.find("main :is(button, .button)")).hasCount(0);
    for (String action :
        List.of(
            "/projects/app/archive",
            "/archives/" + id + "/retry",
            "/archives/" + id + "/cancel",
            "/agents/cellar/eject",
            "/agents/cellar/forget",
            "/plans",
            "/plans/weekly/run",
            "/plans/weekly/remove",
            "/discs/" + FOUND + "/verify",
            "/discs/" + FOUND + "/shelve",
            "/discs/" + FOUND + "/retire",
            "/discs/" + FOUND + "/lost")) {
      assertThat(reader.post(action, "confirmed=yes&shelf=x")).as(action).isEqualTo(403);
    }

    operator.press(failed, "Retry");
    assertThat(operator.find("#archives")).containsText("attempt 6");
    operator.press(failed, "Cancel");
    confirm("Cancel archive", "Cancel the archive");
    assertThat(operator.find("#archives")).containsText("Cancelled");
    operator.follow("Plans");
    operator.press(operator.find("[data-plan=weekly]"), "Remove");
    confirm("Remove the plan weekly?", "Remove");
    assertThat(operator.find("[data-plan]")).hasCount(1);
  }

  private void lookAfterADiscOf99Sessions() {
    IntStream.range(0, 99).forEach(session -> adopt(session, 0));
    operator.open("/");
    Locator unshelved = operator.find("#needs tr", "To shelve");
    unshelved.getByLabel("Shelf").fill("Safe <b>2</b>");
    operator.press(unshelved, "Shelve");
    assertThat(operator.find("#notice")).containsText("is kept at Safe <b>2</b>");
    adopt(98, 12);
    operator.press(operator.find("#needs tr", "Failing disc"), "Read it again");
    assertThat(operator.find("#notice")).containsText("will be read again");

    operator.follow("Discs");
    assertThat(operator.find("tr", FOUND))
        .containsText(
            Pattern.compile(
                "a-project-with-a-long-name-0.*Up to 12 damaged sectors", Pattern.DOTALL));
    operator.look("discs");
    operator.follow(FOUND);
    operator.page.emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.PRINT));
    BoundingBox label = operator.find(".label").boundingBox();
    assertThat(List.of(label.width, label.height))
        .allMatch(pixels -> pixels <= 120 / 25.4 * 96 + 1);
    assertThat(
            operator.find(".label").evaluate("label => label.scrollHeight <= label.clientHeight"))
        .isEqualTo(true);
    assertThat(operator.find(".label")).containsText("97 more sessions");
    operator.page.emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.SCREEN));
    operator.look("disc");

    operator.press("Mark as lost");
    confirm("lost?", "Mark as lost");
    assertThat(operator.find("#state h2")).containsText("lost");
    operator.open("/projects/app/discs?path=a");
    operator.look("holders");
    operator.open("/doctor");
    operator.look("doctor");
  }

  private void openSevenTabs() {
    List<Page> tabs = Stream.generate(reader.page.context()::newPage).limit(7).toList();
    tabs.forEach(tab -> tab.navigate(stack.url().toString()));
    desk.run("edit", "a");
    for (Page tab : tabs) {
      assertThat(tab.locator("#locks")).containsText("admin");
    }
    tabs.forEach(Page::close);
  }

  private void ejectAndKeepThePlaceUntilTheAgentsDie(Process cellar) throws IOException {
    operator.open("/");
    operator.press(operator.find("[data-agent=cellar]"), "Eject");
    assertThat(operator.find("#notice")).hasText("Agent cellar will open its tray.");
    cellar.destroyForcibly();
    retireADiscThatIsReplaced();

    stack.newProject("large", scratch, Map.of("a", ("x".repeat(999) + "\n").repeat(150_000)));
    stack.signal("STOP", "burner-agent");
    operator.follow("Plans");
    operator.press("Run now");
    Locator archive = operator.find("#archives tr", "large");
    Locator cancel = archive.getByText("Cancel");
    cancel.focus();
    operator.page.evaluate("scrollTo(0, 300)");
    operator.find("#archives details summary").first().evaluate("summary => summary.click()");
    // In short turns, so that the burn is caught in its middle.
    while (archive.locator(".bar").count() == 0) {
      stack.signal("CONT", "burner-agent");
      operator.page.waitForTimeout(30);
      stack.signal("STOP", "burner-agent");
      operator.page.waitForTimeout(300);
    }
    assertThat(cancel).isFocused();
    assertThat(operator.find("#archives details[open]")).hasCount(1);
    assertThat(((Number) operator.page.evaluate("scrollY")).intValue()).isGreaterThan(100);

    stack.kill(List.of("burner-agent"));
    assertThat(archive).containsText("Its agent is silent");
    assertThat(operator.find("progress, .badge:text-is('Burning')")).hasCount(0);
    assertThat(operator.find("#needs tr", "Agent embedded"))
        .containsText("in the middle of a burn");
    operator.press(operator.find("#needs tr", "Agent cellar"), "Forget");
    confirm("Forget agent cellar?", "Forget");
    assertThat(operator.find("[data-agent]")).hasCount(1);
  }

  private void retireADiscThatIsReplaced() {
    desk.run("archive", "run", "app", "--wait");
    String disc = stack.project("app").copies().getFirst().copies().getFirst().disc();
    operator.open("/discs/" + disc);
    operator.press("Retire");
    confirm("Retire " + disc, "Retire");
    assertThat(operator.find("#refusal"))
        .containsText(Pattern.compile("a retained archive needs.*mark it as lost", Pattern.DOTALL));
    desk.run("archive", "retire", disc, "--lost");
    Stack.eventually()
        .until(
            () ->
                stack.project("app").copies().stream()
                    .anyMatch(archive -> !archive.copies().getFirst().disc().equals(disc)));
    operator.open("/discs/" + disc);
    operator.press("Retire");
    confirm("Retire " + disc, "Retire");
    assertThat(operator.find("#state h2")).containsText("retired");
  }

  private void seeThePartsThatAreDown() {
    stack.kill(List.of("broker", "lock-service"));
    assertThat(operator.find("#down"))
        .containsText(
            Pattern.compile("lock-service is down.*Kafka is down.*weft up", Pattern.DOTALL));
    operator.look("outage");
    reader.open("/projects/app/file?path=a");
    assertThat(reader.find("main"))
        .containsText(Pattern.compile("since lock-service is down.*1", Pattern.DOTALL));
  }

  private void confirm(String question, String button) {
    assertThat(operator.find("main h2")).containsText(question);
    operator.press(button);
  }

  /** Enters one session of a real disc, as if it had been read. */
  private void adopt(int session, int damaged) {
    String volume = session == 0 ? FOUND : "2026-01-01-%08d-1".formatted(session);
    String project = "a-project-with-a-long-name-" + session;
    Instant time = Instant.now().minusSeconds(1000 - session);
    stack
        .api()
        .post(
            "/api/v1/discs",
            new FoundImage(
                new UUID(1, session),
                time,
                "default",
                null,
                List.of(volume),
                new Project(new ProjectName(project), session + 1, "0".repeat(64)),
                List.of(
                    new ManifestEntry(
                        ManifestEntry.changelogOf(project), "0".repeat(64), 1, false, volume, 0)),
                null,
                new BurnResult.Written(
                    FOUND,
                    "DVD+R",
                    false,
                    "/dev/sr0",
                    false,
                    new Image(volume, 1000L * session, 1000, "0".repeat(64), "")),
                new DiscReading(
                    UUID.randomUUID(),
                    time,
                    "cellar",
                    "a drive",
                    List.of(
                        new DiscReading.Finding(
                            volume, 1000, damaged, 0, 90, damaged > 0 ? "..r." : "...."))),
                null));
  }
}
