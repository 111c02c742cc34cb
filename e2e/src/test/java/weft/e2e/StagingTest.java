package weft.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.LocalTree;

class StagingTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void movesAndRemovalsLoseNothingAndRevertUndoesThem() throws IOException {
    Map<String, String> files =
        Map.of(
            "d/a", "a\n", "d/e/b", "b\n", "c", "c\n", "by-hand", "h\n", "deleted", "x\n", "keep/k",
            "k\n");
    Desk desk = stack.newProject("staged", scratch, files);
    desk.write("d/a.o", "built\n");
    desk.write("c", "unsaved\n");
    Files.move(desk.root.resolve("by-hand"), desk.root.resolve("keep/hand"));
    Files.delete(desk.root.resolve("deleted"));

    desk.run("mv", "d", "keep");
    desk.callIn("keep", "mv", "../by-hand", "hand").succeed();
    assertThat(desk.run("rm", "c", "deleted"))
        .isEqualTo("removed c; your changes are in c.saved\nremoved deleted\n");
    assertThat(desk.files())
        .containsOnlyKeys("c.saved", "keep/k", "keep/hand", "keep/d/a", "keep/d/a.o", "keep/d/e/b");
    assertThat(desk.refused("mv", "keep/k", "keep/hand")).contains("is in the way");
    assertThat(desk.refused("mv", "keep/k", "keep/HAND")).contains("differ only in case");
    assertThat(desk.refused("mv", "keep", "keep/d")).contains("into itself");

    desk.run("revert");
    assertThat(desk.files())
        .containsAllEntriesOf(files)
        .containsEntry("c.saved", "unsaved\n")
        .hasSize(files.size() + 2);
    assertThat(desk.run("locks")).isEmpty();
    assertThat(desk.mode("d/a")).isEqualTo("r--");
  }

  @Test
  void linksAndExecutableBitsAreKeptAndNoPathReachesOutside() throws IOException {
    Desk desk =
        stack.newProject("contained", scratch, Map.of("a", "a\n", "run", "r\n", "d/f", "f\n"));
    Desk other = new Desk(stack, "contained", scratch, "");
    Path outside = Files.createDirectory(scratch.resolve("outside"));
    Files.writeString(outside.resolve("f"), "private\n");
    Map<String, String> untouched = Listing.of(outside);
    desk.run("rm", "d", "a");
    Files.createSymbolicLink(desk.root.resolve("d"), outside);
    Files.createSymbolicLink(desk.root.resolve("a"), outside.resolve("f"));
    Command.of("ln", "-s", "nowhere//at/", "odd").in(desk.root).succeed();
    desk.root.resolve("run").toFile().setExecutable(true);
    desk.run("add", ".");
    desk.run("checkin", "-m", "links");
    other.run("update");
    assertThat(Listing.of(other.root))
        .isEqualTo(Listing.of(desk.root))
        .containsEntry("odd", "-> nowhere//at/");
    assertThat(other.mode("run")).isEqualTo("r-x");

    for (Object path : List.of("../outside/f", outside.resolve("f"), "d/f", ".weft/state.json")) {
      for (String command : List.of("add", "edit", "rm", "revert", "diff", "cat")) {
        other.refused(command, path);
      }
      other.refused("mv", path, "taken");
      other.refused("mv", "run", path + "2");
    }
    other.refused("mv", "run", "d/");
    other.run("edit", "a", "d");
    assertThat(other.run("status", "d") + other.run("diff")).isEqualTo("locked    d\n");
    other.run("unedit", ".");
    other.run("update", "--changeset", "1");
    assertThat(other.files()).isEqualTo(Map.of("a", "a\n", "run", "r\n", "d/f", "f\n"));
    assertThat(Listing.of(outside)).isEqualTo(untouched);
    assertThat(outside.resolve("f")).isWritable();
  }

  @Test
  void statusAndDiffNeedNoServerAndADamagedBaseIsFetchedAgain() throws IOException {
    Desk desk = stack.newProject("alone", scratch, Map.of("a", "fetched\n", "b", "1\n"));
    desk.change("b", "checked in\n", "second");
    desk.write("a", "changed\n");
    desk.write("b", "changed\n");
    Map<String, String> noServer = Map.of("WEFT_HOME", scratch.resolve("none").toString());

    assertThat(Call.of(desk.root, noServer, "status").succeed()).hasLineCount(2);
    String diff = Call.of(desk.root, noServer, "diff").succeed();
    assertThat(diff).contains("-fetched\n+changed\n", "-checked in\n+changed\n");
    for (Path pack : LocalTree.scan(desk.root.resolve(".weft/base")).files()) {
      Files.writeString(
          pack, Files.readString(pack, ISO_8859_1).replace("fetched", "rotten!"), ISO_8859_1);
    }
    assertThat(desk.run("diff")).isEqualTo(diff);
  }

  @Test
  void aTagAChangesetAndADateNameTheSameFilesWhichCannotBeEdited() throws IOException {
    Desk desk =
        stack.newProject("points", scratch, Map.of("a", "@(#) %I%\n", "b c", "b\n", "gone", "g\n"));
    desk.run("tag", "1.0");
    Instant then = Instant.now();
    Stack.eventually().until(() -> Instant.now().getEpochSecond() > then.getEpochSecond());
    Map<String, String> first = desk.files();
    desk.run("mv", "b c", "d/e f");
    desk.run("rm", "gone");
    desk.write("a", "new\n");
    desk.run("checkin", "-m", "second", "--mr", "42", "--release", "2");

    for (String at : List.of("1.0", "1", then.toString())) {
      Desk old = new Desk(stack, "points", scratch, "", "--at", at);
      assertThat(old.files()).isEqualTo(first);
      assertThat(old.refused("edit", "a")).contains("weft branch NAME");
    }
    Desk patched = new Desk(stack, "points", scratch, "", "-r", "1.0");
    Command.of(Needs.program("patch", "patch"), "-p1", "--force")
        .reading(desk.run("diff", "-r", "1.0..trunk").getBytes(UTF_8))
        .in(patched.root)
        .succeed();
    assertThat(patched.files()).isEqualTo(desk.files());
    assertThat(desk.run("diff", "-r", "1.1..2.1", "a")).endsWith("-@(#) %I%\n+new\n");
    assertThat(desk.run("log", "--from", "1.0"))
        .contains("second", "delete gone")
        .doesNotContain("changeset 1 ");
    assertThat(desk.run("log", "--from", "1999-01-01")).isEqualTo(desk.run("log"));
    assertThat(desk.run("cat", "--at", "1.0", "gone")).isEqualTo("g\n");
    assertThat(desk.run("tag")).containsSubsequence("TAG", "1.0", "admin");

    Path build = scratch.resolve("build");
    desk.run("checkout", "points", build, "--tag", "1.0", "--keywords");
    assertThat(build.resolve("a")).hasContent("@(#) 1.1");
    assertThat(build.resolve(".weft")).doesNotExist();
  }

  @Test
  void bashCompletesCommandsAndOptions() throws IOException {
    Path script =
        Files.writeString(
            scratch.resolve("completion"),
            Call.of(scratch, Map.of(), "completion", "bash").succeed());
    assertThat(
            Command.of(
                    "bash",
                    "-c",
                    ". \"$0\"; COMP_LINE='weft edit --ta'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2; _complete_weft; echo \"${COMPREPLY[@]}\"",
                    script)
                .succeed()
                .out())
        .isEqualTo("--take\n");
  }
}
