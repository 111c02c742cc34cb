package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.model.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.testing.Command;
import weft.testing.Needs;

/** Renaming, closing and deleting projects. */
class ProjectNamesTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void allThatBelongsToAProjectFollowsItsNewName() throws IOException {
    Map<String, String> files = new HashMap<>(Map.of("a", "1\n", "b", "1\n"));
    IntStream.range(0, 1500).forEach(n -> files.put("many/" + n, n + "\n"));
    Desk admin = stack.newProject("proto", scratch, files);
    byte[] large = new byte[2 << 20];
    new Random(1).nextBytes(large);
    admin.create("large", new String(large, StandardCharsets.ISO_8859_1));
    admin.run("branch", "side");
    admin.run("plan", "set", "protoplan", "--projects", "proto", "--full-every", "5");
    admin.run("archive", "run", "proto", "--wait");
    Desk member =
        new Desk(
            stack,
            "proto",
            scratch,
            admin.run("user", "add", "protouser", "--project", "proto").strip());
    member.write("b", "stashed\n");
    member.run("stash");
    member.run("edit", "a");
    member.write("a", "2\n");

    admin.run("project", "rename", "proto", "product");

    assertThat(Call.of(scratch, stack.environment(""), "locks", "product").succeed())
        .contains("protouser");
    member.run("checkin", "-m", "After the rename");
    member.run("stash", "apply");
    assertThat(member.read("b")).isEqualTo("stashed\n");
    assertThat(member.run("changelog"))
        .contains("After the rename", "Rename the project from proto to product");
    admin.run("audit", "product");
    assertThat(admin.run("plan", "list")).contains("product");
    admin.run("archive", "run", "product", "--wait");
    assertThat(stack.gateway().archives().list(new ProjectName("product"), 9))
        .extracting(ArchiveJob::kind)
        .containsExactly("full", "full");

    Desk successor = stack.newProject("proto", scratch, Map.of("other", "another project\n"));
    assertThat(
            successor.run("locks")
                + successor.run("stash", "list")
                + successor.run("user", "list", "--project", "proto"))
        .isEmpty();
    assertThat(successor.refused("project", "rename", "proto", "product"))
        .contains("exists already");
    admin.run("update");
    assertThat(admin.files())
        .isEqualTo(new Desk(stack, "product", scratch, "").files())
        .containsEntry("a", "2\n")
        .hasSize(1503);
    admin.run("plan", "remove", "protoplan");
  }

  @Test
  void aClosedProjectTakesNoChangeAndStaysClosedThroughAnExport() throws IOException {
    Desk desk = stack.newProject("finished", scratch, Map.of("a", "1\n"));
    desk.run("project", "close", "finished");

    assertThat(desk.refused("edit", "a"))
        .contains("finished is closed", "weft project close finished --reopen");
    desk.write("a", "2\n");
    for (String command :
        List.of(
            "checkin -m x",
            "stash",
            "tag v1",
            "branch b",
            "comment 1 -m x",
            "settings --joint",
            "settings --require-mr",
            "rules a --add-user admin")) {
      assertThat(desk.refused((Object[]) command.split(" ")))
          .as(command)
          .contains("finished is closed");
    }
    desk.run("export", "finished", "--sccs", scratch.resolve("tree"));
    desk.run("import", scratch.resolve("tree"), "refinished");
    assertThat(desk.run("project", "list")).contains("\nfinished (closed)", "refinished (closed)");

    desk.run("project", "close", "finished", "--reopen");
    desk.run("checkin", "-m", "Go on");
  }

  @Test
  void deletingSaysWhatIsOnNoCopyAndLeavesNothingToTheNextOfThatName() throws IOException {
    Desk desk = stack.newProject("botched", scratch, Map.of("a", "1\n"));
    desk.run("archive", "run", "botched", "--wait");
    desk.change("a", "2\n", "Unarchived");
    Desk member =
        new Desk(
            stack,
            "botched",
            scratch,
            desk.run("user", "add", "botcher", "--project", "botched").strip());
    member.run("edit", "a");
    desk.run("plan", "set", "botchplan", "--projects", "botched");

    assertThat(member.refused("project", "delete", "botched", "--confirm", "botched"))
        .contains("administrator");
    assertThat(desk.refused("project", "delete", "botched")).contains("no name was typed");
    assertThat(desk.refused("project", "delete", "botched", "--confirm", "Botched"))
        .contains("nothing was deleted");
    String said =
        Command.of(
                "bash",
                "-c",
                "echo botched | \"$0\" project delete botched",
                Needs.root().resolve("weft"))
            .with(stack.environment(""))
            .succeed()
            .out();

    assertThat(said).contains("those after 1 are on no copy", "1 lock", "Deleted botched");
    assertThat(desk.run("archive", "list")).contains("botched.deleted-");
    assertThat(desk.run("plan", "list")).doesNotContain("botchplan");
    Desk again = stack.newProject("botched", scratch, Map.of("a", "fresh\n"));
    assertThat(again.run("locks") + again.run("locks", "--history")).isEmpty();
    assertThat(again.run("changelog")).doesNotContain("Unarchived");
    assertThat(stack.gateway().archives().list(new ProjectName("botched"), 9)).isEmpty();
    assertThat(member.refused("update")).contains("needs the role reader");
    again.run("audit", "botched");
  }
}
