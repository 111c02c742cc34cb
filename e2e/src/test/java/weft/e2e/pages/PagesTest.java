package weft.e2e.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Call;
import weft.e2e.harness.Caller;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Visitor;
import weft.model.ProjectName;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.Role;
import weft.protocol.history.Ref;
import weft.testing.Command;
import weft.testing.Needs;

/** A project's pages in Chromium, on the real histories of 4.4BSD's bin. */
class PagesTest {
  private static final String CAT = "cat/cat.1";
  private static final String PROGRAM =
"""
/*
 * Copies standard input to standard output.
 */
#include <stdio.h>

int
main(void)
{
\tint c;

\twhile ((c = getchar()) != EOF)
\t\tputchar(c);
\tif (ferror(stdin))
\t\tperror("cat");
\treturn 0;
}
""";
  private static final String MARKUP = "\"><img src=x onerror=alert(1)>{place}";
  private static final String ODD_PATH = "d" + MARKUP + "/\u0001a\nb&c=%41#" + MARKUP + ".html";
  private static Caller reader;
  private static long fix;
  private static long oddChange;

  private final String site = Stack.shared().url().toString();
  private final Visitor visitor = new Visitor(Stack.shared(), reader.token());
  private final Page page = visitor.page;

  @BeforeAll
  static void fillTwoProjects(@TempDir Path scratch) throws IOException {
    HttpApi admin = Stack.shared().api();
    ApiProject bsd =
        new ApiProject(admin, "bsd")
            .create(
                Command.of("tar", "-cf", "-", ".")
                    .in(Needs.histories(scratch).resolve("csrg/bin"))
                    .succeed()
                    .bytes());
    Caller writer = Caller.create("pages-writer", Role.WRITER, null);
    ApiProject other = new ApiProject(writer.api(), "bsd");
    bsd.addRef(Ref.Kind.BRANCH, "release/4.4", "Start the release");
    fix =
        other
            .write(
                "release/4.4",
                CAT,
                bsd.read("trunk", CAT)
                    .replace(".Nd concatenate and print files", ".Nd join and print files"),
                "Use a plainer word\n\nThe manual is for beginners too.")
            .number();
    bsd.write("trunk", "cat/cat.c", PROGRAM, "Add the program");
    bsd.write("trunk", "NOTES", "Read cat.c first.\n", "Add notes");
    bsd.move("NOTES", "README", "Name the notes as usual");
    bsd.merge("release/4.4", CAT, "Bring the fix back");
    bsd.addRef(Ref.Kind.TAG, "v4.4", "The first release");
    bsd.lock("echo/echo.1", null);
    other.lock("echo/echo.1", "user1 is away");

    ApiProject odd =
        new ApiProject(admin, "odd")
            .create(Map.of("README", MARKUP + "\n", "long", "line\n".repeat(5001), "blob", "\0"));
    oddChange =
        odd.write(
                "trunk",
                ODD_PATH,
                "<script>alert(1)</script>\n\u0001" + MARKUP + "\n",
                MARKUP + "\u0001\n" + MARKUP)
            .number();
    odd.addRef(Ref.Kind.TAG, "marked", MARKUP);
    odd.lock(ODD_PATH, null);
    new ApiProject(writer.api(), "odd").lock(ODD_PATH, MARKUP + "\n\u0001");
    reader = Caller.create("pages-reader", Role.READER, "bsd");
    Stack.shared()
        .gateway()
        .accounts()
        .grant(new Member(reader.name(), Role.READER), new ProjectName("odd"));
  }

  @AfterEach
  void close() {
    visitor.close();
  }

  @Test
  void thePickerTakesTheDatesThatTheCommandLineTakes() {
    for (String typed : List.of("1990-01-01", "1990-01-01 12:00", "31 Jan 1990")) {
      page.navigate(site + "/projects/bsd/file?path=" + CAT);
      page.locator(".picker summary").click();
      visitor.field("Branch, tag, changeset or date").fill(typed);
      page.keyboard().press("Enter");
      assertThat(page.locator(".picker summary")).containsText("trunk@19");

      assertThat(page.locator(".code").allTextContents())
          .containsExactlyElementsOf(
              Call.of(
                      Needs.root(),
                      Stack.shared().environment(""),
                      "cat",
                      "--project",
                      "bsd",
                      CAT,
                      "--date",
                      typed + " " + Visitor.ZONE)
                  .succeed()
                  .lines()
                  .toList());
    }
  }

  @Test
  void anImportedBranchDeltaIsMarkedAndIsNotTheTrunksLastChange(@TempDir Path scratch)
      throws IOException {
    Files.createDirectories(scratch.resolve("SCCS"));
    Command.of(
            "bash",
            "-ec",
            "echo 1 >f; sccs admin -fb -if -yOn-the-trunk SCCS/s.f; rm f; sleep 1; sccs get -e -b f; echo 2 >f; sccs delta -yOn-a-branch f")
        .in(scratch)
        .succeed();
    Call.of(scratch, Stack.shared().environment(""), "import", ".", "branched").succeed();

    try (Visitor admin = new Visitor(Stack.shared(), Stack.shared().adminToken())) {
      admin.open("/projects/branched/tree");
      assertThat(admin.find(".latest")).containsText("On-the-trunk");
      assertThat(admin.find(".caption")).containsText("On-the-trunk");
      admin.open("/projects/branched/history?path=f");
      assertThat(admin.find(".rows li", "On-a-branch")).containsText("which the trunk never held");
      assertThat(admin.find(".rows li", "On-the-trunk")).not().containsText("never held");
    }
  }

  @Test
  void aReaderWalksFromTheProjectsToALineItsBlameAndItsGraph() {
    assertThat(page.locator("main .name")).hasText(new String[] {"bsd", "odd"});
    visitor.look("projects");
    follow("bsd");
    assertThat(page.locator(".readme")).hasText("Read cat.c first.");
    assertThat(page.locator(".latest").first()).containsText("Bring the fix back");
    visitor.look("tree");
    follow("cat/");
    follow("cat.c");
    assertThat(page.locator("#L2 .hljs-comment")).containsText("Copies standard input");
    assertThat(page.locator(".hljs-keyword").first()).isVisible();
    follow("11");
    assertThat(page.locator("tr:target")).hasId("L11");
    visitor.look("file");

    follow("cat");
    follow("cat.1");
    follow("Blame");
    Locator fixed = page.locator("tr", new Page.LocatorOptions().setHasText("join and print"));
    assertThat(fixed.locator(".origin a")).hasText("8.3.1.1");
    assertThat(page.locator("#L1 .origin")).containsText("bostic");
    visitor.look("blame");
    follow("Graph");
    assertThat(page.locator("svg .merge")).hasCount(1);
    assertThat(page.locator("svg circle")).hasCount(page.locator(".graph li").count());
    assertThat(page.locator(".graph li").last()).containsText("mckusick");
    visitor.look("graph");
    page.locator("main").getByText("History").click();
    assertThat(page.locator(".subject").first()).hasText("Bring the fix back");
    visitor.look("history");
    page.locator("main a.figure").last().click();
    assertThat(page.locator(".caption")).containsText(Pattern.compile("trunk@\\d+ holds"));
  }

  @Test
  void aChangesetShowsItsLinesAndTheChangelogFindsIt() {
    page.navigate(site + "/projects/bsd/changelog");
    assertThat(page.locator("main"))
        .containsText(
            Pattern.compile("as v4.4.*merges release/4.4.*NOTES \u2192 README", Pattern.DOTALL));
    visitor.look("changelog");
    follow("Older entries");
    assertThat(page.locator("main .rows > li")).hasCount(50);
    page.getByLabel("Search the changelog").fill("PAGES-WRITER cat.1 beginners");
    page.keyboard().press("Enter");
    assertThat(page.locator("main .rows > li")).hasCount(1);
    follow("#" + fix);
    assertThat(page.locator(".removed .code")).hasText(".Nd concatenate and print files");
    assertThat(page.locator(".added .code")).hasText(".Nd join and print files");
    visitor.look("changeset");
    follow("View");
    assertThat(page.locator(".picker summary")).hasText("release/4.4@" + fix);
  }

  @Test
  void branchesTagsAndLocksAreListed() {
    follow("bsd");
    follow("Branches and tags");
    assertThat(page.locator("main .name"))
        .containsText(new String[] {"trunk", "v4.4", "release/4.4"});
    visitor.look("refs");
    follow("Locks");
    assertThat(page.locator("main .rows"))
        .containsText(
            Pattern.compile(
                "echo/echo.1.*pages-writer.*Taken from admin: user1 is away", Pattern.DOTALL));
    visitor.look("locks");
    follow("Record");
    assertThat(page.locator("main .rows")).containsText("Taken by pages-writer: user1 is away");
    visitor.look("record");
  }

  @Test
  void theKeyboardAloneSwitchesToABranch() {
    page.navigate(site + "/projects/bsd/tree");
    Stream.of("Tab", "Enter", "Tab", "Enter", "Tab").forEach(page.keyboard()::press);
    visitor.look("picker");
    page.keyboard().type("release/4.4\n");

    assertThat(page.locator(".picker summary")).hasText("release/4.4");
    assertThat(page.locator(".entries")).not().containsText("README");
  }

  @Test
  void markupAndControlCharactersStayTextOnEveryPage() throws IOException {
    String path = "?path=" + HttpApi.encode(ODD_PATH);
    for (String view :
        List.of(
            "tree",
            "tree?path=d" + HttpApi.encode(MARKUP),
            "file" + path,
            "blame" + path,
            "history" + path,
            "graph" + path,
            "changesets/" + oddChange,
            "refs",
            "locks",
            "record" + path,
            "compare?from=1",
            "find?results=true&q=" + HttpApi.encode(MARKUP),
            "search?results=true&q=" + HttpApi.encode(MARKUP),
            "changelog?q=" + HttpApi.encode(MARKUP),
            "file?path=x" + HttpApi.encode(MARKUP),
            "tree?at=" + HttpApi.encode(MARKUP))) {
      page.navigate(site + "/projects/odd/" + view);
      assertThat(page.locator("main").innerText())
          .as(view)
          .contains(MARKUP)
          .doesNotContain("\u0001");
      assertThat(page.locator("main img, main script:not([src]), main b:text-is('src')").count())
          .as(view)
          .isZero();
    }

    page.navigate(site + "/projects/odd/tree");
    assertThat(page.locator(".folder .latest")).containsText(MARKUP);
    page.locator(".folder .grow a").click();
    follow("^Aa^Jb&c=%41#" + MARKUP + ".html");
    assertThat(page.locator("#L1 .hljs-name").first()).hasText("script");
    assertThat(page.locator(".code"))
        .hasText(new String[] {"<script>alert(1)</script>", "^A" + MARKUP});
    visitor.look("markup");
    assertThat(page.waitForDownload(() -> follow("Download")).path())
        .hasContent("<script>alert(1)</script>\n\u0001" + MARKUP + "\n");
  }

  @Test
  void longAndBinaryFilesAndErrorsSayWhatTheyAre() {
    page.navigate(site + "/projects/odd/file?path=long");
    assertThat(page.locator(".note")).hasText("These are lines 1 to 5000 of 5001.");
    page.locator("[rel=next]").click();
    assertThat(page.locator(".lines tr")).hasId("L5001");
    page.navigate(site + "/projects/odd/blame?path=blob");
    assertThat(page.locator(".note")).containsText("binary");

    for (String wrong :
        List.of(
            "odd/nothing",
            "odd/changesets/99",
            "odd/changesets/x",
            "odd/file",
            "odd/raw?path=none",
            "closed/tree")) {
      assertThat(page.navigate(site + "/projects/" + wrong).status()).as(wrong).isBetween(400, 404);
      assertThat(page.locator("[role=alert]").count()).as(wrong).isOne();
    }
    visitor.look("error");
  }

  private void follow(String link) {
    visitor.follow(link);
  }
}
