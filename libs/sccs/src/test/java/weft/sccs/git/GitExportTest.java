package weft.sccs.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.FileNames;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.sccs.SFile;
import weft.sccs.changelog.UserMap;
import weft.sccs.format.Delta;
import weft.sccs.format.NewDelta;
import weft.sccs.tree.ChangesetText;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.testing.Command;
import weft.testing.Needs;

/** Git is the judge: each stream goes through {@code git fast-import} and {@code git fsck}. */
class GitExportTest {
  private static final LocalDateTime START = LocalDateTime.of(1990, 6, 1, 12, 0);

  @TempDir Path scratch;
  private Path tree;
  private Path repository;

  @BeforeEach
  void start() throws IOException {
    tree = Files.createDirectory(scratch.resolve("tree"));
  }

  @Test
  void everyLiveDeltaOfTheRealHistoriesIsInACommitAtItsPath() throws IOException {
    tree = Needs.histories(scratch);

    assertThat(export(UserMap.EMPTY))
        .extracting(GitExport.LeftOut::file)
        .containsExactly("schily/sccs/tests/cssctests/SCCS/s.README_ORIGIN");

    Map<String, String> commitOfDelta = new HashMap<>();
    for (String commit : git("log", "--all", "--format=%x00%H%n%B").split("\0", -1)) {
      commit
          .lines()
          .filter(line -> line.startsWith("SCCS-Delta: "))
          .forEach(
              line ->
                  assertThat(commitOfDelta.put(line.substring(12), commit.substring(0, 40)))
                      .isNull());
    }
    StringBuilder questions = new StringBuilder();
    List<String> expected = new ArrayList<>();
    for (Sources.Source source : Sources.of(tree).files()) {
      if (!source.path().endsWith("cssctests/README_ORIGIN")) {
        SFile file = SFile.read(tree.resolve(source.location()));
        for (Delta delta : file.revisions()) {
          questions
              .append(commitOfDelta.get(source.path() + " " + delta.sid()))
              .append(':')
              .append(source.path())
              .append('\n');
          expected.add(blobId(file, delta));
        }
        questions.append("main:").append(source.path()).append('\n');
        expected.add(blobId(file, file.tip().orElseThrow()));
      }
    }
    assertThat(commitOfDelta).hasSize(10_035);
    assertThat(
            gitReading(
                    questions.toString().getBytes(UTF_8), "cat-file", "--batch-check=%(objectname)")
                .lines()
                .toList())
        .isEqualTo(expected);
  }

  @Test
  void exportingAgainAfterMoreDeltasKeepsEveryEarlierCommit() throws IOException {
    LocalDateTime thisYear = LocalDateTime.of(2026, 6, 1, 12, 0);
    delta("a", null, "1.1", START, "start", "a\n");
    delta("dir/b", null, "1.1", START.plusHours(2), "start", "b\n");
    delta("a", "1.1", "1.1.1.1", START.plusDays(3), "side", "side\n");
    rewrite("a", "\1c side\n", "\1m MR-7\n\1c caf\u00e9\n");
    delta("a", "1.1", "1.2", thisYear, "fix", "a2\n");
    delta("c", null, "1.1", thisYear.plusSeconds(2), "fix", "c\n");
    export(UserMap.EMPTY);
    List<String> before = git("rev-list", "--all").lines().toList();
    assertThat(git("log", "--format=%s", "main").lines()).containsExactly("fix", "start");
    assertThat(git("log", "--format=%B", "sccs-1.1.1"))
        .startsWith("caf\u00e9\n\nSCCS-MR: MR-7\nSCCS-Delta: a 1.1.1.1\n\nstart\n");

    delta(
        "dir/b", "1.1", "1.2", thisYear.plusMinutes(5), "fix", "the same comment, minutes later\n");
    delta("a", "1.1.1.1", "1.1.1.2", thisYear.plusMinutes(6), "side", "side2\n");
    delta("0-sorts-first", null, "1.1", thisYear.plusMinutes(7), "start", "new\n");
    export(UserMap.EMPTY);

    assertThat(git("rev-list", "--all").lines()).hasSize(6).containsAll(before);
    assertThat(git("show", "main:a", "sccs-1.1.1:a", "sccs-1.1.1:dir/b"))
        .isEqualTo("a2\nside2\nb\n");
  }

  @Test
  void usersZonesModesAndOddNamesReachGitAsData() throws IOException {
    delta(
        "odd \"name\"\ncaf\u00e9",
        null,
        "1.1",
        START,
        "done\ncommit refs/heads/forged",
        "\0binary");
    delta("run", null, "1.1", START.plusDays(2), "", "#!/bin/sh\n");
    rewrite("run", " user1 ", " <user2> ");
    Files.setPosixFilePermissions(
        tree.resolve("SCCS/s.run"), PosixFilePermissions.fromString("r-xr-xr-x"));
    delta(".git/config", null, "1.1", START, "x", "x\n");

    assertThat(
            export(
                UserMap.read(
                    Files.writeString(
                        scratch.resolve("map"), "user1 User One <one@example.org>\n"))))
        .extracting(GitExport.LeftOut::cause)
        .containsExactly("git allows no such path");

    assertThat(git("log", "--all", "--format=%an|%ae|%aI|%s").lines())
        .containsExactly(
            "user2|user2|1990-06-03T12:00:00-07:00|(no comment)",
            "User One|one@example.org|1990-06-01T12:00:00-07:00|done commit refs/heads/forged");
    assertThat(git("ls-tree", "--format=%(objectmode) %(objectsize) %(path)", "main").lines())
        .containsExactly("100644 7 \"odd \\\"name\\\"\\ncaf\\351\"", "100755 10 run");
  }

  @Test
  void aTreeWithALogGivesTheLogsChangesetsAndTheRevisionsInItsAttic() throws IOException {
    delta("old", null, "1.1", START, "first", "text\n");
    Files.move(
        tree.resolve("SCCS/s.old"),
        Files.createDirectories(tree.resolve("SCCS/weft/attic/1.1")).resolve("s.a"));
    delta("a", null, "1.2", START.plusDays(5), "second", "\0");
    var change =
        new Changeset.Change(
            Changeset.Kind.ADD,
            new TreeEntry(new ProjectPath("a"), 1, Sid.FIRST, Mode.FILE, "0".repeat(64), 5, false),
            null);
    var heading =
        new Changeset.Heading(
            RefName.TRUNK, "user3", Instant.ofEpochSecond(1000), "as logged", null);
    try (OutputStream out = Files.newOutputStream(tree.resolve(TreeLayout.LOG))) {
      new TreeLog(
              TreeLog.Setup.plain(),
              List.of(
                  new TreeLog.Part(1, 1, "a", "SCCS/weft/attic/1.1/s.a"),
                  new TreeLog.Part(1, 2, "a", "SCCS/s.a")),
              List.of(),
              List.of(ChangesetText.after(Changeset.NO_PARENT, 1, heading, List.of(change))))
          .write(out);
    }

    export(UserMap.EMPTY);

    assertThat(git("log", "--format=%an %s", "main").lines())
        .containsExactly("user1 second", "user3 as logged");
    assertThat(git("show", "main~:a", "main:a")).isEqualTo("text\n\0");
  }

  @Test
  void revisionsThatOutgrowMemoryComeBackWholeAndApart() throws IOException {
    Random random = new Random(3);
    try (Spool spool = new Spool(100_000)) {
      List<ByteArrayOutputStream> expected =
          List.of(
              new ByteArrayOutputStream(),
              new ByteArrayOutputStream(),
              new ByteArrayOutputStream());
      for (int round = 0; round < 200; round++) {
        byte[] piece = new byte[random.nextInt(1500)];
        random.nextBytes(piece);
        int which = random.nextInt(3);
        spool.contents().get(which).write(piece);
        expected.get(which).write(piece);
      }
      for (int which = 0; which < 3; which++) {
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        spool.contents().get(which).sendTo(sent);
        assertThat(sent.toByteArray())
            .isEqualTo(expected.get(which).toByteArray())
            .hasSize((int) spool.contents().get(which).size());
      }
    }
  }

  private List<GitExport.LeftOut> export(UserMap users) throws IOException {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    List<GitExport.LeftOut> leftOut =
        GitExport.write(tree, ZoneId.of("America/Los_Angeles"), users, stream);
    repository = Files.createTempDirectory(scratch, "git");
    git("init", "--quiet", "--bare", "--initial-branch=main");
    gitReading(stream.toByteArray(), "fast-import", "--quiet");
    assertThat(git("fsck", "--strict", "--full", "--no-progress")).isEmpty();
    return leftOut;
  }

  private String git(String... words) {
    return gitReading(new byte[0], words);
  }

  private String gitReading(byte[] input, String... words) {
    return Command.of(
            Stream.concat(Stream.of(Needs.program("git", "git")), Stream.of(words)).toArray())
        .in(repository)
        .with(Map.of("GIT_CONFIG_GLOBAL", "/dev/null", "GIT_CONFIG_NOSYSTEM", "1"))
        .reading(input)
        .succeed()
        .out();
  }

  private void delta(
      String path, String base, String sid, LocalDateTime time, String comment, String content)
      throws IOException {
    Path file = FileNames.resolve(tree, TreeLayout.sFileOf(path));
    Files.createDirectories(file.getParent());
    Path text = Files.writeString(scratch.resolve("content"), content);
    Path next = scratch.resolve("next");
    NewDelta delta = new NewDelta(Sid.parse(sid), "user1", time, comment);
    if (base == null) {
      SFile.create(delta, text, next);
    } else {
      SFile old = SFile.read(file);
      old.addDelta(old.revision(Sid.parse(base)).orElseThrow(), delta, text, next);
    }
    Files.move(next, file, StandardCopyOption.REPLACE_EXISTING);
  }

  /** Changes an s-file's bytes, and mends its checksum. */
  private void rewrite(String path, String from, String to) throws IOException {
    Path file = tree.resolve(TreeLayout.sFileOf(path));
    String rest =
        Files.readString(file, ISO_8859_1).substring("\1h00000\n".length()).replace(from, to);
    Files.writeString(
        file,
        "\1h%05d\n%s".formatted(rest.chars().map(c -> (byte) c).sum() & 0xffff, rest),
        ISO_8859_1);
  }

  private static String blobId(SFile file, Delta delta) throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    file.extract(delta, content);
    try {
      MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
      sha1.update(("blob " + content.size() + "\0").getBytes(UTF_8));
      return HexFormat.of().formatHex(sha1.digest(content.toByteArray()));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
