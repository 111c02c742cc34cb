package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

class UnmergeableTest {
  private static final String BOARD = "main.kicad_pcb";
  private static final String LINES = "1\n2\n3\n4\n5\n6\n";

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void aBoardIsLockedOnAllBranchesAndAStaleOneIsRefusedUntilItIsMerged() throws IOException {
    Desk trunk = stack.newProject("stale", scratch, Map.of(BOARD, LINES, "a.c", LINES));
    Desk side = branch(trunk, "stale", "side");

    trunk.run("edit", BOARD, "a.c");
    assertThat(side.refused("edit", BOARD)).contains("holds on all branches");
    side.run("edit", "a.c");
    side.run("unedit", "a.c");
    trunk.write(BOARD, LINES.replace("1", "trunk"));
    trunk.run("checkin", "-m", "Move a part");

    String refusal = "admin changed it on trunk in changeset 3, which side lacks";
    assertThat(side.refused("edit", BOARD))
        .contains(refusal, "`weft merge trunk` or `weft pick 3`");
    Files.delete(side.root.resolve(BOARD));
    side.write(BOARD, LINES.replace("6", "side"));
    assertThat(side.refused("checkin", "-m", "Without a lock")).contains(refusal);
    side.run("revert", BOARD);

    side.run("merge", "trunk");
    side.run("checkin", "-m", "Catch up");
    trunk.run("edit", BOARD);
    trunk.run("unedit", BOARD);
    side.change(BOARD, LINES.replace("1", "trunk").replace("6", "side"), "Route");
    assertThat(trunk.refused("edit", BOARD)).contains("on side in changeset 5");
    trunk.run("branch", "--close", "side");
    trunk.run("edit", BOARD);
  }

  @Test
  void filesThatDivergeAreNeverMixedAndThatSurvivesExportAndImport() throws IOException {
    Desk trunk = stack.newProject("parted", scratch, Map.of("top.net", LINES, "logo.svg", LINES));
    assertThat(trunk.run("settings", "--no-merge", "*.NET", "--merge", "*.svg"))
        .contains("*.NET !*.svg");
    Desk side = branch(trunk, "parted", "side");
    trunk.change("top.net", LINES.replace("1", "trunk"), "One");
    trunk.change("logo.svg", LINES.replace("1", "trunk"), "Two");
    side.change("logo.svg", LINES.replace("6", "side"), "Three");
    side.refused("edit", "top.net");

    assertThat(side.run("diverge", "."))
        .contains("top.net may now differ from trunk")
        .doesNotContain("logo");
    side.change("top.net", LINES.replace("6", "side"), "Four");
    trunk.run("export", "parted", "--sccs", scratch.resolve("tree"));
    trunk.run("import", scratch.resolve("tree"), "parted-again");
    assertThat(stack.project("parted-again").head().digest())
        .isEqualTo(stack.project("parted").head().digest());

    Desk again = new Desk(stack, "parted-again", scratch, "");
    Desk later = branch(again, "parted-again", "later");
    later.change("top.net", LINES.replace("1", "later"), "Five");
    assertThat(again.refused("edit", "top.net")).contains("on later").doesNotContain("on side");
    assertThat(later.refused("merge", "side")).contains("top.net has a conflict", "never merged");
    assertThat(later.read("top.net")).isEqualTo(LINES.replace("1", "later"));
    assertThat(later.read("logo.svg")).isEqualTo(LINES.replace("1", "trunk").replace("6", "side"));
  }

  @Test
  void aLeaversLocksAreNamedMarkedAndFreedOnRecord() throws IOException {
    Desk admin = stack.newProject("leaver", scratch, Map.of("a", "a\n", "b", "b\n"));
    Desk leaver = stack.newUser("leaver1", "leaver", scratch);
    leaver.run("edit", "a");
    admin.run("edit", "b");

    assertThat(
            leaver.refused("unlock", "--user", "admin", "--reason", "mine", "--project", "leaver"))
        .contains("needs the role administrator");
    assertThat(admin.refused("unlock", "--user", "Leaver1", "--reason", "has left"))
        .contains("there is no user Leaver1");
    assertThat(admin.run("user", "disable", "leaver1")).contains("leaver1 still holds a in leaver");
    assertThat(admin.run("locks").lines())
        .filteredOn(line -> line.contains("user disabled"))
        .singleElement()
        .asString()
        .startsWith("a ");
    assertThat(admin.run("unlock", "--user", "leaver1", "--reason", "has left"))
        .contains("Freed 1 lock");
    assertThat(admin.run("locks")).contains("admin").doesNotContain("leaver1");
    assertThat(admin.run("locks", "--history")).contains("taken by admin: has left");
  }

  @Test
  void goingBackToAnEarlierContentIsAChangeToo() throws IOException {
    Desk trunk = stack.newProject("gone-back", scratch, Map.of(BOARD, LINES));
    Desk side = branch(trunk, "gone-back", "side");
    side.change(BOARD, "other\n", "Try this");
    trunk.run("pick", "3");
    trunk.run("checkin", "-m", "Take it");
    side.run("undo", "3");
    side.run("checkin", "-m", "Go back");

    assertThat(trunk.refused("edit", BOARD)).contains("on side in changeset 5");
    side.run("edit", BOARD);
    assertThat(trunk.run("branch", "--close", "side")).contains("admin still holds " + BOARD);
  }

  private Desk branch(Desk from, String project, String name) throws IOException {
    from.run("branch", name);
    return new Desk(stack, project, scratch, "", "--at", name);
  }
}
