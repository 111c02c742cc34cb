package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;

class MergingTest {
  private static final String LINES = "a\nb\nc\nd\ne\nf\ng\n";

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void anUpdateCarriesChangesThroughASwapOfNamesAndMergesOnce() throws IOException {
    Desk mover = stack.newProject("swap", scratch, Map.of("x", LINES, "y", "y\n", "d/z", "z\n"));
    Desk editor = new Desk(stack, "swap", scratch, "");
    editor.write("x", LINES.replace("a", "A"));
    mover.run("mv", "x", "t");
    mover.run("mv", "y", "x");
    mover.run("mv", "t", "y");
    mover.write("y", LINES.replace("g", "G"));
    mover.run("rm", "d");
    mover.write("d", "now a file\n");
    mover.run("add", "d");
    mover.run("checkin", "-m", "swap");

    assertThat(editor.run("update"))
        .contains(
            "moved x 1.1 (from y)", "merged y 1.2 (from x); yours from before is in .weft/saved/");
    assertThat(editor.run("update")).isEqualTo("At changeset 2\n");
    assertThat(editor.files())
        .isEqualTo(
            Map.of(
                "x", "y\n", "y", LINES.replace("a", "A").replace("g", "G"), "d", "now a file\n"));
    assertThat(editor.run("status")).isEqualTo("modified  y (not locked)\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mine", "theirs"})
  void everyKindOfConflictKeepsBothSidesUntilOneIsChosen(String side) throws IOException {
    Desk them =
        stack.newProject(
            "clash-" + side,
            scratch,
            Map.of(
                "text", LINES, "binary", "\0base", "edited", "e\n", "deleted", "d\n", "moved",
                "m\n"));
    Desk us = new Desk(stack, "clash-" + side, scratch, "");
    us.run("rm", "deleted");
    us.run("mv", "moved", "moved-here");
    them.run("edit", "--take", "--reason", "test", "deleted", "moved");
    for (String path : List.of("text", "binary", "edited", "new")) {
      us.write(path, path.equals("binary") ? "\0mine" : "mine\n");
    }
    us.run("add", "new");
    for (String path : List.of("text", "binary", "deleted", "new")) {
      them.write(path, path.equals("binary") ? "\0theirs" : "theirs\n");
    }
    them.run("add", "new");
    them.run("rm", "edited");
    them.run("mv", "moved", "moved-there");
    them.run("checkin", "-m", "theirs");

    assertThat(us.refused("update"))
        .contains("6 files must be resolved", "text has a conflict: both sides changed lines 1-5");
    assertThat(us.files())
        .isEqualTo(
            Map.of(
                "text",
                "<<<<<<< yours\nmine\n=======\ntheirs\n>>>>>>> trunk 1.2\n",
                "binary",
                "\0mine",
                "binary.theirs",
                "\0theirs",
                "edited",
                "mine\n",
                "deleted",
                "theirs\n",
                "moved-here",
                "m\n",
                "new",
                "mine\n",
                "new.theirs",
                "theirs\n"));
    assertThat(us.refused("checkin", "-m", "no", "binary")).contains("unresolved conflict");
    assertThat(us.refused("resolve", "text")).contains("still has conflict markers");
    us.run("resolve", "--" + side, ".");

    if (side.equals("mine")) {
      us.run("checkin", "-m", "mine");
      them.run("update");
      assertThat(them.files())
          .isEqualTo(
              Map.of(
                  "text",
                  "mine\n",
                  "binary",
                  "\0mine",
                  "edited",
                  "mine\n",
                  "moved-here",
                  "m\n",
                  "new",
                  "mine\n"));
    }
    assertThat(us.files()).isEqualTo(them.files());
    assertThat(us.run("status")).isEmpty();
  }

  @Test
  void aMergeIsWholeOrGivenUpAndARepeatBringsOnlyWhatIsNew() throws IOException {
    Desk trunk =
        stack.newProject("merges", scratch, Map.of("a", LINES, "gone", "g\n", "from", "f\n"));
    trunk.run("branch", "side");
    Desk side = new Desk(stack, "merges", scratch, "", "--branch", "side");
    side.write("a", LINES.replace("a", "side"));
    side.write("new", "n\n");
    side.run("add", "new");
    side.run("rm", "gone");
    side.run("mv", "from", "to");
    assertThat(side.run("checkin", "-m", "side")).contains("a 1.1.1.1");
    Map<String, String> before = trunk.files();

    trunk.run("merge", "side");
    assertThat(trunk.run("status"))
        .matches(
            "merging   side .*\nmodified  a\nremoved   gone\nadded     new\nmoved     to \\(from from\\)\n");
    assertThat(trunk.refused("checkin", "-m", "part", "a")).contains("checked in whole");
    assertThat(trunk.run("revert")).contains("The merge of side is given up");
    Files.delete(trunk.root.resolve("a.saved"));
    assertThat(trunk.files()).isEqualTo(before);
    assertThat(trunk.run("status") + trunk.run("locks")).isEmpty();

    trunk.run("merge", "side");
    trunk.run("checkin", "-m", "merge");
    assertThat(trunk.files()).isEqualTo(side.files());
    trunk.change("a", LINES.replace("a", "reworded"), "reword");
    side.change("a", LINES.replace("a", "side").replace("g", "later"), "later");
    trunk.run("merge", "side");
    assertThat(trunk.read("a")).isEqualTo(LINES.replace("a", "reworded").replace("g", "later"));
  }

  @Test
  void aMergeKeepsFilesThatBothBranchesPutAtOneName() throws IOException {
    Desk trunk = stack.newProject("namesakes", scratch, Map.of("a", "a\n"));
    trunk.run("branch", "side");
    Desk side = new Desk(stack, "namesakes", scratch, "", "--at", "side");
    side.create("both", "theirs\n");
    side.create("d/f", "theirs\n");
    trunk.create("both", "mine\n");
    trunk.create("d", "mine\n");

    assertThat(trunk.refused("merge", "side"))
        .contains("added both here and there", "your d is in the way of their d/f");
    assertThat(trunk.files())
        .isEqualTo(
            Map.of(
                "a",
                "a\n",
                "both",
                "mine\n",
                "both.theirs",
                "theirs\n",
                "d",
                "mine\n",
                "d.theirs/f",
                "theirs\n"));
    trunk.run("resolve", ".");
    trunk.run("checkin", "-m", "merge");
    assertThat(trunk.run("status")).isEmpty();
  }

  @Test
  void anImportedBranchDeltaThatChangesALineOfTheTrunksGivesMarkers() throws IOException {
    Path source = Files.createDirectories(scratch.resolve("source/SCCS")).getParent();
    Files.writeString(scratch.resolve("first"), LINES);
    Command.of(Needs.cssc("admin"), "-i" + scratch.resolve("first"), "SCCS/s.f")
        .in(source)
        .succeed();
    for (String text :
        List.of(LINES.replace("b", "trunk"), LINES.replace("b", "branch").replace("g", "G"))) {
      Command.of(Needs.cssc("get"), "-e", "-r1.1", "SCCS/s.f").in(source).succeed();
      Files.writeString(source.resolve("f"), text);
      Command.of(Needs.cssc("delta"), "-ychange", "SCCS/s.f").in(source).succeed();
    }
    Call.of(scratch, stack.environment(""), "import", source, "picked").succeed();
    Desk desk = new Desk(stack, "picked", scratch, "");

    assertThat(desk.refused("merge", "-r", "1.1.1.1", "f")).contains("lines 2-6");
    assertThat(desk.read("f"))
        .matches("a\n<{7} yours\ntrunk\n={7}\nbranch\n>{7} .*1.1.1.1\nc\nd\ne\nf\nG\n");
  }

  @Test
  void afterARestoreWhatWasLostIsOfferedAndLaterCheckinsAreKept() throws IOException {
    Desk morning =
        stack.newProject(
            "today",
            scratch,
            Map.of("both", LINES, "lost", "1\n", "renamed", "r\n", "theirs", "1\n"));
    morning.run("export", "today", "--sccs", scratch.resolve("night"));
    morning.change("both", LINES.replace("a", "MORNING"), "lost");
    morning.change("lost", "2\n", "lost too");
    morning.create("new", "new\n");
    morning.run("mv", "renamed", "moved");
    morning.run("checkin", "-m", "and this");
    morning.run("import", scratch.resolve("night"), "restored");
    Desk other = new Desk(stack, "restored", scratch, "");
    other.change("both", LINES.replace("g", "after"), "after the restore");
    other.change("theirs", "2\n", "after the restore");
    other.create("unrelated", "takes the lost file's id\n");
    morning.write(
        ".weft/state.json", morning.read(".weft/state.json").replace("\"today\"", "\"restored\""));

    assertThat(morning.refused("edit", "lost")).contains("restored to an earlier state");
    Call update = morning.call("update");
    update.succeed();
    assertThat(update.err()).contains("restored to an earlier state");
    assertThat(morning.run("status"))
        .isEqualTo(
            "modified  both (not locked)\nmodified  lost (not locked)\nmoved     moved (from renamed)\nadded     new\n");
    morning.run("checkin", "-m", "again");
    other.run("update");
    assertThat(other.files())
        .isEqualTo(
            Map.of(
                "both",
                LINES.replace("a", "MORNING").replace("g", "after"),
                "lost",
                "2\n",
                "moved",
                "r\n",
                "new",
                "new\n",
                "theirs",
                "2\n",
                "unrelated",
                "takes the lost file's id\n"));
  }

  @Test
  void afterMergesThatCrossedALaterOneStillBringsEveryUndoing() throws IOException {
    Desk trunk =
        stack.newProject(
            "crossed",
            scratch,
            Map.of("a", "1\n2\n3\n4\n5\n", "b", "b\n", "c", "c\n", "both", "x\n"));
    trunk.run("branch", "side");
    Desk side = new Desk(stack, "crossed", scratch, "", "--at", "side");
    trunk.write("a", "T\n2\n3\n4\n5\n");
    trunk.write("both", "trunk\n");
    trunk.write("new", "n\n");
    trunk.run("add", "new");
    trunk.run("mv", "c", "c2");
    trunk.run("checkin", "-m", "trunk");
    side.write("a", "1\n2\n3\n4\nS\n");
    side.write("both", "side\n");
    side.run("mv", "b", "b2");
    side.run("checkin", "-m", "side");
    side.refused("merge", "trunk");
    trunk.refused("merge", "side");
    for (Desk desk : List.of(trunk, side)) {
      desk.run("resolve", "--mine", "both");
      desk.run("checkin", "-m", "crossing");
    }
    side.write("a", "1\n2\n3\n4\n5\n");
    side.run("rm", "new");
    side.run("mv", "b2", "b");
    side.run("mv", "c2", "c3");
    side.run("checkin", "-m", "undo");

    // The two settled one file differently, which is still a conflict.
    assertThat(trunk.refused("merge", "side"))
        .contains("both has a conflict", "1 file must be resolved");
    assertThat(trunk.refused("resolve", "--theirs", "both", "a")).contains("a has no conflict");
    trunk.run("resolve", "--theirs", "both");

    assertThat(trunk.files()).isEqualTo(side.files());
  }
}
