package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;

/** Runs the commands of docs/recipes.md as they stand there. */
class RecipesTest {
  @TempDir Path scratch;

  @Test
  void eachRecipeRuns() throws IOException {
    Stack stack = Stack.shared();
    Desk desk =
        stack.newProject(
            "recipes",
            scratch,
            Map.of("src/main.c", "int clock;\n1\n2\n3\n", "board.kicad_pcb", "board\n"));
    desk.run("branch", "release-1");
    Desk release = new Desk(stack, "recipes", scratch, "", "--at", "release-1");
    release.change("src/main.c", "int clock;\n1\n2\nfix\n", "Fix the crash");
    release.change("board.kicad_pcb", "patched\n", "Patch the board");
    desk.run("tag", "v1.0");
    stack.newUser("leaver2", "recipes", scratch);
    String script =
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(Files.readString(Needs.root().resolve("docs/recipes.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());

    String said =
        Command.of(
                "bash",
                "-euc",
                "weft() { \"$WEFT\" \"$@\"; }\n"
                    + script
                        .replace("user2", "leaver2")
                        .replace("user3", "hired3")
                        .replaceAll("\\bapp(?!ly)", "recipes"))
            .with(stack.environment(""))
            .with(
                Map.of(
                    "WEFT", Needs.root().resolve("weft").toString(), "WEFT_DIFF_TOOL", "diff -y"))
            .in(desk.root)
            .succeed()
            .out();

    assertThat(said)
        .contains(
            "may now differ from release-1",
            "src/main.c:1:int clock;",
            "release-1 is closed",
            "Applied stash 1",
            "Deleted trial",
            "MRs: required");
  }
}
