package weft.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * One user in Chromium. Closing fails if a page loaded anything from elsewhere, or ran into an
 * error.
 */
public final class Visitor implements AutoCloseable {
  public static final String ZONE = "Asia/Tokyo";
  private static final int PHONE = 390;

  public final Page page = Chromium.newPage();
  private final String site;
  private final List<String> faults = new CopyOnWriteArrayList<>();

  /** Not signed in. */
  public Visitor(Stack stack) {
    site = stack.url().toString();
    page.setDefaultTimeout(Chromium.PATIENCE_MS);
    page.onRequest(
        request -> {
          if (!request.url().startsWith(site + "/")) {
            faults.add(request.url());
          }
        });
    page.onPageError(faults::add);
    page.onDialog(
        dialog -> {
          faults.add(dialog.message());
          dialog.dismiss();
        });
    page.onConsoleMessage(
        message -> {
          if (message.text().contains("Content Security Policy")) {
            faults.add(message.text());
          }
        });
  }

  public Visitor(Stack stack, String token) {
    this(stack);
    open("/projects");
    signIn(token);
    page.waitForURL(site + "/projects");
  }

  public void signIn(String token) {
    page.getByLabel("Token").fill(token);
    page.keyboard().press("Enter");
  }

  /** Returns the reply's status. */
  public int open(String address) {
    return page.navigate(site + address).status();
  }

  public Locator find(String selector) {
    return page.locator(selector);
  }

  public Locator find(String selector, String text) {
    return page.locator(selector, new Page.LocatorOptions().setHasText(text));
  }

  public Locator field(String label) {
    return page.getByLabel(label).first();
  }

  public void follow(String link) {
    page.getByRole(AriaRole.LINK, new Page.GetByRoleOptions().setName(link).setExact(true))
        .first()
        .click();
  }

  public void press(String button) {
    press(find("body"), button);
  }

  /** With the keyboard. */
  public void press(Locator within, String button) {
    within
        .getByRole(AriaRole.BUTTON, new Locator.GetByRoleOptions().setName(button).setExact(true))
        .first()
        .press("Enter");
  }

  /**
   * Sends a form as the page would, whether or not the page offers it. Returns the reply's status.
   */
  public int post(String address, String form) {
    return (Integer)
        page.evaluate(
            "([address, body]) => fetch(address, {method: 'POST', body: new URLSearchParams(body)}).then(reply => reply.status)",
            List.of(address, form));
  }

  /**
   * Leaves screenshots in light, in dark and on a phone. In each, axe-core must find no serious
   * fault and nothing may stick out sideways. The Tab key must reach every control.
   */
  public void look(String name) {
    page.waitForLoadState();
    page.evaluate(axe());
    check(name + "-light");
    assertThat(
            page.evaluate(
                """
                [...document.querySelectorAll('a, button, input, select, textarea, summary, [onclick], [role=button]')]
                  .filter(each => each.checkVisibility() && !each.matches(':disabled, .number a') && (each.tabIndex < 0 || each.matches('a:not([href])')))
                  .map(each => each.outerHTML).join()"""))
        .as(name)
        .isEqualTo("");
    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
    assertThat(page.evaluate("getComputedStyle(document.body).backgroundColor"))
        .isEqualTo("rgb(18, 22, 28)");
    check(name + "-dark");
    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.LIGHT));
    page.setViewportSize(PHONE, 844);
    check(name + "-phone");
    page.setViewportSize(1280, 720);
  }

  private void check(String name) {
    Chromium.screenshot(page, name);
    assertThat(page.evaluate("document.documentElement.scrollWidth"))
        .as(name)
        .isEqualTo(page.viewportSize().width);
    assertThat(
            page.evaluate(
                """
                axe.run({resultTypes: ['violations']}).then(found => found.violations.filter(fault => ['serious', 'critical'].includes(fault.impact))
                  .map(fault => fault.id + ': ' + fault.nodes[0].html + ' ' + fault.nodes[0].failureSummary).join('\\n'))"""))
        .as(name)
        .isEqualTo("");
  }

  private static String axe() {
    try (InputStream script = Visitor.class.getResourceAsStream("/axe.min.js")) {
      return "() => {" + new String(script.readAllBytes(), UTF_8) + "}";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    page.context().close();
    assertThat(faults).isEmpty();
  }
}
