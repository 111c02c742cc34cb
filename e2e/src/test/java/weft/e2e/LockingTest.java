package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.Trees;

class LockingTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void aSecondUserIsRefusedAHeldLockAndGetsNoneOfTheOtherFour() throws IOException {
    Desk holder =
        stack.newProject(
            "held", scratch, Map.of("a", "a\n", "b", "b\n", "c", "c\n", "d", "d\n", "e", "e\n"));
    Desk second = stack.newUser("user2", "held", scratch);
    holder.run("edit", "c");

    assertThat(second.refused("edit", "a", "b", "c", "d", "e"))
        .contains("weft: c is locked by admin in ", holder.root.toString(), "hint: ");
    assertThat(stack.project("held").locks())
        .extracting(lock -> lock.path() + " " + lock.user())
        .containsExactly("c admin");
    assertThat(List.of(holder.mode("c"), second.mode("a"))).containsExactly("rw-", "r--");

    holder.write("c", "newer\n");
    holder.run("checkin", "-m", "done");
    assertThat(second.run("edit", "c")).isEqualTo("locked c 1.2 (updated first)\n");
    assertThat(second.read("c")).isEqualTo("newer\n");
    assertThat(holder.run("locks")).containsSubsequence("PATH", "c ", "user2");
  }

  @Test
  void whenTheSecondOfThreeFilesIsHeldByAnotherNoneIsCommitted() throws IOException {
    Desk desk = stack.newProject("atomic", scratch, Map.of("a", "a\n", "b", "b\n", "c", "c\n"));
    Desk other = stack.newUser("user3", "atomic", scratch);
    other.run("edit", "b");
    desk.run("edit", "a", "c");
    for (String path : List.of("a", "b", "c")) {
      desk.write(path, "mine\n");
    }

    assertThat(desk.refused("checkin", "-m", "three")).contains("b is locked by user3");
    assertThat(stack.project("atomic").head().changeset()).isEqualTo(1);
    assertThat(desk.run("status"))
        .isEqualTo("modified  a\nmodified  b (not locked)\nmodified  c\n");

    other.run("unedit", "b");
    assertThat(desk.run("checkin", "-m", "three"))
        .isEqualTo("a 1.2\nb 1.2\nc 1.2\nCommitted changeset 2\n");
    assertThat(desk.run("locks")).isEmpty();
  }

  @Test
  void theLockOfADeletedWorkspaceIsFreedFromItsSuccessorByItsHolderAlone() throws IOException {
    Desk desk = stack.newProject("deleted", scratch, Map.of("a", "a\n", "b", "b\n"));
    Map<String, String> stranger = Map.of("WEFT_TOKEN", desk.run("user", "add", "user7"));
    desk.run("edit", "a");
    desk.write("a", "mine\n");
    assertThat(desk.weft("unedit", "a").with(stranger).run().err()).contains("locked by admin");
    assertThat(desk.read("a")).isEqualTo("mine\n");

    Trees.delete(desk.root);
    stack.weft("checkout", "deleted", desk.root).succeed();

    assertThat(desk.refused("edit", "a")).contains("if that workspace is gone");
    assertThat(desk.run("unedit", "a")).isEqualTo("a is closed\n");
    assertThat(stack.project("deleted").locks()).isEmpty();
  }

  @Test
  void aChangeToAnOutdatedFileIsNeverLostNorCommittedOverAnother() throws IOException {
    Desk first = stack.newProject("outdated", scratch, Map.of("a", "base\n", "b", "b\n"));
    Desk late = new Desk(stack, "outdated", scratch, "");
    first.change("a", "theirs\n", "first");
    late.write("a", "mine\n");

    assertThat(late.refused("edit", "a", "b"))
        .contains("a is outdated: you changed 1.1, and the server has 1.2");
    assertThat(stack.project("outdated").locks()).isEmpty();
    assertThat(late.refused("checkin", "-m", "late")).contains("a is now at 1.2");
    assertThat(late.refused("update")).contains("a was left as it is");
    assertThat(late.run("unedit", "a")).isEqualTo("a is closed; your changes are in a.saved\n");
    assertThat(late.run("update")).isEqualTo("updated a 1.2\nAt changeset 2\n");
    assertThat(late.read("a") + late.read("a.saved")).isEqualTo("theirs\nmine\n");
    late.run("checkout", "outdated", "inner");
    assertThat(late.run("add", ".")).isEqualTo("There is no new file there\n");
  }
}
