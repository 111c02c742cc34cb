package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

class PartialWorkspaceTest {
  private static final Map<String, String> FILES =
      Map.of(
          "hw/a",
          "a\n",
          "hw/sub/b",
          "b\n",
          "hw.txt",
          "text\n",
          "hwx/c",
          "c\n",
          "fw/main.c",
          "1\n2\n3\n4\n");

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void itHasOnlyItsPathsAndCanBeWidenedAndNarrowed() throws IOException {
    Desk whole = stack.newProject("partial", scratch, FILES);
    Desk part =
        new Desk(
            stack,
            "partial",
            scratch,
            "",
            "--only",
            "hw/",
            "--only",
            "hw.txt",
            "--only",
            "./hw/sub");
    assertThat(part.files()).containsOnlyKeys("hw/a", "hw/sub/b", "hw.txt");
    assertThat(whole.refused("checkout", "partial", scratch.resolve("none"), "--only", "HW"))
        .contains("HW is no file or folder of partial");
    assertThat(scratch.resolve("none")).doesNotExist();

    whole.create("hw/new", "new\n");
    whole.create("fw/new", "new\n");
    whole.run("mv", "hwx/c", "hw/c");
    whole.run("rm", "hw/sub/b");
    whole.run("checkin", "-m", "Move in");
    part.run("update");
    assertThat(part.files()).containsOnlyKeys("hw/a", "hw/c", "hw/new", "hw.txt");
    assertThat(part.run("status")).isEmpty();
    assertThat(part.run("diff", "--from", "trunk")).isEmpty();

    part.run("edit", "hw/a");
    part.write("hw/a", "mine\n");
    assertThat(part.refused("update", "--only", "fw")).contains("weft checkin");
    part.run("update", "--only", "hw", "--only", "hw.txt", "--only", "fw");
    assertThat(part.files()).containsEntry("hw/a", "mine\n").containsKey("fw/new");
    part.run("checkin", "-m", "Mine");
    assertThat(part.run("update", "--only", "fw")).contains("with only fw");
    assertThat(part.files()).containsOnlyKeys("fw/main.c", "fw/new");
    part.run("update", "--everything");
    whole.run("update");
    assertThat(part.files()).isEqualTo(whole.files()).hasSize(6);
  }

  @Test
  void workThatReachesOutsideIsFollowedAndAMergeLosesNothing() throws IOException {
    Desk whole = stack.newProject("reaching", scratch, FILES);
    whole.run("branch", "side");
    Desk side = new Desk(stack, "reaching", scratch, "", "--at", "side");
    side.change("fw/main.c", "side\n2\n3\n4\n", "Outside");
    side.create("doc/new", "new\n");
    side.run("rm", "hwx/c");
    side.run("checkin", "-m", "Delete outside");
    whole.change("fw/main.c", "1\n2\n3\ntrunk\n", "Outside too");
    Desk part = new Desk(stack, "reaching", scratch, "", "--only", "hw");

    Call merge = part.call("merge", "side");
    assertThat(merge.status()).isZero();
    assertThat(merge.err()).contains("reaches 3 files outside");
    part.run("checkin", "-m", "Merge");
    whole.run("update");
    assertThat(whole.files())
        .containsEntry("fw/main.c", "side\n2\n3\ntrunk\n")
        .containsKeys("doc/new", "hw.txt")
        .doesNotContainKey("hwx/c");

    Files.delete(part.root.resolve("hw/a"));
    part.write("hw/a", "changed without a lock\n");
    whole.run("mv", "hw/a", "moved/a");
    whole.run("checkin", "-m", "Move out");
    part.run("update");
    part.run("checkin", "-m", "Follows the move");
    whole.run("update");
    assertThat(whole.read("moved/a")).isEqualTo("changed without a lock\n");
    part.run("update", "--only", "hw");
    assertThat(part.files()).containsOnlyKeys("hw/sub/b");

    part.write("hw.txt", "mine\n");
    part.run("add", "hw.txt");
    assertThat(part.refused("update")).contains("hw.txt has a conflict");
    assertThat(part.files())
        .containsEntry("hw.txt", "mine\n")
        .containsEntry("hw.txt.theirs", "text\n");
  }
}
