package weft.e2e.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Visitor;
import weft.model.Changeset;

/** Locks, check-ins and administration, from a browser alone. */
class BrowserWorkTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void aWriterLocksDownloadsAndChecksInUnderTheSameLocksAsAWorkspace() throws IOException {
    Desk desk =
        stack.newProject("papers", scratch, Map.of("doc/spec.txt", "1\n", "src/main.c", "1\n"));
    desk.run("settings", "--joint", "--comment-pattern", "^HW-");
    byte[] large = new byte[40 << 20];
    new Random(1).nextBytes(large);
    Path changed = Files.write(scratch.resolve("spec (1).txt"), large);
    try (Visitor author =
        new Visitor(
            stack,
            desk.run("user", "add", "author1", "--project", "papers", "--path", "doc").strip())) {
      author.open("/projects/papers/file?path=doc/spec.txt");
      author.follow("Change");
      author.look("work");
      assertThat(author.page.waitForDownload(() -> author.press("Lock and download")).path())
          .hasContent("1\n");
      assertThat(desk.refused("edit", "doc/spec.txt"))
          .contains("locked by author1 in a web browser");

      author.field("The changed file").setInputFiles(changed);
      author.field("Comment").fill("No number");
      author.page.evaluate(
          "() => { window.shown = []; new MutationObserver(() => shown.push(document.querySelector('output').value)).observe(document.querySelector('output'), {childList: true}) }");
      author.press("Check in");
      assertThat(author.find(".refusal")).containsText("must match ^HW-");
      assertThat(author.page.evaluate("shown.join()").toString()).contains("storing and checking");
      author.look("upload");
      author.field("Comment").fill("HW-1 Gr\u00f6\u00dfer\n\nTwo lines");
      author.press("Check in");
      assertThat(author.find("#notice")).hasText("Checked in 1 file as changeset 4.");

      author.open("/projects/papers/tree?path=doc");
      author.follow("Add files");
      author.look("add");
      author
          .field("Files")
          .setInputFiles(
              new Path[] {
                Files.writeString(scratch.resolve("\u00e4 \"b\".txt"), "\r\n"),
                Files.writeString(scratch.resolve("empty"), "")
              });
      author.field("Folder").fill("doc\\new\\");
      author.field("Comment").fill("HW-2");
      author.press("Check in");
      assertThat(author.find(".entries .grow a"))
          .hasText(new String[] {"empty", "\u00e4 \"b\".txt"});
      assertThat(author.post("/projects/papers/lock?path=src/main.c", "")).isEqualTo(403);
    }
    desk.run("update");
    assertThat(desk.root.resolve("doc/spec.txt")).hasBinaryContent(large);
    assertThat(desk.read("doc/new/\u00e4 \"b\".txt")).isEqualTo("\r\n");
    assertThat(stack.project("papers").changeset(4))
        .extracting(Changeset::author, Changeset::comment)
        .containsExactly("author1", "HW-1 Gr\u00f6\u00dfer\n\nTwo lines");
    assertThat(desk.run("locks")).isEmpty();
  }

  @Test
  void aLockIsTakenWithAReasonOrGivenUpAndAStaleFormOverwritesNothing() throws IOException {
    Desk desk = stack.newProject("contested", scratch, Map.of("a", "1\n"));
    desk.run("edit", "a");
    try (Visitor writer = new Visitor(stack, desk.run("user", "add", "author2").strip());
        Visitor reader =
            new Visitor(stack, desk.run("user", "add", "onlooker", "--role", "reader").strip())) {
      writer.open("/projects/contested/locks");
      writer.follow("Take");
      writer.field("Reason").fill("Urgent");
      writer.look("take");
      writer.page.waitForDownload(() -> writer.press("Take the lock and download"));
      assertThat(desk.run("locks", "--history")).contains("author2", "Urgent");

      desk.run("edit", "--take", "a", "--reason", "More urgent");
      desk.change("a", "theirs\n", "Meanwhile");
      writer
          .field("The changed file")
          .setInputFiles(Files.writeString(scratch.resolve("a"), "stale\n"));
      writer.field("Comment").fill("Late");
      writer.press("Check in");
      assertThat(writer.find(".refusal")).containsText("a is now at 1.2");
      writer.page.reload();
      assertThat(writer.find("main"))
          .containsText("admin took your last lock on this file: More urgent");

      writer.page.waitForDownload(() -> writer.press("Lock and download"));
      reader.open("/projects/contested/file?path=a");
      assertThat(reader.find(".tabs a:text-is('Change')")).hasCount(0);
      for (String action : List.of("lock?path=a", "unlock?path=a", "upload?path=a", "add")) {
        assertThat(reader.post("/projects/contested/" + action, "reason=mine&confirmed=yes"))
            .isEqualTo(403);
      }
      writer.press("Give up the lock");
      assertThat(writer.find("main h2")).hasText("Give up your lock on a?");
      writer.look("question");
      assertThat(desk.run("locks")).contains("author2");
      writer.press("Give up the lock");
      assertThat(writer.find("main")).containsText("Nobody holds a lock");
    }
    assertThat(desk.run("cat", "a")).isEqualTo("theirs\n");
  }

  @Test
  void anAdministratorInvitesAUserAndManagesRolesTokensPoliciesAndHooks() throws IOException {
    Desk desk = stack.newProject("governed", scratch, Map.of("doc/a", "1\n"));
    try (Visitor admin = new Visitor(stack, stack.adminToken());
        Visitor invited = new Visitor(stack)) {
      admin.follow("Users");
      admin.field("Name").fill("invited1");
      admin.find("[name=role]").selectOption("reader");
      admin.find("[name=project]").selectOption("governed");
      admin.look("users");
      admin.press("Add the user");
      String link = admin.find("#secret").textContent();
      admin.look("invitation");

      invited.page.navigate(link);
      invited.look("welcome");
      invited.press("Show my token and sign in");
      String token = invited.find("#secret").textContent();
      assertThat(invited.find("#commands")).containsText("weft login " + stack.url());
      invited.look("setup");
      assertThat(Call.of(scratch, stack.environment(token), "user", "me").succeed())
          .contains("invited1", "reader on governed");
      assertThat(invited.post("/welcome", link.replaceFirst(".*\\?", ""))).isEqualTo(403);
      assertThat(invited.find("header a", "Users")).hasCount(0);
      for (String action :
          List.of(
              "/users",
              "/users/admin/tokens",
              "/users/invited1/grant",
              "/users/admin/disable",
              "/users/admin/invite",
              "/hooks",
              "/projects/governed/settings",
              "/projects/governed/grant")) {
        assertThat(invited.post(action, "name=x&role=administrator&user=invited1"))
            .as(action)
            .isEqualTo(403);
      }

      admin.open("/projects/governed/settings");
      admin.field("Files that are never merged").fill("*.net\r\n\r\n /mechanics \n");
      admin.field("Branches that only").fill("nowhere");
      admin.field("Each check-in needs").check();
      admin.press("Save");
      assertThat(admin.find(".refusal")).containsText("no branch or tag nowhere");
      admin.field("Branches that only").fill("trunk");
      admin.press("Save");
      assertThat(admin.find("#notice")).hasText("The policies are saved.");
      assertThat(desk.run("settings"))
          .contains("*.net /mechanics", "protected branches: trunk", "MRs: required");
      admin.find("#roles .fields [name=user]").fill("invited1");
      admin.field("Only on the folder").fill("doc");
      admin.press("Give the role");
      assertThat(admin.find("#roles")).containsText("writer on doc");
      admin.look("settings");
      admin.press(admin.find("#roles li", "writer on doc"), "Take away");
      assertThat(admin.find("#roles li")).hasCount(1);

      admin.follow("Hooks");
      admin.find("[name=project]").selectOption("governed");
      // A path of this stack that takes no event.
      admin.field("Address").fill(stack.url() + "/api/hook");
      admin.press("Add the hook");
      assertThat(admin.find("#secret")).hasText(Pattern.compile("[0-9a-f]{64}"));
      admin.look("hooks");
      admin.press(admin.find(".rows li", "governed"), "Remove");
      assertThat(admin.find("main h2")).hasText("Remove this webhook?");
      admin.press("Remove");
      assertThat(admin.find("#notice")).hasText("The webhook is removed.");

      invited.follow("invited1");
      invited.field("What it is for").fill("laptop");
      invited.press("Make a token");
      String second = invited.find("#secret").textContent();
      admin.open("/users/invited1");
      admin.find("[name=role]").selectOption("operator");
      admin.press("Give the role");
      assertThat(admin.find("#roles")).containsText("operator on all projects");
      admin.look("user");
      admin.press(admin.find("#roles li", "operator"), "Take away");
      assertThat(admin.find("#roles li")).hasCount(1);
      admin.press(admin.find("#tokens li", "laptop"), "Revoke");
      assertThat(admin.find("main h2")).containsText("Revoke the token");
      admin.press("Revoke");
      assertThat(admin.find("#tokens li")).hasCount(1);
      assertThat(new Caller("", second).get("/api/v1/me").statusCode()).isEqualTo(401);
      admin.press("Disable");
      assertThat(admin.find("main h2").first()).containsText("disabled");
      assertThat(new Caller("", token).get("/api/v1/me").statusCode()).isEqualTo(401);
      admin.press("Enable");
      assertThat(admin.find("#notice")).hasText("invited1 is enabled.");
      admin.press("Make a link for a new token");
      assertThat(admin.find("#secret")).containsText("/welcome?code=");
    }
  }

  @Test
  void aFormFromAnotherSiteChangesNothing() throws IOException {
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    other.createContext(
        "/",
        exchange -> {
          byte[] form =
              ("<form method=post action='"
                      + stack.url()
                      + "/users'><input name=name value=planted><input name=role value=administrator><button>Win</button></form>")
                  .getBytes(UTF_8);
          exchange.getResponseHeaders().add("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, form.length);
          exchange.getResponseBody().write(form);
          exchange.close();
        });
    other.start();
    try (Visitor admin = new Visitor(stack, stack.adminToken())) {
      Page tab = admin.page.context().newPage();
      tab.navigate("http://127.0.0.1:" + other.getAddress().getPort());
      tab.getByText("Win").click();

      assertThat(tab.locator("[role=alert]")).hasText("this form was sent from another site");
      assertThat(stack.gateway().userNames()).doesNotContain("planted");
    } finally {
      other.stop(0);
    }
  }
}
