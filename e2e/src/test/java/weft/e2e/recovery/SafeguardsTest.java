package weft.e2e.recovery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.model.ProjectName;
import weft.protocol.archive.Disc;
import weft.protocol.history.Project;
import weft.sccs.tree.Purged;
import weft.testing.Command;
import weft.testing.Needs;
import weft.testing.servers.S3Server;

/** Healing, proof, purge and retention, on a server whose remote store is a bucket. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SafeguardsTest {
  private static final String PASSWORD = "password = tr0ub4dor-and-3";

  @TempDir static Path scratch;

  private final Random random = new Random(7);
  private final String bucket = "s3://" + S3Server.BUCKET + "/safeguards";
  private final Map<String, String> environment = new HashMap<>();
  private Stack stack;
  private Desk app;
  private Path key;

  @BeforeAll
  void start() throws Exception {
    environment.putAll(S3Server.shared().environment());
    environment.put("WEFT_REMOTE", bucket);
    stack = Stack.own(scratch.resolve("home"), environment);
    environment.putAll(stack.environment(""));
    environment.remove("WEFT_REMOTE");
    key = Keys.make(scratch.resolve("key.txt"));
    app = stack.newProject("app", scratch, Map.of("a.c", "1\n", "settings", "user = me\n"));
    Files.write(app.root.resolve("image.bin"), bytes(2 << 20));
    app.run("add", "image.bin");
    app.run("checkin", "-m", "Add an image");
    Stack.eventually()
        .until(
            () ->
                stack.gateway().archives().agents().stream()
                    .anyMatch(agent -> agent.store() != null));
    archive();
  }

  @AfterAll
  void stop() {
    stack.kill(stack.parts());
  }

  private byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return bytes;
  }

  private Call weft(Object... arguments) {
    return Call.of(scratch, environment, arguments);
  }

  private Path newestImage() {
    return stack.discs("app").stream().filter(Files::exists).toList().getLast();
  }

  private void archive() {
    weft("archive", "run", "--plan", "default", "--wait").succeed();
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  private void ruinEveryObject() throws IOException {
    for (Path object : filesIn(stack.home.resolve("data/objects/sha256"))) {
      Files.delete(object);
      if (random.nextBoolean()) {
        Files.writeString(object, "junk");
      }
    }
    assertThat(weft("audit", "app").fail()).contains("a.c", "image.bin");
  }

  private void awaitIdle() {
    Stack.eventually()
        .until(
            () ->
                stack.gateway().archives().list(null, 100).stream()
                    .noneMatch(job -> job.state().isPending()));
  }

  @Test
  @Order(1)
  void anAuditAgainstADiscNamesTheFirstChangesetThatDiffers() throws IOException {
    Path disc = newestImage();
    Path tree = scratch.resolve("tree");
    assertThat(weft("audit", "app", "--against", disc).succeed())
        .contains("continues the disc's, which ends at changeset 2");
    assertThat(weft("audit", "app", "--against", bucket).succeed())
        .contains("continues the disc's");

    weft("restore", disc, "--changeset", 1, "--to", tree).succeed();
    Stack other = Stack.shared();
    Call.of(scratch, other.environment(""), "import", tree, "twin").succeed();
    Desk twin = new Desk(other, "twin", scratch, "");
    twin.run("archive", "run", "twin", "--wait");
    twin.change("a.c", "another\n", "Another second changeset");
    twin.change("a.c", "and more\n", "And a third");
    twin.run("archive", "run", "twin", "--wait");

    assertThat(
            weft(
                    "audit",
                    "app",
                    "--against",
                    other.discs("twin").getFirst(),
                    "--against",
                    other.discs("twin").getLast())
                .fail())
        .contains("changeset 2 is the first that was altered");
    assertThat(
            weft("restore", bucket, other.discs("twin").getLast(), "--to", scratch.resolve("mixed"))
                .fail())
        .contains("is a disc of another server");
  }

  @Test
  @Order(2)
  void anEncryptedArchiveIsSafeOnceItsKeyIsShown() {
    assertThat(
            weft(
                    "plan",
                    "set",
                    "default",
                    "--encrypt-to",
                    Keys.recipientOf(key).replaceFirst(".{4}$", "qqqq"))
                .fail())
        .contains("mistyped");
    weft("plan", "set", "default", "--encrypt-to", Keys.recipientOf(key)).succeed();
    app.run("tag", "v0");
    archive();
    assertThat(weft("archive", "status").out())
        .containsPattern("app +on this machine only")
        .contains("weft plan prove default");

    assertThat(
            weft("plan", "prove", "default", "--identity", Keys.make(scratch.resolve("wrong")))
                .fail())
        .contains("does not open");
    weft("plan", "prove", "default", "--identity", key).succeed();

    assertThat(weft("archive", "status").out())
        .containsPattern("app +safe")
        .doesNotContain("plan prove");
  }

  @Test
  @Order(3)
  void withEveryObjectRuinedTheServerHealsFromTheBucketByItself() throws IOException {
    Path aside = Files.move(stack.discs(), scratch.resolve("discs-aside"));
    ruinEveryObject();

    Stack.eventually().until(() -> weft("audit", "app").status() == 0);

    assertThat(new Desk(stack, "app", scratch, "").files()).isEqualTo(app.files());
    assertThat(filesIn(aside)).isNotEmpty();
    awaitIdle();
  }

  @Test
  @Order(4)
  void withNoAgentTheDashboardNamesTheCopyAndHealTakesIt() throws IOException {
    awaitIdle();
    stack.signal("STOP", "burner-agent");
    try {
      ruinEveryObject();
      assertThat(stack.gateway().archives().healing(new ProjectName("app")).copies()).isNotEmpty();
      assertThat(weft("archive", "status").out())
          .contains("They are on ", bucket, "weft heal SOURCE");
      assertThat(weft("heal", bucket).fail()).contains("is encrypted");

      assertThat(weft("heal", bucket, "--identity", key).succeed()).contains("app is healed");
    } finally {
      stack.signal("CONT", "burner-agent");
    }
  }

  @Test
  @Order(5)
  void afterAPurgeNoTraceIsLeftAndAllElseStands() throws IOException {
    weft("plan", "set", "default", "--encrypt-to", "").succeed();
    byte[] first = Files.readAllBytes(app.root.resolve("image.bin"));
    byte[] secret = bytes(100_000);
    byte[] tainted = first.clone();
    System.arraycopy(secret, 0, tainted, 500_000, secret.length);
    byte[] later = tainted.clone();
    System.arraycopy(bytes(secret.length), 0, later, 500_000, secret.length);
    app.run("edit", "image.bin", "settings");
    Files.write(app.root.resolve("image.bin"), tainted);
    app.write("settings", "user = me\n" + PASSWORD + "\n");
    app.run("checkin", "-m", "Configure");
    app.run("tag", "v1");
    Desk onTag = new Desk(stack, "app", scratch, "", "--at", "v1");
    app.change("settings", "user = you\n" + PASSWORD + "\n", "Change the user");
    Desk behind = new Desk(stack, "app", scratch, "");
    assertThat(app.refused("purge", "settings", "-r", "1.3", "--reason", "A password"))
        .contains("is what trunk now has");
    archive();
    weft("backup", "save", scratch.resolve("backup")).succeed();
    app.change("settings", "user = you\n", "Take the password out");
    app.run("edit", "image.bin");
    Files.write(app.root.resolve("image.bin"), later);
    app.run("checkin", "-m", "Take the key out");
    List<String> digests = stack.project("app").digests(0).digests();
    String writer = weft("user", "add", "writer").succeed().strip();

    assertThat(app.run("purge", "settings", "-r", "1.2", "--reason", "A password"))
        .contains("1.3  1 line", "Nothing was changed");
    assertThat(
            Call.of(
                    scratch,
                    stack.environment(writer),
                    "purge",
                    "--project",
                    "app",
                    "settings",
                    "-r",
                    "1.2",
                    "--reason",
                    "Mine",
                    "--yes")
                .fail())
        .contains("administrator");
    Disc withPassword =
        stack.gateway().archives().discs().stream()
            .filter(Disc::inRemoteStore)
            .max(Comparator.comparing(Disc::written))
            .orElseThrow();
    String purged =
        app.run("purge", "settings", "-r", "1.2", "1.3", "--reason", "A password", "--yes");
    assertThat(purged).contains("on record as changeset", "backup-");
    // The agent may replace and delete that copy before the command lists what is left.
    if (!purged.contains(withPassword.name())) {
      assertThat(stack.gateway().archives().discs())
          .noneMatch(disc -> disc.name().equals(withPassword.name()) && !disc.missing());
    }
    app.run("purge", "image.bin", "-r", "1.2", "--reason", "A signing key", "--yes");

    Stack.eventually()
        .until(() -> stack.gateway().archives().purgedCopies(new ProjectName("app")).isEmpty());
    awaitIdle();
    for (Desk desk : List.of(app, onTag, behind)) {
      desk.run("update");
    }
    weft("export", "app", "--sccs", scratch.resolve("export")).succeed();
    weft("restore", bucket, "--identity", key, "--to", scratch.resolve("from-bucket")).succeed();
    String git = app.run("export", "app", "--git");
    assertThat(git).contains(Purged.TEXT).doesNotContain(PASSWORD);
    for (Path place :
        List.of(
            stack.home,
            scratch.resolve("export"),
            scratch.resolve("from-bucket"),
            app.root,
            onTag.root,
            behind.root)) {
      for (Path file : filesIn(place)) {
        String bytes = Files.size(file) > 64 << 20 ? "" : Files.readString(file, ISO_8859_1);
        assertThat(
                bytes.contains(PASSWORD)
                    || bytes.contains(new String(secret, 50_000, 40, ISO_8859_1)))
            .as("%s has a trace", file)
            .isFalse();
      }
    }
    assertThat(onTag.files())
        .containsEntry("settings", Purged.TEXT)
        .containsEntry("image.bin", Purged.TEXT);
    assertThat(behind.root.resolve("image.bin")).hasBinaryContent(later);
    assertThat(new Desk(stack, "app", scratch, "", "--at", "v0").root.resolve("image.bin"))
        .hasBinaryContent(first);
    assertThat(
            Command.of(Needs.cssc("get"), "-k", "-p", "-r1.4", "SCCS/s.settings")
                .in(scratch.resolve("export"))
                .succeed()
                .out())
        .isEqualTo("user = you\n");
    assertThat(stack.project("app").digests(0).digests())
        .startsWith(digests.toArray(String[]::new));
    weft("audit", "app", "--against", newestImage()).succeed();
    for (String tree : List.of("export", "from-bucket")) {
      Call.of(
              scratch,
              Stack.shared().environment(""),
              "import",
              scratch.resolve(tree),
              "purged-" + tree)
          .succeed();
      Call.of(scratch, Stack.shared().environment(""), "audit", "purged-" + tree).succeed();
      assertThat(Stack.shared().project("purged-" + tree).head().digest())
          .isEqualTo(stack.project("app").head().digest());
    }

    Matcher backup = Pattern.compile("backup-\\S+").matcher(app.run("purge", "--list"));
    assertThat(backup.find()).isTrue();
    assertThat(weft("archive", "status").out())
        .contains("Purged content of app is still on " + backup.group());
    app.run("purge", "--destroyed", backup.group());
    assertThat(app.run("purge", "--list")).contains("A password", "No disc, remote copy or backup");
  }

  @Test
  @Order(6)
  void theBucketAloneFillsANewServerAndTellsOfALaterArchive() throws IOException {
    Path old = Files.copy(newestImage(), scratch.resolve("old.iso"));
    app.change("a.c", "2\n", "Go on");
    archive();
    Project head = stack.project("app").head();
    stack.kill(stack.parts());
    stack = Stack.own(scratch.resolve("new-home"), Map.of());
    environment.putAll(stack.environment(""));

    assertThat(weft("recover", old, "--witness", bucket).fail())
        .contains("the remote store has a later archive", "nothing was recovered");
    assertThat(weft("recover", bucket, "--identity", key).succeed())
        .contains(head.digest().substring(0, 16));

    assertThat(stack.project("app").head()).isEqualTo(head);
    assertThat(weft("user", "list").succeed()).contains("writer");
  }

  @Test
  @Order(90)
  void workThatStartedFromAPurgedRevisionIsNeitherLostNorMergedWithTheNotice() throws IOException {
    Desk desk = stack.newProject("based", scratch, Map.of("conf", "a\nb\nc\n", "purged", "mine\n"));
    desk.change("conf", "a\nsecret\nb\nc\n", "Add it");
    desk.run("edit", "conf");
    desk.write("conf", "a\nsecret\nb\nc\nstashed\n");
    desk.run("stash");
    desk.change("conf", "a\nb\nc\nd\n", "Take it out");
    desk.run("purge", "conf", "-r", "1.2", "--reason", "A secret", "--yes");
    desk.run("update");
    assertThat(desk.files()).isEqualTo(Map.of("conf", "a\nb\nc\nd\n", "purged", "mine\n"));

    assertThat(desk.refused("undo", "3")).contains("conf 1.2, whose content was purged");
    assertThat(desk.read("conf")).isEqualTo("a\nb\nc\nd\n");
    Call.of(desk.root, stack.environment(""), "stash", "apply").fail();
    assertThat(desk.run("status")).contains("conf");
    assertThat(desk.read("conf")).isEqualTo("a\nb\nc\nd\n");
    assertThat(desk.read("conf.theirs")).endsWith("stashed\n");
  }

  @Test
  @Order(91)
  void purgesInQuickSuccessionAllEndAndANamesakeGetsNothingOfADeletedProject() throws IOException {
    List<String> names = List.of("a", "b", "c", "d");
    Desk desk =
        stack.newProject(
            "quick",
            scratch,
            Map.of("a", "1\n", "b", "2\n", "c", "3\n", "d", "4\n", "kept", "5\n"));
    desk.run("archive", "run", "quick", "--wait");
    desk.run("rm", "a", "b", "c", "d");
    desk.run("checkin", "-m", "Remove the secrets");
    for (String name : names) {
      desk.run("purge", name, "-r", "1.1", "--reason", "A secret", "--yes");
    }
    awaitIdle();

    desk.run("project", "delete", "quick", "--confirm", "quick");
    Path other = Files.createDirectory(scratch.resolve("namesake"));
    Files.writeString(other.resolve("other"), "other\n");
    weft("import", other, "quick").succeed();
    assertThat(desk.refused("update")).contains("shares no changeset");
    assertThat(desk.files()).containsOnlyKeys("kept");
  }
}
