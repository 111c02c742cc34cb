package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import weft.cli.LinksCommand;
import weft.testing.Command;

class FrontEndTest {
  @TempDir Path scratch;
  private Bench bench;

  @BeforeEach
  void start() throws IOException {
    bench = new Bench(scratch.resolve("ours"));
    bench.write("a", "%I%\none\n");
    bench.ok("sccs", "create", "a");
  }

  @Test
  void aDaysWorkPrintsAndLeavesWhatCsscsFrontEndDoes() throws IOException {
    Bench theirs = new Bench(scratch.resolve("theirs"));
    Files.createDirectory(theirs.path("SCCS"));
    theirs.write("a", "%I%\none\n");
    theirs.cssc("sccs", "create", "a");
    for (String step :
        List.of(
            "info",
            "check",
            "tell",
            "edit a",
            "+two",
            "info",
            "check",
            "tell -u",
            "info -unobody",
            "info -b -u nobody",
            "diffs a",
            "diffs -b a",
            "deledit -yx a",
            "+three",
            "delget -yy a",
            "sccsdiff -r1.1 -r1.3 a",
            "prs -d:I: -e a",
            "edit a",
            "+lost",
            "unedit a",
            "unedit a",
            "get -p -r1.2 a",
            "fix -r1.3 a",
            "delta -s -yz a",
            "get -s SCCS",
            "admin -fb a",
            "edit -b a",
            "info -b",
            "clean",
            "unget a",
            "get a",
            "clean",
            "val a",
            "fix a",
            "frob",
            "info nowhere")) {
      if (step.startsWith("+")) {
        bench.write("a", bench.read("a") + step + "\n");
        theirs.write("a", theirs.read("a") + step + "\n");
        continue;
      }
      String[] words = ("sccs " + step).split(" ", -1);
      assertThat(outcome(bench, bench.run(words)))
          .as(step)
          .isEqualTo(outcome(theirs, theirs.cssc(words)));
    }
  }

  @Test
  void createKeepsTheOriginalAndOverwritesNothing() throws IOException {
    bench.write("sub/s.c", "%I%\n");
    bench.write("b", "b\n");
    bench.write(",b", "older\n");
    bench.write("c", "c\n");

    assertThat(bench.refused("sccs", "create", "-yfirst", "-r", "2", "b", "sub/s.c"))
        .contains("b: ,b is in the way");
    bench.ok("sccs", "enter", "c");

    assertThat(bench.read("sub/s.c") + bench.read("sub/,s.c") + bench.read(",b") + bench.read("b"))
        .isEqualTo("2.1\n%I%\nolder\nb\n");
    assertThat(bench.ok("sccs", "prs", "-d:C:", "sub/s.c")).startsWith("first\n");
    assertThat(bench.path("c")).doesNotExist();
    assertThat(bench.refused("sccs", "create", "a")).contains("SCCS/s.a");
    assertThat(bench.read(",a")).isEqualTo("%I%\none\n");
  }

  @Test
  void theRootComesFromTheOptionOrProjectdirAndTheFolderGoesBeforeTheName() throws IOException {
    assertThat(bench.ok("sccs", "-d", "/x", "-py", "histfile", "a/b")).isEqualTo("/x/a/y/s.b\n");
    assertThat(bench.ok("sccs", "-p/usr/src/sccs/s.", "histfile", "cc.c"))
        .isEqualTo("/usr/src/sccs/s.cc.c\n");
    assertThat(bench.ok("sccs", "histfile", "SCCS/..", "s.c"))
        .isEqualTo("SCCS/../SCCS\nSCCS/s.s.c\n");

    Bench elsewhere = new Bench(scratch.resolve("elsewhere"));
    elsewhere.environment.put("PROJECTDIR", bench.directory.toString());
    elsewhere.ok("sccs", "-r", "edit", "SCCS");
    assertThat(elsewhere.read("a") + elsewhere.ok("sccs", "tell")).isEqualTo("%I%\none\na\n");
    assertThat(elsewhere.ok("sccs", "-d/other", "histfile", "a")).isEqualTo("/other/SCCS/s.a\n");
    elsewhere.environment.put("PROJECTDIR", "../ours");
    assertThat(elsewhere.ok("sccs", "get", "-p", "a")).isEqualTo("1.1\none\n");
  }

  @Test
  void recursionWorksInEachDirectoryAndChecksInOnlyWhatIsEdited() throws IOException {
    bench.write("sub/deep/a", "deep\n");
    bench.write("sub/deep/idle", "idle\n");
    bench.ok("sccs", "create", "sub/deep/a", "sub/deep/idle");
    bench.ok("sccs", "-R", "clean");
    assertThat(bench.path("sub/deep/a")).doesNotExist();

    bench.ok("sccs", "-R", "edit");
    new Bench(bench.path("sub/deep")).ok("sccs", "unedit", "idle");
    bench.write("sub/deep/a", "deeper\n");
    assertThat(bench.ok("sccs", "-R", "tell")).isEqualTo("a\nsub/deep/a\n");
    assertThat(bench.ok("sccs", "-R", "diffs", "sub"))
        .isEqualTo("\n------- sub/deep/a -------\n1c1\n< deep\n---\n> deeper\n");
    assertThat(bench.refused("sccs", "-R", "delget")).contains("-y");
    bench.ok("sccs", "-R", "delget", "-yeverywhere");

    assertThat(bench.ok("sccs", "-R", "check")).isEmpty();
    assertThat(bench.read("a") + bench.read("sub/deep/a")).isEqualTo("1.2\none\ndeeper\n");
    assertThat(bench.ok("sccs", "-R", "log"))
        .contains("\t* a 1.2\n\t* sub/deep/a 1.2\n\t  everywhere\n")
        .doesNotContain("idle 1.2");
  }

  @Test
  void aBranchNeedsItsFlagAndIsFollowedByDiffsDelgetAndFix() throws IOException {
    assertThat(bench.refused("sccs", "branch", "a")).contains("admin -fb");
    assertThat(bench.ok("sccs", "prs", "-e", "-d:I:", "a") + bench.ok("sccs", "tell"))
        .isEqualTo("1.1\n");

    bench.ok("sccs", "admin", "-fb", "a");
    bench.ok("sccs", "branch", "-s", "a");
    bench.write("a", "%I%\nside\n");
    bench.ok("sccs", "deledit", "-yside", "a");
    assertThat(bench.ok("sccs", "diffs")).isEqualTo("\n------- a -------\n");
    bench.ok("sccs", "delget", "-ymore", "a");
    assertThat(bench.read("a")).isEqualTo("1.1.1.3\nside\n");

    assertThat(bench.refused("sccs", "fix", "-r1.1.1.2", "a")).startsWith("rmdel: ");
    assertThat(bench.mode("a")).startsWith("r--");
    bench.ok("sccs", "fix", "-r", "1.1.1.3", "a");
    assertThat(bench.ok("sccs", "info")).contains("a: being edited: 1.1.1.2 1.1.1.3 ");
    assertThat(bench.read("a")).isEqualTo("%I%\nside\n");
  }

  @Test
  void delgetFetchesWhatItCheckedInEvenIfAnotherFileFailed() throws IOException {
    bench.ok("sccs", "edit", "a");

    assertThat(bench.refused("sccs", "delget", "-yx", "missing", "a")).contains("SCCS/s.missing");
    assertThat(bench.read("a")).isEqualTo("1.2\none\n");
  }

  @Test
  void cleanKeepsAChangedFileAndOneWhoseHistoryIsDamaged() throws IOException {
    bench.write("b", "b\n");
    bench.ok("sccs", "create", "b");
    bench.write("SCCS/s.b", bench.read("SCCS/s.b").replace("\nb\n", "\nc\n"));
    bench.write("a", "changed without an edit\n");

    assertThat(bench.refused("sccs", "clean")).contains("a: warning: kept", "SCCS/s.b: line 1");
    assertThat(bench.read("a") + bench.read("b")).isEqualTo("changed without an edit\nb\n");
  }

  @Test
  void aFileOfTheSameNameInAnotherFolderIsNeitherCheckedInNorThrownAway() throws IOException {
    bench.write("sub/a", "sub\n");
    bench.ok("sccs", "create", "sub/a");
    bench.ok("sccs", "-R", "edit");
    bench.write("a", "top work\n");
    bench.write("sub/a", "sub work\n");

    for (String step :
        List.of(
            "unedit sub/a",
            "unget sub/a",
            "delta -yx sub/a",
            "delget -yx sub",
            "deledit -yx sub/SCCS/s.a")) {
      assertThat(bench.refused(("sccs " + step).split(" ", -1)))
          .as(step)
          .contains("./a is an edit of its own history");
    }
    bench.ok("sccs", "delget", "-yx", "a");
    assertThat(bench.refused("sccs", "delta", "-yx", "sub/a"))
        .contains("sub/a is being edited in its own directory");
    assertThat(bench.read("a") + bench.read("sub/a") + bench.ok("sccs", "get", "-p", "sub/a"))
        .isEqualTo("top work\nsub work\nsub\n");
  }

  @Test
  void anEditOfAnotherFoldersHistoryIsComparedAndCheckedInFromHere() throws IOException {
    bench.write("sub/b", "one\n");
    bench.ok("sccs", "create", "sub/b");
    bench.ok("sccs", "edit", "sub/b");
    bench.write("b", "one\ntwo\n");

    assertThat(bench.ok("sccs", "diffs", "sub/b")).endsWith("1a2\n> two\n");
    assertThat(bench.ok("sccs", "delta", "-yx", "sub/b")).contains("1 inserted");
  }

  @Test
  void cleanKeepsAChangeEvenInAReadOnlyFile() throws IOException {
    bench.write("a", "1.1\nprecious\n");
    Files.setPosixFilePermissions(bench.path("a"), PosixFilePermissions.fromString("r--r--r--"));

    assertThat(bench.run("sccs", "clean").err()).contains("a: warning: kept");
    assertThat(bench.read("a")).contains("precious");
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aFifoAmongTheHistoriesIsRefusedNotWaitedFor() {
    Command.of("mkfifo", bench.path("SCCS/s.fifo")).succeed();

    for (String step :
        List.of(
            "get -s",
            "val",
            "prs",
            "prt",
            "log",
            "admin -h",
            "admin -z",
            "admin -fb",
            "edit",
            "comb",
            "get --salvage")) {
      Bench.Result result = bench.run(("sccs " + step + " SCCS/s.fifo").split(" ", -1));
      assertThat(result.status()).as(step).isNotZero();
      assertThat(result.out() + result.err()).as(step).contains("not a regular file");
    }
  }

  @Test
  void printIstextAndHelpAnswer() throws IOException {
    bench.write("unended", "x");

    assertThat(bench.ok("sccs", "print", "a")).contains("D 1.1 ").endsWith("1.1\t1.1\n1.1\tone\n");
    assertThat(bench.run("sccs", "istext", "a", "unended"))
        .isEqualTo(new Bench.Result(1, "a: text\nunended: binary\n", ""));
    assertThat(bench.ok("sccs", "istext", "-s", "-V6", "unended")).isEmpty();
    assertThat(bench.ok("sccs", "help")).isEqualTo(bench.ok("sccs", "--help"));
    assertThat(bench.ok("sccs", "get", "--help")).startsWith("usage: get");
    assertThat(bench.refused("sccs", "get", "-z", "a")).contains("CMF");
    assertThat(bench.run("sccs", "val", "-Z", "a").status()).isEqualTo(64);
  }

  @Test
  void everyCommandHasHelp() {
    for (String name : LinksCommand.SCCS_NAMES) {
      assertThat(bench.ok(name, "--help"))
          .as(name)
          .startsWith("usage: " + name)
          .isEqualTo(bench.ok("sccshelp", name));
    }
  }

  private static List<Object> outcome(Bench where, Bench.Result result) throws IOException {
    String working = Files.exists(where.path("a")) ? where.mode("a") + where.read("a") : "none";
    return List.of(
        result.status(),
        result.out().replaceAll("\\d\\d/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d", "TIME"),
        working);
  }
}
