package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.model.Changeset;
import weft.sccs.SFile;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.RemoteProject;

/** A team moves from a live SCCS tree, and keeps its habits. */
class CutOverTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;
  private Path old;

  @BeforeEach
  void aLiveTree() throws IOException {
    old = scratch.resolve("old");
    Files.createDirectories(old.resolve("SCCS"));
    Path text = Files.writeString(scratch.resolve("text"), "%I%\none\n");
    cssc("admin", "-i" + text, "SCCS/s.a.c");
    cssc("admin", "-i" + text, "-fd1.1", scratch.resolve("s.shared"));
    Files.createSymbolicLink(old.resolve("SCCS/s.shared"), scratch.resolve("s.shared"));
    cssc("get", "-e", "SCCS/s.a.c");
    Files.writeString(old.resolve("a.c"), "%I%\none\ntwo\n");
  }

  @Test
  void aDryRunReportsThenTheImportIsRepeatedAndChecksItself() throws IOException {
    String login = SFile.read(old.resolve("SCCS/s.a.c")).deltas().getFirst().user();
    Files.createSymbolicLink(old.resolve("SCCS/s.secret"), scratch.resolve("text"));

    Call dry = weft("import", "--dry-run", old, "cutover");

    assertThat(dry.fail())
        .contains("SCCS/s.secret: it is reached through a symbolic link, which leads to no s-file");
    assertThat(dry.out())
        .contains(
            "open edit (1.1 by " + login + ")",
            "a.c: it differs from revision 1.1",
            "its d flag",
            "SCCS/s.shared: it is a symbolic link",
            "unknown logins",
            login + " (2 deltas)",
            "Would import");
    assertThat(stack.gateway().projects())
        .extracting(project -> project.name().value())
        .doesNotContain("cutover");

    Files.delete(old.resolve("SCCS/s.secret"));
    Path map =
        Files.writeString(
            scratch.resolve("map"), "\uFEFF# login, user\r\n\r\n" + login + "\tadmin\r\n");
    assertThat(weft("import", old, "cutover", "--usermap", map).succeed())
        .contains("Checked 2 revisions against the source")
        .doesNotContain("unknown logins");
    String before = weft("export", "cutover", "--git").succeed();
    cssc("delta", "-ysecond", "SCCS/s.a.c");
    assertThat(weft("import", old, "cutover").succeed())
        .contains(
            "Imported more into cutover: 1 history and 0 plain files, with 1 revision in 1 changeset",
            "Checked 3 revisions");
    assertThat(weft("import", old, "cutover").succeed()).contains("There is nothing new");

    assertThat(stack.project("cutover").log(null))
        .extracting(Changeset::author)
        .containsOnly("admin");
    assertThat(new Desk(stack, "cutover", scratch, "").read("a.c")).isEqualTo("%I%\none\ntwo\n");
    assertThat(weft("audit", "cutover").succeed())
        .startsWith("cutover is sound: 3 revisions in 2 s-files");
    assertThat(commits(weft("export", "cutover", "--git").succeed()))
        .containsAll(commits(before))
        .hasSize(commits(before).size() + 1);
  }

  @Test
  @Tag("slow")
  void sccsInsideAWorkspaceActsOnTheServer() throws IOException {
    weft("import", old, "habits").succeed();
    Desk desk = new Desk(stack, "habits", scratch, "");
    stack.weft("links", scratch.resolve("bin")).succeed();
    RemoteProject project = stack.project("habits");

    sccs(desk, "edit", "SCCS/s.a.c").succeed();
    desk.write("a.c", "%I%\none\nmine\n");
    Command.Result check = sccs(desk, "check").run();
    assertThat(check.status()).isEqualTo(1);
    assertThat(check.out()).startsWith("         a.c: being edited: 1.1 1.2 admin ");
    assertThat(sccs(desk, "diffs", "a.c").succeed().out()).contains("\n+mine\n");

    desk.run("rules", "a.c", "--require-mr");
    assertThat(sccs(desk, "delget", "-ywhy", "a.c").run().err()).contains("without an MR");
    sccs(desk, "deledit", "-m", "bug7", "a.c").reading("why\n".getBytes(UTF_8)).succeed();
    assertThat(sccs(desk, "prs", "-d:I: :C::MR:", "a.c").succeed().out())
        .startsWith("1.2 why\nbug7\n");
    assertThat(sccs(desk, "get", "-p", "a.c").succeed().out()).isEqualTo("1.2\none\nmine\n");
    assertThat(project.locks()).hasSize(1);
    sccs(desk, "unedit", "a.c").succeed();

    desk.write("new.c", "new\n");
    sccs(desk, "create", "new.c").succeed();
    sccs(desk, "rename", "new.c", "b.c").succeed();
    sccs(desk, "remove", "shared").succeed();
    sccs(desk, "commit", "-ytidy").succeed();
    assertThat(project.tree(null).entries())
        .extracting(entry -> entry.path().value())
        .containsExactly("a.c", "b.c");
    assertThat(project.locks()).isEmpty();
    assertThat(sccs(desk, "rmdel", "-r1.2", "a.c").run().err())
        .contains("not available in a Weft workspace; use `weft ");
    assertThat(sccs(desk, "edit", "-b", "a.c").run().err())
        .contains("the option -b is not available");
    for (String subcommand : List.of("edit", "prs", "commit")) {
      assertThat(sccs(desk, subcommand, "-").run().err())
          .contains("a list of files on standard input is not available");
    }
    assertThat(desk.root.resolve("SCCS")).doesNotExist();
  }

  private Command sccs(Desk desk, Object... words) {
    return Command.of(
            Stream.concat(Stream.of(scratch.resolve("bin/sccs")), Stream.of(words)).toArray())
        .with(stack.environment(""))
        .with(Map.of("PROJECTDIR", old.toString()))
        .in(desk.root);
  }

  private List<String> commits(String stream) throws IOException {
    Path repository = Files.createTempDirectory(scratch, "git");
    Command.of(Needs.program("git", "git"), "init", "-q").in(repository).succeed();
    Command.of("git", "fast-import").in(repository).reading(stream.getBytes(UTF_8)).succeed();
    return Command.of("git", "rev-list", "--all").in(repository).succeed().out().lines().toList();
  }

  private Call weft(Object... arguments) {
    return Call.of(scratch, stack.environment(""), arguments);
  }

  private void cssc(String command, Object... words) {
    Command.of(Stream.concat(Stream.of(Needs.cssc(command)), Stream.of(words)).toArray())
        .in(old)
        .succeed();
  }
}
