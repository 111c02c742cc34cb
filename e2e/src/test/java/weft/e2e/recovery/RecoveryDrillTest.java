package weft.e2e.recovery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.DiscReadme;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.testing.Command;
import weft.testing.Needs;

/** The disaster drill of docs/recovery.md: a whole team comes back from encrypted discs. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RecoveryDrillTest {
  private static final int SECTOR = 2048;

  @TempDir static Path scratch;

  private final Random random = new Random(19);
  private final List<List<Path>> nights = new ArrayList<>();
  private final Map<String, String> tokens = new TreeMap<>();
  private final Map<String, Desk> desks = new TreeMap<>();
  private final byte[] image = new byte[5 << 20];
  private Path key;
  private Stack stack;
  private String record;

  @BeforeAll
  void workForThreeNightsAndLoseTheServer() throws IOException {
    key = Keys.make(scratch.resolve("key.txt"));
    stack =
        Stack.own(
            scratch.resolve("home"),
            Map.of("WEFT_RECORDER", "sim-loader:discs,capacity=2048", "WEFT_KEEP_IMAGES", "0"));
    try {
      Desk board =
          stack.newProject(
              "board", scratch, Map.of("src/firmware.c", "int covert;\n", "notes", "1\n"));
      Desk manual =
          stack.newProject("manual", scratch, Map.of("open/index", "1\n", "closed/terms", "1\n"));
      stack.newProject("mistake", scratch, Map.of("a", "1\n"));
      board.run(
          "plan",
          "set",
          "default",
          "--incremental",
          "--parity-disc",
          "--encrypt-to",
          Keys.recipientOf(key));

      board.run("settings", "board", "--comment-pattern", "^[A-Z]");
      board.run(
          "webhook", "add", "board", "http://127.0.0.1:" + stack.port + "/secret-of-the-hook");
      for (int n = 1; n <= 4; n++) {
        tokens.put("user" + n, board.run("user", "add", "user" + n).strip());
        desks.put("user" + n, new Desk(stack, "board", scratch, tokens.get("user" + n)));
      }
      tokens.put(
          "user5",
          board.run("user", "add", "user5", "--project", "manual", "--path", "open").strip());
      random.nextBytes(image);
      Files.write(board.root.resolve("flash.bin"), image);
      board.run("add", "flash.bin");
      board.run("checkin", "-m", "Add the covert image");
      night(board);

      board.run("project", "delete", "mistake", "--confirm", "mistake");
      manual.change("open/index", "1\n2\n", "Extend the index");
      night(board);

      Desk stashing = desks.get("user2");
      stashing.run("update");
      stashing.run("edit", "notes");
      stashing.write("notes", "1\nput aside\n");
      Files.write(
          stashing.root.resolve("draft.bin"),
          Arrays.copyOfRange(image, 5000, 5000 + (1 << 20) + 7));
      stashing.run("add", "draft.bin");
      stashing.run("stash", "-m", "Not yet");
      desks.get("user1").change("src/firmware.c", "int covert;\nint more;\n", "Add a line");
      night(board);

      desks.get("user1").run("edit", "src/firmware.c");
      desks.get("user3").run("update");
      desks.get("user3").run("edit", "flash.bin");
      night(board);
      assertThat(board.run("archive", "list", "-n", "1")).contains("the team's part");
      assertThat(board.run("archive", "run", "--plan", "default")).containsIgnoringCase("nothing");
      record = recordOf(stack);
    } finally {
      stack.kill(stack.parts());
    }
    Trees.delete(stack.home);
    assertThat(nights.getFirst()).hasSizeGreaterThan(2);
  }

  @Test
  void oneCommandWithOneDriveBringsTheTeamBack() throws Exception {
    Map<String, Path> shelf = new TreeMap<>();
    Path lost = nights.getFirst().getFirst();
    for (Path disc : allDiscs()) {
      if (!disc.equals(lost)) {
        shelf.put(volumeOf(disc), scratched(disc));
      }
    }
    stack
        .weft("up")
        .with(Map.of("WEFT_PORT", "" + stack.port, "WEFT_ARCHIVE_CRON", "off"))
        .succeed();
    try {
      Path drive = scratch.resolve("drive");
      Files.copy(shelf.get(volumeOf(nights.get(1).getFirst())), drive);
      assertThat(admin("recover", "dev=sim:" + drive).fail()).contains("is encrypted");
      assertThat(
              admin(
                      "recover",
                      "dev=sim:" + drive,
                      "--identity",
                      Keys.make(scratch.resolve("wrong")))
                  .fail())
          .contains("encrypted to other keys");
      assertThat(admin("recover", "dev=sim:" + drive, "--identity", key).fail())
          .contains("still needed: " + volumeOf(lost), "run the same command again");

      Files.copy(
          shelf.get(volumeOf(nights.getLast().getFirst())),
          drive,
          StandardCopyOption.REPLACE_EXISTING);
      String said = changeDiscs(drive, shelf);

      assertThat(said)
          .contains(
              "its parity repaired",
              "The parity disc stood in for " + volumeOf(lost),
              "mistake had been deleted",
              "the webhook of board at 127.0.0.1",
              "the agent embedded");
      assertThat(scratch.resolve("weft-recovery")).doesNotExist();
      assertThat(recordOf(stack)).isEqualTo(record);
      assertThat(stack.gateway().archives().disc(volumeOf(lost) + "a").condition())
          .isEqualTo(Disc.Condition.LOST);
      admin("audit", "board").succeed();

      Desk old = desks.get("user1");
      old.write("src/firmware.c", "int covert;\nint more;\nint after;\n");
      assertThat(old.run("checkin", "-m", "Go on")).contains("src/firmware.c");

      desks.get("user4").run("update");
      assertThat(desks.get("user4").refused("edit", "flash.bin")).contains("locked by user3");
      assertThat(desks.get("user4").root.resolve("flash.bin")).hasBinaryContent(image);
      desks.get("user4").run("stash", "apply", "1");
      assertThat(desks.get("user4").read("notes")).isEqualTo("1\nput aside\n");
      assertThat(desks.get("user4").root.resolve("draft.bin")).hasSize((1 << 20) + 7);
      assertThat(new Desk(stack, "manual", scratch, tokens.get("user5")).files())
          .containsOnlyKeys("open/index");

      admin("archive", "run", "--plan", "default", "--wait").succeed();
      assertThat(stack.gateway().archives().list(null, 1).getFirst().number())
          .isGreaterThan(nights.size());
      assertThat(admin("recover", drive, "--identity", key).fail())
          .contains("this server has projects");
    } finally {
      stack.kill(stack.parts());
    }
  }

  /** Loads each disc that it asks for, the last first, and says that the others are lost. */
  private String changeDiscs(Path drive, Map<String, Path> shelf) throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
                Needs.root().resolve("weft").toString(),
                "recover",
                "dev=sim:" + drive,
                "--identity",
                key.toString(),
                "--ask")
            .directory(scratch.toFile())
            .redirectErrorStream(true);
    command.environment().putAll(stack.environment(""));
    Process recover = command.start();
    StringBuilder said = new StringBuilder();
    try (Reader out = recover.inputReader();
        Writer in = recover.outputWriter()) {
      for (int next, asked = 0; (next = out.read()) >= 0; ) {
        if (said.append((char) next).indexOf("or stop: ", asked) < 0) {
          continue;
        }
        Matcher needed =
            Pattern.compile("Still needed, in any order: (?:.*, )?(.*)")
                .matcher(said.substring(asked));
        asked = said.length();
        assertThat(asked).as("%s", said).isLessThan(20_000);
        boolean any = needed.find();
        if (any && shelf.containsKey(needed.group(1))) {
          Files.copy(shelf.get(needed.group(1)), drive, StandardCopyOption.REPLACE_EXISTING);
        }
        in.write(
            !any
                ? "done\n"
                : shelf.containsKey(needed.group(1)) ? "\n" : "lost " + needed.group(1) + "\n");
        in.flush();
      }
      assertThat(recover.waitFor()).as("%s", said).isZero();
    } finally {
      recover.destroy();
    }
    return said.toString();
  }

  @Test
  void stockToolsGiveFilesBackAndNothingElseDoes() throws IOException {
    for (Path disc : allDiscs()) {
      assertThat(Files.readString(disc, ISO_8859_1))
          .doesNotContain(
              "covert",
              "firmware.c",
              "user3",
              "flash.bin",
              "projects/board",
              "project board",
              "put aside");
    }
    DiscReadme readme = new DiscReadme(scratch);

    Path work =
        readme.decrypt(allDiscs().subList(0, allDiscs().size() - nights.getLast().size()), key);

    assertThat(
            Command.of(Needs.cssc("get"), "-k", "-p", "src/SCCS/s.firmware.c")
                .in(work.resolve("restored/projects/board"))
                .succeed()
                .out())
        .isEqualTo("int covert;\nint more;\n");
    assertThat(Files.readString(work.resolve("restored/team/accounts.jsonl")))
        .contains("user5")
        .doesNotContain(tokens.values())
        .doesNotContain("secret-of-the-hook");
    assertThat(Files.readString(work.resolve("restored/team/state.json")))
        .doesNotContain("secret-of-the-hook");
    assertThat(Files.readString(work.resolve("restored/team/archives.jsonl")))
        .doesNotContain("age-encryption.org");
    readme.run(readme.step(4).replace("NAME", "board").replace("SHA256", Sha256.of(image)));
    assertThat(work.resolve("name")).hasBinaryContent(image);
  }

  @Test
  void restoreGoesOnDiscByDiscAndAWorkspaceTellsOfALaterOne() throws IOException {
    Path drive = scratch.resolve("other-drive");
    Path target = scratch.resolve("restored");
    List<Path> first = nights.getFirst().subList(0, nights.getFirst().size() - 1);
    for (Path disc : first) {
      Files.copy(disc, drive, StandardCopyOption.REPLACE_EXISTING);
      String said =
          admin(
                  "restore",
                  "dev=sim:" + drive,
                  "--to",
                  target,
                  "--project",
                  "board",
                  "--identity",
                  key,
                  "--witness",
                  desks.get("user3").root)
              .fail();
      assertThat(said)
          .containsPattern(
              disc.equals(first.getLast())
                  ? "has seen changeset \\d+ of board, and these discs end at 3"
                  : "still needed: .*" + volumeOf(first.getLast()));
    }
    assertThat(Listing.of(target)).containsKey("src/SCCS/s.firmware.c");
    assertThat(target.resolve(".weft-discs")).doesNotExist();
    assertThat(Files.getAttribute(target.resolve("src/SCCS/s.firmware.c"), "unix:nlink"))
        .isEqualTo(1);
  }

  private Call admin(Object... arguments) {
    return Call.of(scratch, stack.environment(""), arguments);
  }

  private String recordOf(Stack server) {
    return server.gateway().projects().toString()
        + server.project("board").history().stashes(new ProjectName("board"), null, 10)
        + Stream.of(
                "user list --json",
                "plan list --json",
                "locks --project board --json",
                "settings board",
                "log --project board --all --json")
            .map(
                command ->
                    admin((Object[]) command.split(" "))
                        .succeed()
                        .replaceAll("\"renewed\":\"[^\"]*\"", ""))
            .collect(Collectors.joining());
  }

  private void night(Desk desk) throws IOException {
    desk.run("archive", "run", "--plan", "default", "--wait");
    List<Path> taken = new ArrayList<>();
    for (BurnResult result : stack.gateway().archives().list(null, 1).getFirst().results()) {
      Path disc = stack.home.resolve(result.written().location());
      taken.add(Files.copy(disc, scratch.resolve(disc.getFileName().toString())));
    }
    nights.add(taken);
  }

  private List<Path> allDiscs() {
    return nights.stream().flatMap(List::stream).toList();
  }

  /** A tenth of it in one run, and a hundredth scattered. */
  private Path scratched(Path disc) throws IOException {
    byte[] bytes = Files.readAllBytes(disc);
    int sectors = bytes.length / SECTOR;
    int start = random.nextInt(sectors * 9 / 10);
    IntStream.concat(
            IntStream.range(start, start + sectors / 10), random.ints(sectors / 100, 0, sectors))
        .forEach(sector -> Arrays.fill(bytes, sector * SECTOR, (sector + 1) * SECTOR, (byte) 1));
    return Files.write(Files.createTempFile(scratch, "scratched", ".iso"), bytes);
  }

  private static String volumeOf(Path disc) {
    return disc.getFileName().toString().replace("a.iso", "");
  }
}
