package weft.e2e.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Chromium;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

/** The dashboard in headless Chromium. Screenshots are left in {@code e2e/target/screenshots}. */
class DashboardTest {

  private final Stack stack = Stack.shared();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  @TempDir Path scratch;
  private Page page;

  @BeforeEach
  void open() {
    page = Chromium.newPage();
    page.onRequest(request -> requests.add(request.url()));
  }

  @AfterEach
  void close() {
    page.close();
    assertThat(requests).allMatch(url -> url.startsWith(stack.url() + "/"));
  }

  @Test
  void anOperatorSignsInAndSeesABurnGoFromQueuedToVerified() throws IOException {
    // Large enough that its burn is many progress events long.
    Desk desk =
        stack.newProject("watched", scratch, Map.of("a", ("x".repeat(999) + "\n").repeat(150_000)));
    page.navigate(stack.url().toString());
    signIn("wrong");
    assertThat(page.locator("[role=alert]")).hasText("The server knows no such token.");
    Chromium.screenshot(page, "sign-in");
    signIn(stack.setting("admin-token"));
    assertThat(page.locator("[data-project=watched]"))
        .containsText(Pattern.compile("On no copy.*minutes", Pattern.DOTALL));
    page.evaluate(
        """
        () => {
          window.phases = [];
          new MutationObserver(() => document.querySelectorAll('#agents .bar').forEach(bar => phases.push(bar.textContent.trim())))
              .observe(document.body, {childList: true, characterData: true, subtree: true});
        }""");

    Locator archive = page.locator("#archives tr", new Page.LocatorOptions().setHasText("watched"));
    stack.signal("STOP", "burner-agent");
    try {
      desk.run("archive", "run", "watched");
      assertThat(archive).containsText("Queued");
      // In short turns, since a fast machine ends the burn between two renderings.
      for (int turn = 0; turn < 60 && page.evaluate("phases.join()").equals(""); turn++) {
        stack.signal("CONT", "burner-agent");
        page.waitForTimeout(50);
        stack.signal("STOP", "burner-agent");
        page.waitForTimeout(1500);
      }
    } finally {
      stack.signal("CONT", "burner-agent");
    }

    assertThat(archive).containsText("Verified");
    assertThat(page.locator("[data-project=watched]"))
        .containsText(
            Pattern.compile("On this machine only.*Changeset 1.*simulated", Pattern.DOTALL));
    assertThat(page.evaluate("phases.join()").toString())
        .containsPattern("(Mastering|Writing|Reading back) \\d+%");
    Chromium.screenshot(page, "verified");
  }

  @Test
  @Tag("slow")
  void aBadSectorFailsVerificationAndShowsUntilAGoodDiscIsBurned() throws IOException {
    Desk desk = stack.newProject("faulty", scratch, Map.of("a", "1\n"));
    followLink();
    try {
      stack
          .weft("up")
          .with(Map.of("WEFT_RECORDER", "sim-loader:discs,media=cd-r,bad-sector=40"))
          .succeed();
      assertThat(desk.refused("archive", "run", "faulty", "--wait"))
          .contains("attempt 3 on embedded failed", "sector 40");
    } finally {
      stack.weft("up").with(Map.of("WEFT_RECORDER", "")).succeed();
    }

    Locator archive = page.locator("#archives tr", new Page.LocatorOptions().setHasText("faulty"));
    assertThat(archive)
        .containsText(Pattern.compile("Failed.*attempt 3.*sector 40", Pattern.DOTALL));
    assertThat(page.locator("[data-project=faulty]")).containsText("archive failed");
    assertThat(stack.discs("faulty")).isEmpty();
    Chromium.screenshot(page, "failed");

    desk.run("archive", "run", "faulty", "--wait");
    assertThat(page.locator("[data-project=faulty]")).containsText("On this machine only");
  }

  @Test
  void locksAndCheckinsAppearLiveAsTextAndSigningOutEndsTheSession() throws IOException {
    String markup = "<img src=x onerror=alert(1)>{board}";
    Desk desk = stack.newProject("markup", scratch, Map.of(markup, "1\n"));
    followLink();

    desk.run("edit", markup);
    assertThat(page.locator("#locks")).containsText(markup);
    desk.write(markup, "2\n");
    desk.run("checkin", "-m", markup + "\n\ndata: second line");
    assertThat(page.locator("#checkins")).containsText(markup);
    assertThat(page.locator("#locks")).not().containsText(markup);
    assertThat(page.locator("main img")).hasCount(0);
    assertThat(page.evaluate("fetch('/api/v1/projects').then(reply => reply.status)"))
        .isEqualTo(401);

    Page otherTab = page.context().newPage();
    otherTab.navigate(stack.url().toString());
    page.getByText("Sign out").click();
    assertThat(otherTab).hasURL(stack.url() + "/sign-in");
    otherTab.close();
    assertThat(page).hasURL(stack.url() + "/sign-in");
    page.navigate(stack.url().toString());
    assertThat(page).hasURL(stack.url() + "/sign-in");
  }

  private void signIn(String token) {
    page.getByLabel("Token").fill(token);
    page.locator("button").click();
  }

  private void followLink() {
    page.navigate(stack.url() + stack.gateway().signInLink().route());
    assertThat(page).hasTitle("Dashboard \u00b7 Weft");
  }
}
