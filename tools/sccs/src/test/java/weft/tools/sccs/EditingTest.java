package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.sccs.local.Caller;

class EditingTest {
  private Bench bench;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
    bench.caller = new Caller("user1", bench.caller.uid(), Set.of(100), 022);
    bench.clock = Clock.fixed(Instant.parse("2001-02-03T04:05:06Z"), ZoneOffset.ofHours(2));
  }

  private void create(String content, String... options) {
    String[] words =
        Stream.concat(Stream.of("admin", "-i", "s.f"), Stream.of(options)).toArray(String[]::new);
    assertThat(bench.runWithInput(content, words).status()).isZero();
  }

  private void change(String content, String... options) throws IOException {
    bench.ok(
        Stream.concat(Stream.of("get", "-e", "s.f"), Stream.of(options)).toArray(String[]::new));
    bench.write("f", content);
    bench.ok("delta", "-y", "s.f");
  }

  private String text(String sid) {
    return bench.ok("get", "-k", "-p", "-r" + sid, "s.f");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a\0b\n", "no newline", "\1I 1\n", "a\r\nb\r\n", "\u00c3\u00a9\n", "\u00e9\n", ""})
  void anyContentComesBackExactlyOrIsRefusedWithNothingChanged(String content) throws IOException {
    create(content);
    assertThat(text("1.1")).isEqualTo(content);
    change(content + content);
    assertThat(text("1.2")).isEqualTo(content + content);
    assertThat(bench.cssc("get", "-k", "-p", "s.f").out()).isEqualTo(content + content);

    Files.delete(bench.path("s.f"));
    create("text\n");
    String before = bench.read("s.f");
    bench.ok("get", "-e", "s.f");
    bench.write("f", content);
    if (content.matches("(?s).*[\0\1].*|.*[^\n]")) {
      assertThat(bench.refused("delta", "-y", "s.f")).contains("(de5)");
      assertThat(bench.read("s.f")).isEqualTo(before);
      assertThat(bench.read("f")).isEqualTo(content);
      assertThat(bench.ok("sact", "s.f")).startsWith("1.1 1.2 user1");
    } else {
      bench.ok("delta", "-y", "s.f");
      assertThat(text("1.2")).isEqualTo(content);
    }
  }

  @Test
  void keywordsAreExpandedEvenInADateFormat() {
    create("date +%Y%m%d%H%M%S\n%D% %H% %T% %E% %G% %U% %C%%\n");
    bench.clock = Clock.offset(bench.clock, Duration.ofHours(25));

    assertThat(bench.ok("get", "-p", "s.f"))
        .isEqualTo(
            "date +m%d02/04/01M%S\n01/02/04 02/04/01 07:05:06 01/02/03 02/03/01 06:05:06 2%\n");
  }

  @Test
  void flagsLimitWhichKeywordsAreExpandedAndWhere() {
    create("%I% %M% %e%\n%I%\n", "-fs1", "-fyI,e");
    assertThat(bench.ok("get", "-p", "s.f")).isEqualTo("1.1 %M% 2001/02/03\n%I%\n");
    bench.ok("admin", "-fy", "s.f");
    assertThat(bench.run("get", "-p", "s.f"))
        .isEqualTo(new Bench.Result(0, "%I% %M% %e%\n%I%\n", "1.1\n2 lines\n"));
    bench.ok("admin", "-dy", "-fi%M% %e%", "s.f");
    bench.ok("get", "-g", "s.f");
    bench.ok("admin", "-fi%M% %I%", "s.f");
    assertThat(bench.refused("get", "s.f")).contains("lacks %M% %I%");
  }

  @Test
  void conflictsOfIncludedAndExcludedDeltasAreReportedWithTheirLines() throws IOException {
    create("%M%\nb\nc\nd\ne\n");
    change("%M%\ntrunk\nc\nd\ne\n");
    change("%M%\nbranch\nc\nd\ne\n", "-r1.1");
    change("%M%\nb\nc\nd\nelsewhere\n", "-r1.1");

    Bench.Result merged = bench.run("get", "-p", "-s", "-i1.1.1.1", "s.f");
    assertThat(merged.out().lines())
        .containsExactlyInAnyOrder("f", "trunk", "branch", "c", "d", "e");
    assertThat(merged.err()).contains("conflict with others at lines 2 to 3");
    assertThat(bench.run("get", "-p", "-s", "-i1.1.2.1", "s.f"))
        .isEqualTo(new Bench.Result(0, "f\ntrunk\nc\nd\nelsewhere\n", ""));

    change("%M%\ntrunk again\nc\nd\ne\n");
    assertThat(bench.run("get", "-p", "-x1.2", "s.f").err()).contains("at lines 2 to 3");
    assertThat(bench.run("get", "-p", "-x1.3", "s.f").err()).doesNotContain("conflict");
    assertThat(bench.run("get", "-p", "-x1.2-1.3", "s.f").err()).doesNotContain("conflict");
  }

  @Test
  void anEmptyLineIsMarkedWithItsOwnDelta() throws IOException {
    create("a\n\n");
    change("a\n\nb\n");

    assertThat(bench.ok("get", "-p", "-m", "s.f")).isEqualTo("1.1\ta\n1.1\t\n1.2\tb\n");
  }

  @Test
  void onlyTheListsOfAnAppliedDeltaCount() throws IOException {
    create("one\n");
    change("one\ntwo\n");
    change("one\n", "-x1.2");
    bench.ok("get", "-e", "-x1.3", "s.f");
    assertThat(bench.read("f")).isEqualTo("one\ntwo\n");
    bench.ok("delta", "-y", "s.f");

    assertThat(text("1.3")).isEqualTo("one\n");
    assertThat(text("1.4")).isEqualTo("one\ntwo\n");
  }

  @ParameterizedTest
  @CsvSource({
    "one two,  one two three,   one three",
    "one two,  one zero two,    one zero",
    "one two,  one,             one",
    "two,      two three,       one three"
  })
  void anIgnoredDeltaIsLeftOutOfTheNewRevision(String second, String edited, String expected)
      throws IOException {
    create("one\n");
    change(second.replace(' ', '\n') + "\n");
    bench.ok("get", "-e", "s.f");
    bench.write("f", edited.replace(' ', '\n') + "\n");

    bench.ok("delta", "-y", "-g1.2", "s.f");

    assertThat(text("1.3").lines()).containsExactly(expected.split(" ", -1));
    assertThat(bench.cssc("get", "-k", "-p", "s.f").out()).isEqualTo(text("1.3"));
    assertThat(text("1.2").lines()).containsExactly(second.split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"delta -y", "unget"})
  void aReleaseThatFitsTwoOpenEditsIsRefusedAsAmbiguous(String command) throws IOException {
    create("one\n");
    change("one\ntwo\n");
    bench.ok("get", "-e", "-r1.1", "s.f");
    Files.delete(bench.path("f"));
    bench.ok("get", "-e", "s.f");
    List<String> before = List.of(bench.read("s.f"), bench.read("p.f"), bench.read("f"));

    assertThat(bench.refused((command + " -r1 s.f").split(" ", -1)))
        .contains("several edits", "1.1.1.1, 1.3");

    assertThat(List.of(bench.read("s.f"), bench.read("p.f"), bench.read("f"))).isEqualTo(before);
    assertThat(bench.ok((command + " -r1.2 s.f").split(" ", -1))).contains("1.3");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeltaWhoseEntryStandsTwiceIsReadAsByCssc(boolean stubFirst) throws IOException {
    String full = "\1s 00001/00000/00001\n\1d D 1.2 81/01/02 03:04:05 user2 2 1\n\1c more\n\1e\n";
    String stub = "\1s 00000/00000/00000\n\1d D 1.2 81/01/02 03:04:05  2 1\n\1e\n";
    bench.write(
        "s.f",
        Twins.withChecksum(
            (stubFirst ? stub + full : full + stub)
                + "\1s 00001/00000/00000\n\1d D 1.1 80/01/02 03:04:05 user2 1 0\n\1e\n"
                + "\1u\n\1U\n\1t\n\1T\n\1I 1\none\n\1I 2\ntwo\n\1E 2\n\1E 1\n"));

    for (String sid : List.of("1.1", "1.2")) {
      assertThat(text(sid))
          .startsWith("one\n")
          .isEqualTo(bench.cssc("get", "-k", "-p", "-r" + sid, "s.f").out());
    }
    assertThat(bench.run("val", "s.f"))
        .matches(result -> result.status() == 0)
        .extracting(Bench.Result::err)
        .asString()
        .contains("1.2 (serial 2) stands twice");
    assertThat(bench.ok("sccslog", "s.f")).containsOnlyOnce("f 1.2").contains("more");
    change("one\ntwo\nthree\n");
    assertThat(text("1.3")).isEqualTo("one\ntwo\nthree\n");

    bench.ok("rmdel", "-r1.3", "s.f");
    bench.caller = new Caller("user2", bench.caller.uid(), Set.of(100), 022);
    bench.ok("rmdel", "-r1.2", "s.f");
    assertThat(bench.refused("get", "-p", "-r1.2", "s.f")).contains("1.2");
  }

  @Test
  void theSummarySaysWhyEachDeltaIsAppliedOrNot() throws IOException {
    create("1\n", "-fv", "-mm1", "-yfirst");
    bench.ok("admin", "-dv", "s.f");
    change("1\n2\n");
    change("1\n2\n3\n");
    bench.ok("get", "-e", "s.f");
    bench.ok("delta", "-y", "-g1.2", "s.f");
    change("1\nb\n", "-r1.1");
    change("1\nc\n", "-r1.1");
    bench.clock = Clock.offset(bench.clock, Duration.ofDays(365));
    change("1\n2\n3\n5\n");

    assertThat(text("1.4")).isEqualTo("1\n3\n");
    assertThat(
            bench
                .ok("get", "-L", "-g", "-c2001/12", "-x1.3", "-i1.1.1.1", "s.f")
                .replace("\t01/02/03 06:05:06 user1\n", ""))
        .isEqualTo(
            "**C 1.5\t02/02/03 06:05:06 user1\n\n**  1.1.2.1\n  I 1.1.1.1\n    1.4\n**X 1.3\n*   1.2\n    1.1\tm1\n\tfirst\n\n");
  }

  @Test
  void namesAndCommentsKeepTheirBytes() throws IOException {
    String name = "caf\u00e9";
    bench.write(name, "%M%\n");
    bench.ok("admin", "-i" + name, "-y\u00e9\u00ff", "s." + name);
    Files.delete(bench.path(name));
    bench.ok("get", "-e", "s." + name);
    bench.ok("delta", "-y\u00c3\u0085\u00c3\u00a0", "s." + name);

    assertThat(bench.read("s." + name))
        .contains("\1c \u00e9\u00ff\n", "\1c \u00c3\u0085\u00c3\u00a0\n");
    assertThat(bench.ok("get", "-p", "s." + name)).isEqualTo(name + "\n");
  }

  @Test
  void aTerminalIsAskedOnceForMrsAndThenForTheComment() throws IOException {
    bench.write("check", "#!/bin/sh\necho \"$*\" >>seen; test \"$2\" != bad\n");
    Files.setPosixFilePermissions(
        bench.path("check"), PosixFilePermissions.fromString("rwx------"));
    bench.ok("admin", "-n", "-fv./check", "-m", "", "s.f", "s.g");
    bench.ok("get", "-e", "s.f", "s.g");
    bench.terminal = true;

    assertThat(bench.runWithInput("bad\nwhy\n", "delta", "s.f").err()).contains("(de7)");
    assertThat(bench.runWithInput("1\\\n2\r\none\\\r\ntwo\r\n", "delta", "-s", "s.f", "s.g").out())
        .isEqualTo("MRs? comments? ");
    assertThat(bench.read("s.g")).contains("\1m 1\n\1m 2\n\1c one\n\1c two\n\1e\n");
    assertThat(bench.read("seen")).isEqualTo("f bad\nf 1 2\ng 1 2\n");
  }

  @Test
  void modesFollowTheUmaskAndTheExecutableBit() throws IOException {
    bench.caller = new Caller("user1", bench.caller.uid(), Set.of(), 027);
    create("a\n", "-fx");
    bench.ok("get", "-l", "s.f");
    assertThat(List.of(bench.mode("s.f"), bench.mode("f"), bench.mode("l.f")))
        .containsExactly("r--r-----", "r-xr-x---", "r--r-----");
    bench.ok("get", "-e", "s.f");
    assertThat(List.of(bench.mode("f"), bench.mode("p.f")))
        .containsExactly("rwxr-x---", "rw-r-----");
  }

  @Test
  void usersGroupsAndAuthorshipDecideWhoMayChangeAHistory() throws IOException {
    create("a\n", "-a100", "-a!user3");
    change("b\n");
    int stranger = bench.caller.uid() + 1;
    bench.caller = new Caller("user3", stranger, Set.of(100), 022);
    assertThat(bench.refused("get", "-e", "s.f")).contains("(ge10)");
    bench.caller = new Caller("user2", stranger, Set.of(100), 022);
    assertThat(bench.refused("rmdel", "-r1.2", "s.f")).contains("made by user1");
    assertThat(bench.refused("cdc", "-r1.2", "-yx", "s.f")).contains("made by user1");
    bench.ok("get", "-e", "s.f");
    bench.caller = new Caller("user1", stranger, Set.of(100), 022);
    assertThat(bench.refused("unget", "s.f")).contains("edited by user2");
    assertThat(bench.refused("rmdel", "-r1.2", "s.f")).contains("user2 has an edit");
  }

  @Test
  void aV6FileTakesAnyContentAndKeepsItsMetadata() throws IOException {
    String old =
        """
        \1s 00001/00000/00000
        \1d D 1.1 2012/02/01 13:00:00.5+0100 user2 1 0
        \1S s 00107
        \1c c
        \1e
        \1u
        \1U
        \1f e 0
        \1G r 0123456789abc
        \1t
        \1T
        """;
    bench.write("s.f", Twins.withChecksum(old + "\1I 1\na\n\1E 1\n").replace("\1h", "\1hV6,sum="));
    List<String> contents =
        List.of("a\n\1b\n\0\nc", "a\n\1b\n\1c", "\1b\n\1c\n", "", "x".repeat(200_000));
    for (String content : contents) {
      change(content);
    }

    for (int at = 0; at < contents.size(); at++) {
      assertThat(text("1." + (at + 2))).isEqualTo(contents.get(at));
    }
    assertThat(bench.read("s.f"))
        .startsWith("\1hV6,sum=")
        .contains(
            old,
            "\1d D 1.2 2001/02/03 06:05:06+0200 user1 2 1\n\1S s 00325\n",
            "\n\1\1b\n",
            "\n\1N\1c\n");
    bench.ok("cdc", "-r1.1", "-ynew", "s.f");
    bench.ok("admin", "-fb", "s.f");
    assertThat(bench.read("s.f"))
        .contains("\1S s 00107\n\1c new\n", "\1f b\n\1f e 0\n\1G r 0123456789abc\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "99/01/02|:0/01/02", "99/01/02|100/01/02", "\1c c\n|\1c c\n\1m late\n", "\1U\n|\1U 0\n",
            " user2 |  ",
        "00001/00000/00000|0000?/x", "\1c c\n|\1i\n", "D 1.1|D 4.7", "\1t\n|\1f z odd\n\1t\n",
            "\1c c\n|\1cK12345\n",
        "\1I 1\n|\1D 1\n\1E 1\n\1I 1\n", "\1I 1\n|\1I 1\nn\0l\n"
      })
  void oddButSoundFilesTakeADeltaAndKeepTheirBytes(String swap) throws IOException {
    String plain =
        "\1s 00001/00000/00000\n\1d D 1.1 99/01/02 03:04:05 user2 1 0\n\1c c\n\1e\n\1u\n\1U\n\1t\n\1T\n\1I 1\na\n\1E 1\n";
    String odd =
        plain.replace(swap.substring(0, swap.indexOf('|')), swap.substring(swap.indexOf('|') + 1));
    bench.write("s.f", Twins.withChecksum(odd));
    String old = bench.ok("get", "-k", "-p", "s.f");
    change("first\n" + old + "last\n");

    assertThat(bench.ok("get", "-k", "-p", "s.f")).isEqualTo("first\n" + old + "last\n");
    assertThat(bench.ok("get", "-k", "-p", "-a1", "s.f")).isEqualTo(old).endsWith("a\n");
    assertThat(bench.read("s.f")).contains(odd.substring(0, odd.indexOf("\1T\n")));
  }

  @Test
  void theUnsignedChecksumIsReadAndBecomesTheSignedOne() throws IOException {
    create("\u00e9\n");
    String rest = bench.read("s.f").substring(8);
    bench.write("s.f", String.format(Locale.ROOT, "\1h%05d\n", rest.chars().sum() & 0xFFFF) + rest);
    change("\u00e9\nb\n");

    assertThat(bench.cssc("val", "s.f").status()).isZero();
  }
}
