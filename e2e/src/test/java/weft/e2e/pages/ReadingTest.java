package weft.e2e.pages;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Visitor;

/** Links, diffs, pictures and searches, in Chromium. */
class ReadingTest {
  private static final Stack STACK = Stack.shared();
  private static final String AT = "/projects/manual";
  private static final String README =
      """
      # The *manual*

      See [the guide](doc/guide.txt), [the folder](doc/) and [a trap](javascript:alert(1)).

      ![Logo](doc/logo.png) ![Tracker](http://127.0.0.1:1/pixel.png) ![Other](//127.0.0.1:1/pixel.png)

      <script>alert(1)</script><img src=x onerror=alert(1)><link rel=stylesheet href=//127.0.0.1:1/a.css>

      | Pin | Use |
      | --- | --: |
      | 1 | ~~Clock~~ |
      """;
  private static final String SVG =
      "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='30' onload='alert(1)'><script>alert(1)</script><image href='http://127.0.0.1:1/x.png'/><rect width='40' height='30' style='fill:teal'/></svg>\n";

  @TempDir static Path scratch;
  private static Desk desk;
  private static String token;

  private final Visitor reader = new Visitor(STACK, token);

  @BeforeAll
  static void fillAProject() throws IOException {
    Map<String, String> files =
        new HashMap<>(
            Map.of(
                "README.md",
                README,
                "doc/guide.txt",
                "Set the clock to 8 MHz.\n",
                "doc/plot.svg",
                SVG,
                "long.txt",
                lines(12_000),
                "linked.txt",
                lines(60),
                "old-name",
                "1\n"));
    IntStream.range(0, 600).forEach(n -> files.put("parts/p" + n, "part " + n + "\n"));
    desk = STACK.newProject("manual", scratch, files);
    desk.run("tag", "v1");
    desk.create("doc/logo.png", picture(0xcc2222));
    token =
        desk.run("user", "add", "manual-reader", "--role", "reader", "--project", "manual").strip();
  }

  @AfterEach
  void close() {
    reader.close();
  }

  @Test
  void aLinkToALineOutlivesNewLinesARenameAReusedNameAndASignIn() throws IOException {
    reader.open(AT + "/file?path=linked.txt");
    reader.follow("40");
    assertThat(reader.page).hasURL(Pattern.compile("at=trunk%40\\d+.*#L40$"));
    String shared = reader.page.url();

    desk.change("linked.txt", "above\n" + lines(60), "Add a line above");
    desk.run("mv", "linked.txt", "elsewhere.txt");
    desk.run("checkin", "-m", "Rename");
    desk.create("linked.txt", "another file\n".repeat(60));

    try (Visitor colleague = new Visitor(STACK)) {
      colleague.page.navigate(shared);
      colleague.look("sign-in");
      colleague.signIn(token);
      assertThat(colleague.find("tr:target .code")).hasText("line 40");
    }
  }

  @Test
  void aLineOnALaterPageIsFoundAndBlameKeepsIt() {
    reader.open(AT + "/file?path=long.txt#L7000");
    assertThat(reader.find("tr:target .code")).hasText("line 7000");
    reader.follow("Blame");
    assertThat(reader.find("tr:target .origin")).hasCount(1);
    assertThat(reader.find("tr:target")).hasId("L7000");
    assertThat(reader.find("tr:target")).isInViewport();
  }

  @Test
  void theGraphShowsARenameAndAMergeAndATagShowsTheOldName() throws IOException {
    desk.run("mv", "old-name", "new-name");
    desk.run("checkin", "-m", "Name it well");
    desk.run("branch", "side");
    new Desk(STACK, "manual", scratch, "", "--at", "side", "--only", "doc")
        .create("doc/born-aside", "1\n");
    desk.run("merge", "side");
    desk.run("checkin", "-m", "Take the side");

    reader.open(AT + "/graph?path=doc/born-aside");
    assertThat(reader.find(".graph li").first())
        .containsText(Pattern.compile("merges side@\\d+ into trunk"));
    assertThat(reader.find("svg .merge")).hasCount(1);
    reader.open(AT + "/graph?path=new-name");
    assertThat(reader.find(".graph li").first()).containsText("renamed from old-name to new-name");
    reader.look("graph-renamed");

    reader.follow("Content");
    reader.find(".picker summary").click();
    reader.find(".picker a", "v1").click();
    assertThat(reader.find(".crumbs")).containsText("old-name");

    reader.open(AT + "/file?path=doc/born-aside");
    reader.find(".picker summary").click();
    reader.find(".picker a", "v1").click();
    assertThat(reader.find("[role=alert]")).containsText("v1 does not have doc/born-aside");
    assertThat(reader.find(".tabs a", "Changelog")).isVisible();
  }

  @Test
  void blameLeadsToThatFilesDiffInALargeChangeset() {
    reader.open(AT + "/blame?path=parts/p599");
    reader.find(".origin a").click();

    assertThat(reader.find(".diff")).hasCount(1);
    assertThat(reader.find(".diff .added")).containsText("part 599");
    reader.find("#files summary").click();
    reader.follow("doc/guide.txt");
    assertThat(reader.find(".diff .added")).containsText("8 MHz");
  }

  @Test
  void aFilesPageAndRowNameItsHolderAndLocksCanBeSearched() throws IOException {
    Desk holder = STACK.newUser("hoarder", "manual", scratch);
    holder.run("edit", "parts");

    reader.open(AT + "/tree?path=parts");
    assertThat(reader.find(".entries li", "p123")).containsText("locked by hoarder");
    reader.open(AT + "/file?path=parts/p599");
    assertThat(reader.find(".holder")).containsText("Locked by hoarder");
    reader.follow("Locks");
    reader.field("Search the locks").fill("P598 HOARDER");
    reader.page.keyboard().press("Enter");
    assertThat(reader.find("main .rows > li"))
        .hasText(new Pattern[] {Pattern.compile("parts/p598")});
  }

  @Test
  void aDiffSaysWhatItsLinesDoNotShow() throws IOException {
    String wide = "x".repeat(2500);
    String[][] cases = {
      {"a\nb\n", "a\r\nb\r\n", "Line ends changed from LF to CRLF"},
      {"a\n", "a", "now ends without a newline"},
      {"a", "a\n", "now ends with a newline"},
      {"\u00e4\n", "\u00c3\u00a4\n", "from Latin-1 to UTF-8"},
      {"a\n", "\u00ef\u00bb\u00bfa\n", "byte order mark was added"},
      {
        wide + "old\n",
        wide + "new\n",
        "column 2501, past what is shown: from \u201cold\u201d to \u201cnew\u201d"
      },
      {"a\n", "a\n", "from a plain file to an executable"}
    };
    for (int side = 0; side < 2; side++) {
      for (int n = 0; n < cases.length; n++) {
        desk.write("unseen/" + n, cases[n][side]);
      }
      if (side == 0) {
        desk.run("add", "unseen");
      } else {
        desk.root.resolve("unseen/6").toFile().setExecutable(true);
      }
      desk.run("checkin", "-m", "Change what is hard to see");
    }

    reader.open(AT + "/changesets/" + STACK.project("manual").head().changeset());

    assertThat(reader.find(".told"))
        .containsText(Stream.of(cases).map(each -> each[2]).toArray(String[]::new));
    assertThat(reader.find(".told")).hasCount(cases.length);
  }

  @Test
  void oddAddressesAndASecondSignOutGetTheRightPages() {
    assertThat(reader.open(AT + "/tree?utm_source=mail")).isEqualTo(200);
    for (String mistyped : List.of("/projcts", AT + "/tre", "/discs/a/b/c")) {
      assertThat(reader.open(mistyped)).isEqualTo(404);
      assertThat(reader.find("main h2")).hasText("Not found");
    }
    Page other = reader.page.context().newPage();
    other.navigate(STACK.url() + "/projects");
    reader.press("Sign out");
    assertThat(reader.page).hasURL(STACK.url() + "/sign-in");
    other.getByText("Sign out").click();
    assertThat(other.getByLabel("Token")).isVisible();
  }

  @Test
  void aReadmeIsRenderedAndNeitherItNorAnSvgRunsOrLoadsAnything() {
    reader.open(AT + "/tree");
    assertThat(reader.find(".markdown h3 em")).hasText("manual");
    assertThat(reader.find(".markdown td del")).hasText("Clock");
    assertThat(reader.find(".markdown")).containsText("[Tracker]");
    assertThat(reader.find(".markdown")).containsText("<script>alert(1)</script>");
    assertThat(reader.find(".markdown :is(script, link, [onerror], [href^=javascript])"))
        .hasCount(0);
    assertThat(reader.find(".markdown img")).hasJSProperty("naturalWidth", 120);
    reader.look("readme");

    reader.follow("the folder");
    reader.follow("plot.svg");
    assertThat(reader.find(".pictures img")).hasJSProperty("naturalWidth", 40);
    HttpResponse<String> direct =
        new Caller("", token).get(reader.find(".pictures img").getAttribute("src"));
    assertThat(direct.headers().allValues("Content-Security-Policy"))
        .anyMatch(policy -> policy.startsWith("sandbox; default-src 'none'"));
    assertThat(direct.headers().firstValue("Content-Disposition").orElseThrow())
        .startsWith("attachment");
  }

  @Test
  void twoPointsAndAStashAreComparedWithPicturesAndWordsSideBySide() throws IOException {
    long before = STACK.project("manual").head().changeset();
    desk.change("doc/logo.png", picture(0x2222cc), "Paint it blue");
    desk.change("doc/guide.txt", "Set the clock to 16 MHz.\n", "Double the clock");

    reader.open(AT + "/compare");
    reader.field("From").fill("" + before);
    reader.press("Compare");
    assertThat(reader.find("mark")).hasText(new String[] {"8", "16"});
    reader.follow("Side by side");
    assertThat(reader.find(".split tr:has(.removed):has(.added) mark"))
        .hasText(new String[] {"8", "16"});
    assertThat(reader.find(".pictures img")).hasCount(2);
    assertThat(reader.find(".pictures img").last()).hasJSProperty("naturalWidth", 120);
    reader.look("compare");

    desk.write("doc/guide.txt", "Set the clock to 32 MHz.\n");
    desk.run("stash", "-m", "Try it faster");
    reader.follow("Stashes");
    reader.look("stashes");
    reader.follow("Try it faster");
    assertThat(reader.find("mark")).hasText(new String[] {"16", "32"});
    reader.look("stash");
    assertThat(reader.find("button", "Drop")).hasCount(0);
    assertThat(reader.post(AT + "/stashes/1/drop", "confirmed=yes")).isEqualTo(403);
    try (Visitor author = new Visitor(STACK, STACK.adminToken())) {
      author.open(AT + "/stashes/1");
      author.press("Drop");
      assertThat(author.find("main h2")).hasText("Drop stash 1?");
      author.press("Drop");
      assertThat(author.find("main")).containsText("Nobody has put work aside");
    }
  }

  @Test
  void filesAreFoundByNameAndByContentAndAFolderComesAsAZip() throws IOException {
    reader.open(AT + "/tree");
    reader.follow("Go to file");
    reader.field("Go to file").fill("GUIDE doc");
    reader.page.keyboard().press("Enter");
    assertThat(reader.find("#results li")).hasText(new String[] {"doc/guide.txt"});
    reader.look("find");

    reader.open(AT + "/tree?at=v1");
    reader.follow("Search");
    reader.field("Search").fill("LINE 11999");
    reader.page.keyboard().press("Enter");
    assertThat(reader.find("#step")).hasText("That is all.");
    reader.look("search");
    reader.follow("long.txt:11999");
    assertThat(reader.find("tr:target .code")).hasText("line 11999");
    reader.open(AT + "/search?q=l.ne");
    assertThat(reader.find("#step")).hasText("Nothing was found.");
    reader.open(AT + "/search?q=(&regex=true");
    assertThat(reader.find("#step [role=alert]")).isVisible();

    reader.open(AT + "/tree?path=doc&at=v1");
    try (ZipFile zip =
        new ZipFile(
            reader.page.waitForDownload(() -> reader.follow("Download zip")).path().toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .containsExactly("doc/guide.txt", "doc/plot.svg");
      assertThat(zip.getInputStream(zip.getEntry("doc/plot.svg"))).hasContent(SVG);
    }
  }

  @Test
  void aChangesetSaysWhereItIsKeptInTheReadersZoneAndItsLinkOutlivesARenameOfTheProject()
      throws IOException {
    Desk kept = STACK.newProject("shelved", scratch, Map.of("a", "1\n"));
    kept.run("user", "grant", "manual-reader", "reader", "--project", "shelved");
    kept.run("archive", "run", "shelved", "--wait");
    String disc = STACK.project("shelved").copies().getFirst().copies().getFirst().disc();
    kept.run("archive", "shelve", disc, "Safe 2");
    kept.change("a", "2\n", "Later");
    assertThat(kept.run("log", "--copies"))
        .containsPattern(
            "(?s)changeset 2 .*kept +on no copy.*changeset 1 .*kept +"
                + disc
                + ", .*at Safe 2.*last read 20");
    kept.run("project", "rename", "shelved", "reshelved");

    reader.open("/projects/shelved/changesets/1");
    reader.find("#copies summary").click();
    assertThat(reader.find("#copies"))
        .containsText(Pattern.compile(disc + ": .*at Safe 2.*last read 20"));
    assertThat(reader.find(".inset time").first())
        .hasText(
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm")
                .format(
                    STACK
                        .project("reshelved")
                        .changeset(1)
                        .time()
                        .atZone(ZoneId.of(Visitor.ZONE))));
    reader.look("copies");
    reader.open("/projects/reshelved/changesets/2");
    assertThat(reader.find("#copies")).containsText("on no copy");
  }

  private static String lines(int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(n -> "line " + n + "\n")
        .collect(Collectors.joining());
  }

  private static String picture(int colour) throws IOException {
    BufferedImage image = new BufferedImage(120, 60, BufferedImage.TYPE_INT_RGB);
    IntStream.range(0, 120 * 60).forEach(n -> image.setRGB(n % 120, n / 120, colour));
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(image, "png", png);
    return png.toString(StandardCharsets.ISO_8859_1);
  }
}
