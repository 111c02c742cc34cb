package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.model.Changeset;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.format.NewDelta;
import weft.testing.Command;
import weft.testing.Needs;

class WorkspaceTest {
  private static final String SCRIPT = "#!/bin/sh\ndate +%Y%m%d%H%M%S\n";

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void anyBytesAndNamesGoInAndOutAlsoAsTheSecondRevisionOfText() throws IOException {
    Map<String, String> files =
        Map.of(
            "nul",
            "a\0b\n",
            "no newline",
            "end",
            "-control",
            "\1I 1\n",
            "crlf",
            "a\r\n",
            "caf\u00e9",
            "caf\u00c3\u00a9\n",
            "latin\n<b>&\"'\\",
            "caf\u00e9\n",
            "d/empty",
            "");
    Desk desk =
        stack.newProject(
            "bytes",
            scratch,
            files.keySet().stream().collect(Collectors.toMap(name -> name, _ -> "text\n")));
    desk.run("edit", ".");
    for (Map.Entry<String, String> file : files.entrySet()) {
      desk.write(file.getKey(), file.getValue());
      desk.write("new/" + file.getKey(), file.getValue());
    }
    desk.run("add", "new");
    desk.weft("checkin", "-m", "-m caf\u00e9").with(Map.of("LC_ALL", "C")).succeed();

    assertThat(Listing.of(new Desk(stack, "bytes", scratch, "").root))
        .hasSize(14)
        .isEqualTo(Listing.of(desk.root));
    assertThat(desk.weft("cat", "nul").succeed().bytes()).containsExactly('a', 0, 'b', '\n');
    assertThat(desk.run("cat", "-r", "1.1", "nul")).isEqualTo("text\n");
    assertThat(desk.run("log", "-n", "1"))
        .contains("    -m caf\u00e9\n", "latin\\x0a<b>")
        .doesNotContain("changeset 1");
  }

  @Test
  void aMixedTreeImportsWithItsModesAndUnexpandedKeywordsAndItsJunkIsNamed() throws IOException {
    Path source = scratch.resolve("source");
    Path deep = Files.createDirectories(source.resolve("a/b/SCCS"));
    Path text = Files.writeString(scratch.resolve("text"), "old %I%\n");
    Command.of(Needs.cssc("admin"), "-i" + text, deep.resolve("s.old")).in(scratch).succeed();
    Files.writeString(deep.resolve("s.x"), "junk\n");
    Files.writeString(source.resolve("s.c"), "int s;\n");
    Files.setPosixFilePermissions(
        Files.writeString(source.resolve("stamp"), SCRIPT),
        PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.createSymbolicLink(source.resolve("link"), text);

    Command.Result imported = stack.weft("import", source, "mixed").run();

    assertThat(imported.status()).isEqualTo(1);
    assertThat(imported.out())
        .contains("1 history and 3 plain files", "2 files have SCCS keywords");
    assertThat(imported.err()).contains("weft: a/b/SCCS/s.x: line 1");
    assertThat(stack.weft("import", deep, "raw").run().err())
        .contains("import the folder above it");
    Desk desk = new Desk(stack, "mixed", scratch, "");
    assertThat(Listing.of(desk.root))
        .containsOnlyKeys("a/b/old", "link", "s.c", "stamp")
        .containsEntry("link", "-> " + text);
    assertThat(desk.read("stamp") + desk.read("a/b/old")).isEqualTo(SCRIPT + "old %I%\n");
    assertThat(List.of(desk.mode("stamp"), desk.mode("s.c"))).containsExactly("r-x", "r--");
  }

  @Test
  void timesAreInstantsWhateverZoneTheCommandsRunIn() throws IOException {
    Path sFile = Files.createDirectories(scratch.resolve("source/SCCS")).resolve("s.a");
    SFile.create(
        new NewDelta(Sid.FIRST, "user1", LocalDateTime.of(1990, 6, 1, 12, 0), "old"),
        Files.writeString(scratch.resolve("a"), "a\n"),
        sFile);
    stack
        .weft("import", scratch.resolve("source"), "zones", "--timezone", "Europe/Berlin")
        .with(Map.of("TZ", "Asia/Tokyo"))
        .succeed();
    Desk desk = new Desk(stack, "zones", scratch, "");
    Instant before = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    for (String zone : List.of("Pacific/Auckland", "America/Los_Angeles")) {
      desk.write("a", zone + "\n");
      desk.weft("checkin", "-m", zone).with(Map.of("TZ", zone)).succeed();
    }

    List<Instant> times = stack.project("zones").log(null).map(Changeset::time).toList().reversed();
    assertThat(times).isSorted().startsWith(Instant.parse("1990-06-01T10:00:00Z"));
    assertThat(times.subList(1, 3))
        .allSatisfy(time -> assertThat(time).isBetween(before, Instant.now()));
    assertThat(desk.weft("log").with(Map.of("TZ", "Asia/Tokyo")).succeed().out())
        .contains("1990-06-01 19:00:00 +0900");
  }

  @Test
  void aDiffFromASubfolderIsOneThatPatchApplies() throws IOException {
    Desk desk =
        stack.newProject(
            "diffs", scratch, Map.of("src/a b.c", "one\ntwo\nthree\n", "top", "top\n"));
    Desk copy = new Desk(stack, "diffs", scratch, "");
    Path src = desk.root.resolve("src");
    desk.callIn("src", "edit", "a b.c", "../top").succeed();
    desk.write("src/a b.c", "one\n2\u00e9\nthree");
    desk.write("src/new.c", "new\n");
    desk.write("stray", "");
    desk.callIn("src", "add", "new.c").succeed();

    assertThat(desk.callIn("src", "status").succeed())
        .isEqualTo("modified  a b.c\nadded     new.c\nunknown   ../stray\nlocked    ../top\n");
    Path patch = Files.write(scratch.resolve("patch"), desk.weft("diff").in(src).succeed().bytes());
    Command.of(Needs.program("patch", "patch"), "-p1", "--force", "-i", patch)
        .in(copy.root)
        .succeed();
    assertThat(Listing.of(copy.root.resolve("src"))).isEqualTo(Listing.of(src));
    assertThat(desk.run("checkin", "-m", "done"))
        .contains("top was not changed, and is no longer locked");
  }

  @Test
  void anUpdateBringsBackMissingFilesAndWritesThroughNoLink() throws IOException {
    Desk desk = stack.newProject("updates", scratch, Map.of("gone", "gone\n"));
    Desk other = new Desk(stack, "updates", scratch, "");
    Path outside = Files.createDirectory(scratch.resolve("outside"));
    other.write("dir/file", "theirs\n");
    other.write("same-name", "theirs\n");
    other.run("add", ".");
    other.run("checkin", "-m", "more");
    Files.delete(desk.root.resolve("gone"));
    Files.createSymbolicLink(desk.root.resolve("dir"), outside);
    desk.write("same-name", "mine\n");

    assertThat(desk.refused("update"))
        .contains("dir/file was left as it is", "same-name was left as it is");
    assertThat(desk.read("gone") + desk.read("same-name")).isEqualTo("gone\nmine\n");
    assertThat(outside).isEmptyDirectory();
  }

  @Test
  void mistakesAreRefusedByNameWithAWayOut() throws IOException {
    Desk desk = stack.newProject("mistakes", scratch, Map.of("a", "a\n"));
    desk.write("A", "");

    assertThat(desk.refused("edit", "typo"))
        .startsWith("weft: typo is not a file of mistakes")
        .contains("\nhint: ");
    assertThat(desk.refused("edit", "../a")).contains("is outside the workspace");
    assertThat(desk.refused("add", "A")).contains("differ only in case");
    assertThat(desk.refused("checkin", "-m", "x")).contains("nothing to check in");
    assertThat(desk.refused("cat", "-r", "1.9", "a")).contains("a has no revision 1.9");
    assertThat(desk.refused("checkout", "nowhere", scratch.resolve("new")))
        .contains("there is no project nowhere");
    assertThat(scratch.resolve("new")).doesNotExist();
    assertThat(desk.refused("export", "mistakes", "--sccs", "."))
        .contains("is not an empty directory");
  }
}
