package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.testing.Command;
import weft.testing.Needs;

/** The subcommands and modes that Schily's manuals add to {@code sccs}. */
class ProjectsTest {
  private Bench bench;
  private Bench below;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
    below = new Bench(scratch.resolve("src"));
    bench.write("src/a", "one\n");
  }

  @ParameterizedTest
  @CsvSource({"-s, .sccs/data/src/SCCS/s.a, off tree", "-i, src/SCCS/s.a, in tree"})
  void aProjectHasV6HistoriesThatAreFoundFromAnyOfItsDirectories(
      String option, String history, String kind) throws IOException {
    bench.ok("sccs", "init", option);
    bench.ok("sccs", "create", "src/a");
    assertThat(bench.read(history)).startsWith("\1hV6,").contains("\1G p src/a\n");

    bench.ok("sccs", "edit", "src/a");
    assertThat(below.ok("sccs", "tell")).isEqualTo("a\n");
    assertThat(bench.ok("sccs", "-R", "tell")).isEqualTo("src/a\n");
    bench.write("src/a", "two\n");
    below.ok("sccs", "deledit", "-ysecond", "../src/a");
    bench.write("src/a", "three\n");
    bench.ok("sccs", "-R", "delget", "-ythird");

    assertThat(bench.path("a")).doesNotExist();
    assertThat(bench.ok("sccs", "prs", "-e", "-d:I:", "src")).isEqualTo("1.3\n1.2\n1.1\n");
    assertThat(bench.ok("sccs", "-R", "log")).contains("* src/a 1.3");
    assertThat(below.ok("sccs", "log")).contains("* a 1.3");
    Files.delete(bench.path("src/a"));
    bench.ok("sccs", "-R", "get");
    assertThat(bench.read("src/a")).isEqualTo("three\n");
    assertThat(below.ok("sccs", "root", "-v"))
        .isEqualTo(bench.directory + "\ndirectory: src\nhistories: " + kind + "\n");
    assertThat(below.ok("sccs", "istext", "-D")).isEqualTo("SCCSv6\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-s", "-i"})
  void aFileIsNeverTakenForItsNamesakeInAnotherDirectory(String option) throws IOException {
    bench.write("src/src/a", "wrong\n");
    bench.write("a", "wrong\n");
    bench.ok("sccs", "init", option);

    bench.ok("sccs", "admin", "-isrc/a", "src/a");
    bench.ok("sccs", "cvt", "-V6", "src/a");
    bench.ok("sccs", "get", "-Gout", "src/a");

    assertThat(bench.path("out")).hasContent("one");
    assertThat(bench.ok("sccs", "prs", "-d:Gp:", "src/a")).isEqualTo("src/a\n");
    assertThat(bench.ok("sccs", "print", "-A", "src/a")).containsPattern("1.1\t.*\t.*\tone\n");
    bench.ok("sccs", "edit", "-g", "src/a");
    assertThat(bench.ok("sccs", "diffs", "src/a")).isEqualTo("\n------- src/a -------\n");
    assertThat(new Bench(bench.path("src/src")).ok("sccs", "diffs", "../a"))
        .doesNotContain("wrong");
  }

  @Test
  void initHidesNoHistory() {
    assertThat(bench.refused("sccs", "root")).contains("(sc12)");
    bench.ok("sccs", "create", "src/a");

    assertThat(bench.refused("sccs", "init")).contains("it has SCCS folders");
    bench.ok("sccs", "init", "-i");
    assertThat(bench.refused("sccs", "init", "-i", "src")).contains("already in the project");
    bench.ok("sccs", "init", "-i", "-f", "src");
    assertThat(below.ok("sccs", "root")).isEqualTo(below.directory + "\n");
    bench.ok("sccs", "-O", "get", "src/a");
    assertThat(bench.path("a")).hasContent("one");
  }

  @Test
  void theNewModeTakesPlainNamesAndWorksBesideEachFile() throws IOException {
    bench.write("src/s.b", "two\n");
    bench.ok("sccs", "-N", "create", "src/a", "src/s.b");

    Bench.Result edit =
        bench.runWithInput("src/s.b\n", "sccs", "-N", "-T", "edit", "-s", "src/a", "-");

    assertThat(edit).isEqualTo(new Bench.Result(0, "", "sccs: get -e -s -- SCCS/s.a SCCS/s.s.b\n"));
    assertThat(bench.mode("src/s.b")).startsWith("rw-");
    assertThat(bench.path("a")).doesNotExist();
  }

  @Test
  void theEditorKeepsOnlyTheEditsThatItChanged() throws IOException {
    bench.write("src/it's", "two\n");
    bench.ok("sccs", "create", "src/a", "src/it's");
    bench.write("free", "one\n");
    bench.environment.put("EDITOR", "false");
    bench.environment.put("SCCS_EDITOR", "sed -e s/one/changed/");

    bench.ok("sccs", "editor", "-i", "src/a", "src/it's", "free");

    assertThat(below.ok("sccs", "tell")).isEqualTo("a\n");
    assertThat(bench.read("src/a") + bench.read("free")).isEqualTo("changed\nchanged\n");
    assertThat(bench.mode("src/it's")).startsWith("r--");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-V4", "-V6"})
  void everyRcsRevisionIsConverted(String version) throws IOException {
    Needs.program("rlog", "rcs");
    Files.createDirectory(bench.path("RCS"));
    List<String> sids = List.of("1.1", "1.2", "2.1", "1.1.1.1", "1.1.1.2", "1.1.2.1", "1.2.1.1");
    for (String sid : sids) {
      bench.write("f", contentOf(sid));
      rcs(
          "ci",
          "-f",
          "-r" + sid,
          "-m" + sid + "\n" + "-".repeat(28) + "\nwhy",
          "-t-About f",
          "-wuser2",
          "-d2001/02/03 04:05:0" + sids.indexOf(sid) + " UTC",
          "f");
      rcs("rcs", "-U", "f");
      if (sid.equals("1.1")) {
        rcs("rcs", "-nfirst:1.1", "f");
      }
    }

    rcs("rcs", "-b1.1.1", "f");
    bench.ok("sccs", "rcs2sccs", "-rm", version);

    assertThat(bench.ok("get", "-s", "-p", "-k", "SCCS/s.f")).isEqualTo(contentOf("1.1.1.2"));

    for (String sid : sids) {
      assertThat(bench.ok("get", "-s", "-p", "-k", "-r" + sid, "SCCS/s.f"))
          .isEqualTo(contentOf(sid));
    }
    assertThat(bench.ok("prs", "-r1.1.1.2", "-d:D: :T: :P: :DP:\n:C::FD:", "SCCS/s.f"))
        .isEqualTo(
            "01/02/03 04:05:04 user2 4\n1.1.1.2\n"
                + "-".repeat(28)
                + "\nwhy\nAbout f\nRCS symbolic names:\n\tfirst: 1.1\n\n");
    assertThat(bench.path("RCS/f,v")).doesNotExist();
  }

  @Test
  void aBranchOfABranchIsRefusedAndKept() throws IOException {
    Needs.program("rlog", "rcs");
    for (String sid : List.of("1.1", "1.1.1.1", "1.1.1.1.1.1")) {
      bench.write("f", sid);
      rcs("ci", "-r" + sid, "-mwhy", "-t-", "f");
      rcs("rcs", "-U", "f");
    }

    assertThat(bench.refused("sccs", "rcs2sccs", "-rm", "f")).contains("f,v", "1.1.1.1.1.1");
    assertThat(bench.path("f,v")).exists();
    assertThat(bench.path("SCCS/s.f")).doesNotExist();
  }

  private static String contentOf(String sid) {
    return "$Id$ %I%\n" + sid + (sid.equals("2.1") ? "\0" : "\n");
  }

  private void rcs(String... words) {
    Command.Result result = Command.of((Object[]) words).in(bench.directory).run();
    assertThat(result.status()).as(result.err()).isZero();
  }

  @Test
  void inAProjectEachCommandStillJudgesItsOwnOptions() {
    bench.ok("sccs", "init", "-i");
    bench.ok("sccs", "create", "src/a");

    assertThat(bench.ok("sccs", "get", "--help")).startsWith("usage: get");
    assertThat(bench.refused("sccs", "get", "-z", "src/a")).contains("CMF");
    assertThat(bench.run("sccs", "val", "-Z", "src/a").status()).isEqualTo(64);
    assertThat(bench.run("sccs", "val", "src/a", "-r").status()).isEqualTo(64);
    assertThat(bench.refused("sccs", "get", "src/a", "-G")).contains("-G needs a value");
    assertThat(bench.refused("sccs", "create", "src/b", "-sr")).contains("-r needs a value");
  }
}
