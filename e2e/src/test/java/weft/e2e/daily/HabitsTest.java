package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;

class HabitsTest {
  private static final String LINES = "1\n2\n3\n";

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void anEditorsCommentIsKeptUntilACheckinTakesIt() throws IOException {
    Desk desk = stack.newProject("edited", scratch, Map.of("a", LINES));
    desk.run("settings", "--require-mr");
    desk.run("edit", "a");
    desk.write("a", "new\n");

    assertThat(with(desk, Map.of("VISUAL", "", "EDITOR", ""), "checkin").err())
        .contains("give -m TEXT");
    assertThat(with(desk, Map.of("VISUAL", "true"), "checkin").err())
        .contains("the comment is empty");
    assertThat(with(desk, Map.of("VISUAL", "false"), "checkin").err())
        .contains("false, which VISUAL names, ended with status 1");
    assertThat(
            with(
                    desk,
                    Map.of(
                        "VISUAL",
                        "",
                        "EDITOR",
                        "sed -i '1s/^/\\xef\\xbb\\xbf#12 is fixed\\r\\n\\r\\nWhy/'"),
                    "checkin")
                .err())
        .contains("without an MR number");
    assertThat(with(desk, Map.of("VISUAL", "cat"), "checkin", "--mr", "12").out())
        .contains("#12 is fixed\n", "---\na\n", "Committed");
    assertThat(stack.project("edited").changeset(3).comment()).isEqualTo("#12 is fixed\n\nWhy");
    assertThat(desk.root.resolve(".weft/comment.txt")).doesNotExist();
  }

  @Test
  void theUsersOwnToolsGetTheFilesWhateverTheirNames() throws IOException {
    String name = "a $(b) 'c'";
    Desk desk = stack.newProject("tools", scratch, Map.of(name, LINES, "image", "\0old"));
    desk.run("branch", "side");
    new Desk(stack, "tools", scratch, "", "--at", "side").change(name, "1\ntheirs\n3\n", "Theirs");
    desk.run("edit", ".");
    desk.write(name, "1\nmine\n3\n");
    desk.write("image", "\0new");
    assertThat(with(desk, Map.of("WEFT_DIFF_TOOL", "cat"), "diff", "--tool").out())
        .isEqualTo(LINES + "1\nmine\n3\n\0old\0new");
    desk.run("checkin", "-m", "Mine");
    assertThat(
            with(desk, Map.of("WEFT_DIFF_TOOL", "cat"), "diff", "--tool", "-r", "1..4", "image")
                .out())
        .isEqualTo("\0old\0new");

    desk.refused("merge", "side");
    assertThat(with(desk, Map.of("WEFT_MERGE_TOOL", "true"), "resolve", "--tool", name).err())
        .contains("still has conflict markers");
    assertThat(
            with(
                    desk,
                    Map.of("WEFT_MERGE_TOOL", "sh -c 'cat \"$0\" \"$1\" \"$2\" >\"$3\"'"),
                    "resolve",
                    "--tool",
                    name)
                .status())
        .isZero();
    assertThat(desk.read(name)).isEqualTo("1\nmine\n3\n" + LINES + "1\ntheirs\n3\n");
  }

  @Test
  void onlyATerminalGetsAPagerAndColour() throws IOException {
    Desk desk = stack.newProject("paged", scratch, Map.of("a", LINES));
    desk.run("edit", "a");
    desk.write("a", "1\nnew\n3\n");
    Map<String, String> usual =
        Map.of("TERM", "xterm", "WEFT_PAGER", "sed 's/^/paged:/'", "NO_COLOR", "");

    assertThat(onTerminal(desk, "diff").with(usual).succeed().out())
        .contains("paged:\033[32m+new\033[m");
    assertThat(onTerminal(desk, "log").with(usual).succeed().out())
        .contains("paged:\033[33mchangeset 1");
    assertThat(onTerminal(desk, "diff").with(usual).with(Map.of("NO_COLOR", "1")).succeed().out())
        .contains("paged:+new")
        .doesNotContain("\033");
    assertThat(onTerminal(desk, "diff | cat").with(usual).succeed().out())
        .contains("+new")
        .doesNotContain("paged", "\033");
  }

  @Test
  void grepAndLogSearchAnyPointAndNoPatternRunsAway() throws IOException {
    Desk desk =
        stack.newProject(
            "searched",
            scratch,
            Map.of(
                "src/a.c",
                "\uFEFFint Clock;\r\n",
                "src.txt",
                "clock\n",
                "image",
                "\0clock",
                "many",
                "hit\n".repeat(2500),
                "long",
                "a".repeat(100_000) + "b\n"));
    stack
        .newUser("searcher", "searched", scratch)
        .change("src/a.c", "int timer;\n", "Rename the Clock");

    assertThat(desk.run("grep", "-i", "clock")).isEqualTo("src.txt:1:clock\n");
    assertThat(desk.run("grep", "-i", "^int clock;$", "src", "--at", "1"))
        .isEqualTo("src/a.c:1:int Clock;\n");
    assertThat(desk.run("grep", "hit").lines()).hasSize(2500).doesNotHaveDuplicates();
    assertThat(desk.run("grep", "hit", "many").lines()).hasSize(2500);
    assertThat(desk.call("grep", "^(a+)+$")).isEqualTo(new Call(1, "", ""));
    assertThat(desk.refused("grep", "((a{1000}){1000}){1000}")).contains("too large");
    assertThat(desk.refused("grep", "a", "nowhere")).contains("nowhere");
    assertThat(desk.run("log", "--author", "SEARCH"))
        .containsOnlyOnce("changeset ")
        .contains("Rename the Clock");
    assertThat(desk.run("log", "--grep", "clock$", "--author", "admin")).isEmpty();
  }

  private static Command.Result with(
      Desk desk, Map<String, String> variables, Object... arguments) {
    return desk.weft(arguments).with(variables).run();
  }

  private Command onTerminal(Desk desk, String line) {
    return Command.of(Needs.program("script", "bsdutils"), "-qec", "\"$WEFT\" " + line, "/dev/null")
        .with(stack.environment(""))
        .with(Map.of("WEFT", Needs.root().resolve("weft").toString()))
        .in(desk.root);
  }
}
