package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.tools.sccs.Written.ALL_FLAGS;
import static weft.tools.sccs.Written.BODY;
import static weft.tools.sccs.Written.NO_FLAGS;
import static weft.tools.sccs.Written.TABLE;
import static weft.tools.sccs.Written.sFile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.tools.sccs.Bench.Result;

/** prs, prt, val, what and sccsdiff, on files that a test spells out. */
class ReportsTest {
  private Bench bench;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
    bench.write("s.plain", sFile(TABLE + NO_FLAGS + BODY));
    bench.write("s.flags", sFile(TABLE + ALL_FLAGS + BODY));
    bench.write("s.junk", "junk\n");
  }

  /** Each variant is the words between the command and {@code files}. */
  private void agreesWithCssc(String command, String files, String... variants) {
    SoftAssertions softly = new SoftAssertions();
    for (String variant : variants) {
      String[] words = (command + " " + variant + " " + files).strip().split(" +", -1);
      Result ours = bench.run(words);
      Result theirs = bench.cssc(words);
      softly
          .assertThat(ours.status() + "\n" + (command.equals("val") ? "" : ours.out()))
          .as("%s", List.of(words))
          .isEqualTo(theirs.status() + "\n" + (command.equals("val") ? "" : theirs.out()));
    }
    softly.assertAll();
  }

  @Test
  void prsSelectsAndRefusesAsCsscDoes() {
    String variants =
        ",-a,-r,-a -r,-e,-l,-l -a,-e -r,-r1,-r1.1.1,-r1.4,-a -r1.4,-r1.9,-r1.2,-r1.2 -e,-r1.2 -l,"
            + "-r1.2 -e -l,-r1.2 -l -e,-c990102 -e,-c990102 -l,-c990102000000 -l,-c990102000000 -e,-c98 -e,"
            + "-c1999/01/02-00:00:00 -e,-c990102 -e -r1.3,-cx -e,-rx";
    agreesWithCssc("prs", "s.plain s.flags", variants.split(",", -1));
    agreesWithCssc("prs -d:I:", "s.plain", variants.split(",", -1));
    agreesWithCssc("prs", "", "", "s.missing", "s.junk", "s.plain s.missing");
  }

  @Test
  void prsExpandsFlagsEscapesAndWhatIsNoKeywordAsCsscDoes() {
    agreesWithCssc(
        "prs -e",
        "s.plain ./s.flags",
        "-d" + RealReportsTest.KEYWORDS + RealReportsTest.SID_PARTS,
        "-d:I:\\n",
        "-d\\n:I:\\n\\n",
        "-da\\tb\\\\c\\:I:\\q::I::x:I:I\\",
        "-d:");
  }

  @Test
  void prsFollowsPosixWhereCsscDoesNot() throws IOException {
    bench.write("s.k", sFile(TABLE + "~u\n~U\n~f i %W%\n~t\n~T\n" + BODY));

    assertThat(bench.ok("prs", "-e", "-d", ":DI:", "s.k")).isEqualTo("1 3//\n/2/\n//\n//\n");
    assertThat(bench.ok("prs", "-d:KV:", "s.k", "s.plain")).isEqualTo("%W%\nnone\n");
    assertThat(bench.ok("prs", "-l", "-r", "-d:I:", "s.k")).isEqualTo("1.3\n");
    assertThat(bench.ok("prs", "-c", "990102", "-d:I:", "s.k")).isEqualTo("1.2\n");
  }

  @Test
  void schilysDateKeywordsWorkAndHisOtherOptionsAreRefusedByName() {
    assertThat(bench.ok("prs", "-d:G: :d: :D_: :DY:", "s.plain"))
        .isEqualTo("plain 1999/01/04 1999-01-04 1999\n");
  }

  @Test
  void prtPrintsAndRefusesAsCsscDoes() {
    agreesWithCssc(
        "prt",
        "s.plain s.flags",
        (",-a,-b,-d,-e,-f,-i,-s,-t,-u,-si,-is,-se,-es,-db,-uftb,-y,-y -a,-y1.2,-y1.9 -s,-y1,-yx,-y1.4,-y -u,-y -e,-y -b,"
                + "-c990102000000,-c990102 -s,-c00,-r990102000000,-r990103 -y1.2,-c990102 -y1.1.1.1,-c99 -r99")
            .split(",", -1));
    agreesWithCssc("prt", "", "", "s.missing", "s.junk");
  }

  @Test
  void prtShowsAnIgnoreListAsItsManualSays() throws IOException {
    bench.write("s.g", sFile(TABLE.replace("~x 2", "~g 2") + NO_FLAGS + BODY));

    assertThat(bench.ok("prt", "-i", "s.g")).contains("\nIgnored:\t2\n");
  }

  @Test
  void valExitsAsCsscDoes() {
    agreesWithCssc(
        "val",
        "s.plain",
        "",
        "-s",
        "-mplain",
        "-mx",
        "-yx",
        "-r1.2",
        "-r1.9",
        "-r1.4",
        "-rx",
        "-Z",
        "-r1.1 -r1.2");
    agreesWithCssc("val", "", "", "s.missing", "s.junk", "-mmodule s.flags");
  }

  @Test
  void valOrsItsBitsOverFilesAndLines() {
    Result result =
        bench.runWithInput(
            "\u00ef\u00bb\u00bf-y source s.flags\r\n\r\n-m  module\t-y kind s.flags\n-s s.junk\n-r1 s.plain\n-s\n",
            "val",
            "-");

    assertThat(result.status()).isEqualTo(2 | 32 | 8 | 128);
    assertThat(result.out())
        .isEqualTo(
            """
        -y source s.flags

            s.flags: %Y%, -y mismatch: the file has "kind"
        -r1 s.plain

            s.plain: the SID 1 is ambiguous
        """);
    assertThat(bench.run("val", "-r1.9", "-mx", "-yx", "s.plain", "s.junk", "s.missing").status())
        .isEqualTo(1 | 2 | 4 | 16 | 32);
    assertThat(bench.run("val", "-r1.0", "s.plain").status()).isEqualTo(8);
    assertThat(bench.run("val", "-ss", "s.plain").status()).isEqualTo(64);
    assertThat(bench.run("val", "plain").status()).isEqualTo(16);
  }

  @Test
  void damageIsNamedByEveryCommandEvenUnderAGoodChecksum() throws IOException {
    for (String body :
        List.of(BODY.replace("two", "\0".repeat(2048)), BODY.replace("~E 2\n", ""))) {
      String damaged = sFile(TABLE + NO_FLAGS + body);
      bench.write("s.bad", damaged);

      Result val = bench.run("val", "s.bad");
      assertThat(val.status()).isEqualTo(32);
      assertThat(val.out()).startsWith("s.bad: corrupted SCCS file: line ");
      for (String command : List.of("prs", "prt", "sccslog", "sccsdiff -r1.1 -r1.2", "comb")) {
        Result result = bench.run((command + " s.bad").split(" ", -1));
        assertThat(result.status()).as(command).isOne();
        assertThat(result.err()).contains("s.bad: line ", "(co6)");
        assertThat(result.out()).doesNotContain("1.1");
      }
      assertThat(bench.read("s.bad")).isEqualTo(damaged);
    }
  }

  @Test
  void vendorsDialectsAreReadAndValSaysWhatIsOdd() throws IOException {
    bench.write(
        "s.odd",
        sFile(
            """
        ~s 0000x/00000/100000
        ~d D 2.2 :0/01/01 00:00:00  2 1
        ~c comment
        ~m late
        ~e
        ~s 1/0/0
        ~d D 2.1 100/01/02 00:00:00 user1 1 0
        ~e
        ~u
        ~U
        ~U 0
        ~t
        ~T
        ~I 1
        a
        ~I 2
        b
        ~E 1
        ~E 2
        """));

    assertThat(bench.ok("prs", "-e", "-d:Dt: :DL: :MR:", "s.odd"))
        .isEqualTo(
            "D 2.2 00/01/01 00:00:00  2 1 0000x/00000/99999 late\n\nD 2.1 00/01/02 00:00:00 user1 1 0 00001/00000/00000 \n");
    assertThat(bench.ok("prt", "-y", "s.odd")).endsWith(" MRs:\tlate comment\n");
    assertThat(bench.ok("sccslog", "s.odd")).contains("Sat Jan  1 00:00:00 2000 \n\t* odd 2.2\n");
    Result val = bench.run("val", "s.odd");
    assertThat(val.status()).isZero();
    assertThat(val.err())
        .contains("no user", "line statistics", "before its parent", ":0/01/01")
        .doesNotContain("first delta");
    assertThat(bench.run("val", "-T", "s.odd").err()).contains("the first delta is 2.1");
    assertThat(bench.run("val", "-s", "s.odd")).isEqualTo(new Result(0, "", ""));
  }

  @Test
  void namesCommentsAndFormatsKeepTheirBytes() throws IOException {
    String text = "caf\u00e9\u00c3\u0085";
    String name = "s." + text;
    bench.write(
        name, Written.trunk("99/01/01 00:00:00 " + text + " " + text, "99/01/02 00:00:00 u x"));

    assertThat(bench.ok("prs", "-r1.1", "-d" + text + " :M: :P: :C:", name))
        .isEqualTo((text + " ").repeat(3) + text + "\n\n");
    assertThat(bench.ok("prt", name)).startsWith("\n" + name + ":").endsWith(text + "\n");
    assertThat(bench.ok("val", "-m" + text, name)).isEmpty();
    assertThat(bench.ok("sccslog", name))
        .endsWith(text + "\n\t* " + text + " 1.1\n\t  " + text + "\n\n");
    assertThat(bench.ok("sccsdiff", "-r1.1", "-r1.2", name))
        .contains("- " + text + " -", "> line 2");
  }

  @Test
  void whatFindsStringsAsCsscDoes() throws IOException {
    bench.write("a", "a@(#)one\"b@@(#)two>@(#)@(#)x\n@(#\0@(#)\u00e9\\@(#)nul\0@(#)\n@(#)end");
    bench.write("large", "x".repeat(65_534) + "@(#)" + "y".repeat(200_000));

    agreesWithCssc("what", "", "a", "a large s.plain", "-s a a", "s.plain", "missing", "-Z a");
  }

  @Test
  void whatReadsStandardInputAndGoesOnAfterAMissingFile() throws IOException {
    bench.write("a", "@(#)a\n");

    assertThat(bench.runWithInput("@(#)x\0@(#)y", "what"))
        .isEqualTo(new Result(0, "\tx\n\ty\n", ""));
    assertThat(bench.runWithInput("@(#)x\0@(#)y", "what", "-s", "-").out()).isEqualTo("\tx\n");
    assertThat(bench.run("what").status()).isOne();
    assertThat(bench.ok("what", "missing", "a")).isEqualTo("a:\n\ta\n");
  }

  @Test
  void sccsdiffComparesAndRefusesAsCsscDoes() {
    agreesWithCssc(
        "sccsdiff",
        "s.plain s.flags",
        "-r1.1 -r1.2",
        "-r1.2 -r1.1 -b",
        "-r1.1 -r1.1",
        "-r1.1 -r1",
        "-e -r1.1 -r1.1.1",
        "-r1.1",
        "-r1.1 -r1.9",
        "-r1.1 -r1.2 -r1.3");
  }

  @Test
  void sccsdiffPassesOptionsOnPaginatesAndLeavesNothingBehind() throws IOException {
    bench.write("tmp/keep", "");
    bench.environment.put("TMPDIR", "tmp");

    assertThat(bench.ok("sccsdiff", "-r", "1.1", "-r", "1.2", "-U", "0", "s.plain"))
        .contains("--- 1.1/plain\t", "+++ 1.2/plain\t")
        .endsWith("@@ -1,0 +2 @@\n+two\n");
    assertThat(bench.ok("sccsdiff", "-p", "-r1.1", "-r1.2", "s.plain"))
        .contains("s.plain: 1.1 vs. 1.2", "Page 1", "> two")
        .hasLineCount(66);
    assertThat(bench.refused("sccsdiff", "-Q", "-r1.1", "-r1.2", "s.plain")).contains("(sd2)");
    assertThat(bench.path("tmp").toFile().list()).containsExactly("keep");
  }

  @Test
  void onlyAnAppliedDeltasListsCount() throws IOException {
    bench.write("s.x", CombTest.EXCLUDED_EXCLUSION);

    assertThat(bench.ok("sccsdiff", "-r1.2", "-r1.4", "s.x"))
        .endsWith("\n2a3\n> four\n")
        .doesNotContain("two");
    assertThat(bench.ok("prs", "-d:GB:", "s.x")).isEqualTo("one\ntwo\nfour\n\n");
  }

  @Test
  void tenThousandDeltasAreReported() throws IOException {
    bench.write(
        "s.long",
        Written.trunk(
            IntStream.range(0, 10_000)
                .mapToObj(n -> "99/01/01 00:00:00 user1 change " + n)
                .toArray(String[]::new)));

    assertThat(bench.ok("prs", "-e", "-d:Dt: :M: :FL:", "s.long")).hasLineCount(10_000);
    assertThat(bench.ok("prt", "-y1.1", "s.long")).hasLineCount(10_001);
    assertThat(bench.ok("sccslog", "s.long")).hasLineCount(40_000);
    assertThat(bench.ok("val", "-r1.10000", "s.long")).isEmpty();
    assertThat(bench.ok("comb", "-p1.5001", "s.long").lines().filter(line -> line.startsWith("1.")))
        .hasSize(5_000);
  }

  @Test
  void eachCommandHasHelpAndAVersion() {
    for (String command : List.of("comb", "prs", "prt", "sccsdiff", "sccslog", "val", "what")) {
      assertThat(bench.ok(command, "--help")).startsWith("usage: " + command);
      assertThat(bench.ok(command, "-V")).startsWith(command + " (Weft) ");
    }
  }
}
