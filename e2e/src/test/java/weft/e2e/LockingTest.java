package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.files.Trees;
import weft.protocol.history.ProjectSettings;
import weft.protocol.locks.Lock;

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
    Map<String, String> stranger = stack.environment(desk.run("user", "add", "user7"));
    desk.run("edit", "a");
    desk.write("a", "mine\n");
    assertThat(Call.of(desk.root, stranger, "unedit", "a").fail()).contains("locked by admin");
    assertThat(desk.read("a")).isEqualTo("mine\n");

    Trees.delete(desk.root);
    Call.of(scratch, stack.environment(""), "checkout", "deleted", desk.root).succeed();

    assertThat(desk.refused("edit", "a")).contains("is locked by admin", "--take");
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

    assertThat(late.run("unedit", "a")).isEqualTo("a is closed; your changes are in a.saved\n");
    assertThat(late.run("update")).isEqualTo("updated a 1.2\nAt changeset 2\n");
    assertThat(late.read("a") + late.read("a.saved")).isEqualTo("theirs\nmine\n");
    late.run("checkout", "outdated", "inner");
    assertThat(late.run("add", ".")).isEqualTo("There is no new file there\n");
  }

  @Test
  void aTakeoverIsOnRecordAndTheFormerHolderKeepsTheWorkAndIsTold() throws IOException {
    Desk holder = stack.newProject("taken", scratch, Map.of("a", "a\n", "b", "b\n"));
    Desk taker = stack.newUser("taker", "taken", scratch);
    holder.run("edit", "a");
    holder.write("a", "work\n");

    assertThat(taker.refused("edit", "--take", "a")).contains("--reason");
    assertThat(taker.run("edit", "--take", "--reason", "release day", "a", "b"))
        .isEqualTo("locked a 1.1 (taken from admin)\nlocked b 1.1\n");
    assertThat(taker.run("edit", "--take", "--reason", "again", "a")).isEqualTo("locked a 1.1\n");
    assertThat(holder.call("log").err()).contains("taker took your lock on a: release day");
    assertThat(holder.run("status")).isEqualTo("modified  a (lock taken by taker: release day)\n");
    assertThat(holder.refused("checkin", "-m", "late")).contains("locked by taker");
    assertThat(holder.read("a")).isEqualTo("work\n");
    assertThat(holder.run("locks", "--history", "a"))
        .containsSubsequence("a ", "admin", "taken by taker: release day");
  }

  @Test
  void aTakeoverThatMeetsACheckinGetsEitherTheOldFileUncommittedOrTheNewOne() throws Exception {
    Desk holder = stack.newProject("meeting", scratch, Map.of("a", "0\n"));
    Desk taker = stack.newUser("rival", "meeting", scratch);
    for (int round = 1; round <= 8; round++) {
      taker.run("update");
      holder.run("edit", "a");
      String before = holder.read("a");
      holder.write("a", round + "\n");
      CompletableFuture<Call> checkin =
          CompletableFuture.supplyAsync(() -> holder.call("checkin", "-m", "race"));
      Thread.sleep(round * 20L);
      taker.run("edit", "--take", "--reason", "race", "a");

      assertThat(taker.read("a"))
          .isEqualTo(checkin.get().status() == 0 ? round + "\n" : before)
          .isEqualTo(taker.run("cat", "a"));
      taker.run("unedit", "a");
      holder.run("revert");
    }
  }

  @Test
  void aUsersOtherWorkspaceIsToldWhichHasTheLockAndCanWaitWithoutBeingBlocked() throws Exception {
    Desk first = stack.newProject("waiting", scratch, Map.of("a", "1\n"));
    Desk second = new Desk(stack, "waiting", scratch, "");
    first.run("edit", "a");
    assertThat(second.refused("edit", "--wait", "--timeout", "1", "a"))
        .contains(first.root.toString(), "waiting for up to 1 second");

    CompletableFuture<String> waiting =
        CompletableFuture.supplyAsync(() -> second.run("edit", "--wait", "a"));
    assertThat(second.run("status")).isEmpty();
    first.change("a", "2\n", "done");
    assertThat(waiting.get()).isEqualTo("locked a 1.2 (updated first)\n");
  }

  @Test
  void aHeldFileAndItsFolderCannotBeMovedOrRemovedEvenWhereTheFileIsUnknown() throws IOException {
    Desk holder = stack.newProject("pinned", scratch, Map.of("d/a", "a\n", "e/b", "b\n"));
    Desk other = stack.newUser("mover", "pinned", scratch);
    holder.create("e/new", "n\n");
    holder.run("edit", "d/a", "e/new");

    for (String path : List.of("d/a", "d", "e")) {
      assertThat(List.of(other.refused("rm", path), other.refused("mv", path, "x")))
          .allMatch(said -> said.contains("is locked by admin"));
    }
    assertThat(other.files()).containsOnlyKeys("d/a", "e/b");
    assertThat(stack.project("pinned").locks()).extracting(Lock::user).containsOnly("admin");
  }

  @Test
  void aFileThatCannotBeMergedIsLockedOnAllBranches() throws IOException {
    Desk trunk = stack.newProject("logo", scratch, Map.of("logo.png", "\0png", "text", "t\n"));
    trunk.run("branch", "release");
    Desk release = new Desk(stack, "logo", scratch, "", "--branch", "release");
    trunk.run("edit", ".");

    assertThat(release.refused("edit", "logo.png")).contains("logo.png is locked");
    release.run("edit", "text");
    assertThat(release.run("locks"))
        .containsSubsequence("logo.png", "trunk", "all branches")
        .containsSubsequence("text", "release", "exclusive");
  }

  @Test
  void jointEditorsHearOfEachOtherAndTheSecondMergesBeforeCheckingIn() throws IOException {
    Desk first = stack.newProject("jointly", scratch, Map.of("a", "1\n2\n3\n"));
    stack.project("jointly").setSettings(new ProjectSettings(true));
    Desk second = stack.newUser("partner", "jointly", scratch);
    first.run("edit", "a");
    assertThat(second.run("edit", "a")).contains("also being edited by admin");
    second.write("a", "1\n2\nthree\n");
    first.change("a", "one\n2\n3\n", "first");

    assertThat(second.refused("checkin", "-m", "second")).contains("a is now at 1.2");
    second.run("update");
    assertThat(second.run("status")).isEqualTo("modified  a\n");
    second.run("checkin", "-m", "second");
    assertThat(first.run("cat", "a")).isEqualTo("one\n2\nthree\n");
  }
}
