package weft.e2e.harness;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import weft.testing.Needs;

/** Debian's Chromium, headless, which can reach loopback alone. All tests share one. */
public final class Chromium {
  static final int PATIENCE_MS = Integer.getInteger("weft.patience", 120_000);

  private static Browser browser;

  private Chromium() {}

  /** A page with cookies of its own. */
  public static synchronized Page newPage() {
    if (browser == null) {
      Path chromium = Needs.program("chromium", "chromium");
      Playwright playwright =
          Playwright.create(
              new Playwright.CreateOptions()
                  .setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
      Runtime.getRuntime().addShutdownHook(new Thread(playwright::close));
      browser =
          playwright
              .chromium()
              .launch(
                  new BrowserType.LaunchOptions()
                      .setExecutablePath(chromium)
                      .setArgs(
                          List.of(
                              "--disable-gpu",
                              "--disable-quic",
                              "--disable-sync",
                              "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
      PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MS);
    }
    return browser
        .newContext(new Browser.NewContextOptions().setTimezoneId(Visitor.ZONE))
        .newPage();
  }

  /** Leaves it in {@code e2e/target/screenshots}. */
  public static void screenshot(Page page, String name) {
    page.screenshot(
        new Page.ScreenshotOptions()
            .setPath(Needs.root().resolve("e2e/target/screenshots/" + name + ".png")));
  }
}
