package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

class TidyingTest {
  private static final String LINES = "1\n2\n3\n4\n5\n6\n";

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void aPickAndAnUndoTakeRenamesAndDeletionsAndAMergeSaysWhatItBrings() throws IOException {
    Desk trunk =
        stack.newProject("picks", scratch, Map.of("a", LINES, "old", "old\n", "gone", "gone\n"));
    trunk.run("branch", "side");
    Desk side = new Desk(stack, "picks", scratch, "", "--at", "side");
    side.change("a", LINES.replace("1", "first"), "Not wanted yet");
    side.run("mv", "old", "new");
    side.run("rm", "gone");
    side.write("added", "added\n");
    side.run("add", "added");
    side.run("edit", "a");
    side.write("a", LINES.replace("1", "first").replace("5", "fix"));
    side.run("checkin", "-m", "The fix");
    Map<String, String> before = trunk.files();

    trunk.run("pick", "4");
    assertThat(trunk.run("status")).contains("picking   changeset 4 from side");
    trunk.run("checkin", "-m", "Take the fix");
    assertThat(trunk.files())
        .isEqualTo(Map.of("a", LINES.replace("5", "fix"), "new", "old\n", "added", "added\n"));
    assertThat(trunk.run("log", "-n", "1")).contains("picks changeset 4 from side");
    assertThat(trunk.run("pick", "4")).contains("already");
    assertThat(trunk.run("status")).isEmpty();

    trunk.run("undo", "5");
    trunk.run("checkin", "-m", "Not after all");
    assertThat(trunk.files()).isEqualTo(before);
    assertThat(trunk.run("merge", "side"))
        .contains("brings changeset 3  admin  Not wanted yet")
        .doesNotContain("The fix");
    trunk.run("checkin", "-m", "Merge");
    assertThat(trunk.files())
        .isEqualTo(Map.of("a", LINES.replace("1", "first"), "old", "old\n", "gone", "gone\n"));
    assertThat(trunk.refused("undo", "2")).contains("changed no file");
    assertThat(trunk.refused("pick", "side")).contains("is not one changeset");
    assertSurvivesExport(trunk, "picks");
  }

  @Test
  void commentsBranchesAndTagsAreTidiedByLaterChangesets() throws IOException {
    Desk admin = stack.newProject("tidy", scratch, Map.of("a", "a\n"));
    Desk user = stack.newUser("tidy1", "tidy", scratch);
    user.change("a", "b\n", "Teh typo");
    String digest = stack.project("tidy").changeset(2).digest();
    assertThat(admin.run("changelog")).contains("Teh typo");

    assertThat(user.refused("comment", "1", "-m", "Mine"))
        .contains("only admin and the project's administrators");
    user.run("comment", "2", "-m", "The typo");
    assertThat(user.run("log"))
        .contains("The typo\n  comment corrected in changeset 3")
        .doesNotContain("Teh");
    assertThat(admin.run("changelog")).doesNotContain("Teh typo");
    assertThat(stack.project("tidy").changeset(2).digest()).isEqualTo(digest);

    user.run("branch", "side");
    Desk side = new Desk(stack, "tidy", scratch, "", "--at", "side");
    side.run("edit", "a");
    side.write("a", "c\n");
    user.run("branch", "--close", "side");
    assertThat(side.refused("checkin", "-m", "Late")).contains("the branch side is closed");
    assertThat(user.run("branch")).doesNotContain("side");
    assertThat(user.run("branch", "--all")).contains("side (closed)");
    user.run("branch", "--reopen", "side");
    side.run("checkin", "-m", "Late");
    user.run("branch", "--close", "side");

    user.run("tag", "v1", "--at", "1");
    user.run("tag", "wrong");
    assertThat(user.refused("tag", "--remove", "v1")).contains("needs the role administrator");
    admin.run("tag", "--remove", "v1");
    admin.run("tag", "--remove", "wrong");
    assertThat(admin.refused("tag", "--remove", "side")).contains("there is no tag side");
    user.run("tag", "v1");

    Desk again = assertSurvivesExport(admin, "tidy");
    assertThat(again.run("cat", "a", "--at", "v1")).isEqualTo("b\n");
    assertThat(again.run("tag")).contains("v1").doesNotContain("wrong");
    assertThat(again.run("branch", "--all")).contains("side (closed)");
    assertThat(again.run("log")).contains("comment corrected in changeset 3");
    assertThat(again.run("export", "tidy-again", "--git"))
        .containsOnlyOnce("tag v1\n")
        .doesNotContain("wrong");
  }

  @Test
  void policiesAreCheckedBeforeTheCommit() throws IOException {
    Desk admin = stack.newProject("policed", scratch, Map.of("a", "a\n"));
    Desk user = stack.newUser("policed1", "policed", scratch);
    user.run("edit", "a");
    user.write("a", "b\n");
    assertThat(user.refused("settings", "--protect", "trunk"))
        .contains("needs the role administrator");
    assertThat(admin.refused("settings", "--comment-pattern", "(a"))
        .contains("is no regular expression");
    assertThat(admin.refused("settings", "--protect", "none")).contains("no branch or tag none");
    admin.run(
        "settings", "--protect", "trunk", "--comment-pattern", "^HW-[0-9]+: ", "--require-mr");

    assertThat(user.refused("checkin", "-m", "HW-1: b", "--mr", "7"))
        .contains("only the project's administrators may change trunk");
    user.run("revert");
    assertThat(user.refused("edit", "a")).contains("administrators may change trunk");
    admin.run("edit", "a");
    admin.write("a", "c\n");
    assertThat(admin.refused("checkin", "-m", "c", "--mr", "7"))
        .contains("comments must match ^HW-[0-9]+: ");
    assertThat(admin.refused("checkin", "-m", "HW-1: c")).contains("without an MR number");
    admin.run("checkin", "-m", "HW-1: c", "--mr", "ECO-7,ECO-8");

    assertThat(admin.run("log", "--grep", "eco-8"))
        .contains("MR     ECO-7 ECO-8")
        .containsOnlyOnce("changeset ");
    assertThat(admin.run("changelog")).contains("(MR ECO-7, ECO-8)");
    assertThat(assertSurvivesExport(admin, "policed").run("settings"))
        .isEqualTo(admin.run("settings"));
  }

  private Desk assertSurvivesExport(Desk admin, String project) throws IOException {
    admin.run("export", project, "--sccs", scratch.resolve("tree"));
    admin.run("import", scratch.resolve("tree"), project + "-again");
    admin.run("audit", project + "-again");
    assertThat(stack.project(project + "-again").head().digest())
        .isEqualTo(stack.project(project).head().digest());
    return new Desk(stack, project + "-again", scratch, "");
  }
}
