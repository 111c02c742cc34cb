package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

/** Work that is put aside on the server. */
class StashTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void everyKindOfChangeOutlivesItsWorkspace() throws IOException {
    Map<String, String> start =
        Map.of(
            "edited",
            "1\n2\n3\n4\n5\n",
            "moved",
            "m\n",
            "removed",
            "r\n",
            "both",
            "b\n",
            "run",
            "true\n");
    Desk desk = stack.newProject("stashed", scratch, start);
    byte[] large = new byte[3 << 20];
    new Random(1).nextBytes(large);
    desk.run("edit", "edited", "both", "run");
    desk.write("edited", "one\n2\n3\n4\n5\n");
    desk.write("both", "changed\r\n\0");
    desk.root.resolve("run").toFile().setExecutable(true);
    desk.run("mv", "both", "dir/both");
    desk.run("mv", "moved", "dir/moved");
    desk.run("rm", "removed");
    desk.write("moved", "takes the name\n");
    Files.write(desk.root.resolve("large"), large);
    desk.run("add", "large", "moved");
    Map<String, String> work = desk.files();

    assertThat(desk.run("stash", "-m", "Half done")).contains("Put 7 files aside as stash 1");

    assertThat(desk.files()).isEqualTo(start);
    assertThat(desk.run("status") + desk.run("locks")).isEmpty();
    assertThat(stack.project("stashed").head().changeset()).isEqualTo(1);

    Desk colleague = stack.newUser("looker", "stashed", scratch);
    assertThat(colleague.run("stash", "list")).contains("admin", "Half done");
    assertThat(colleague.refused("stash", "apply")).contains("looker has no stash");
    colleague.run("stash", "apply", 1);
    assertThat(colleague.files()).isEqualTo(work);
    assertThat(desk.run("locks")).isEmpty();
    assertThat(colleague.refused("stash", "drop", 1)).contains("only admin");
    colleague.run("revert");
    colleague.change("edited", "1\n2\n3\n4\nfive\n", "Meanwhile");

    Desk laptop = new Desk(stack, "stashed", scratch, "", "--only", "run");
    laptop.run("stash", "apply");
    assertThat(laptop.run("locks")).contains("edited", "removed");
    laptop.run("stash", "drop", 1);
    laptop.run("checkin", "-m", "Done");

    work.put("edited", "one\n2\n3\n4\nfive\n");
    desk.run("update");
    assertThat(desk.files()).isEqualTo(work);
    assertThat(desk.mode("run")).isEqualTo("r-x");
    assertThat(desk.run("log", "dir/both")).contains("Done", "changeset 1");
    assertThat(desk.refused("stash", "apply", 1)).contains("has no stash 1");
    assertThat(desk.refused("stash")).contains("nothing to put aside");
  }

  @Test
  void aConflictKeepsBothSidesAndABoardIsNeverMerged() throws IOException {
    Desk desk =
        stack.newProject("restashed", scratch, Map.of("text", "1\n", "main.brd", "a\n\n\n\nb\n"));
    desk.write("text", "stashed\n");
    desk.write("main.brd", "stashed\n\n\n\nb\n");
    desk.run("stash");
    desk.change("text", "newer\n", "Text");
    desk.change("main.brd", "a\n\n\n\nnewer\n", "Board");

    assertThat(desk.refused("stash", "apply"))
        .contains("text has a conflict", "such files are never merged");

    assertThat(desk.read("text")).contains("newer\n", "stashed\n");
    assertThat(desk.read("main.brd")).isEqualTo("a\n\n\n\nnewer\n");
    assertThat(desk.refused("stash")).contains("unresolved conflict");
    desk.run("resolve", "--theirs", "text", "main.brd");
    assertThat(desk.files())
        .containsEntry("text", "stashed\n")
        .containsEntry("main.brd", "stashed\n\n\n\nb\n");
  }
}
