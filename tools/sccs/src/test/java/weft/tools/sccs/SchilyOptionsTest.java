package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.cli.LinksCommand;
import weft.sccs.SFile;
import weft.sccs.edit.VersionChange;
import weft.sccs.format.Delta;
import weft.testing.Needs;

/** The options that Schily's manuals add, and the format v6. */
class SchilyOptionsTest {
  private Bench bench;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
    bench.clock = Clock.fixed(Instant.parse("2026-03-04T05:06:07Z"), ZoneId.of("Europe/Berlin"));
    bench.write("src/a", "one %I%\n");
    bench.write("src/b", "two %I%\n");
  }

  @Test
  void everyCommandAnswersAProbe() {
    for (String name : LinksCommand.SCCS_NAMES) {
      for (String option : List.of("-V", "-version", "--version")) {
        assertThat(bench.ok(name, option)).startsWith(name + " (Weft) ");
      }
    }
    assertThat(bench.ok("get", "-help")).startsWith("usage: get");
    assertThat(bench.ok("sccs", "help", "help")).contains("Commands:");
  }

  @ParameterizedTest
  @CsvSource({
    "get, -z, CMF",
    "delta, -z, CMF",
    "cdc, -z, CMF",
    "rmdel, -z, CMF",
    "delta, -Dchanges, checked against the working file",
    "delta, -Xmail=user2@example.org, no field",
    "admin, -Xunlink, project changesets"
  })
  void aRefusalGivesItsReason(String command, String option, String reason) {
    assertThat(bench.refused(command, option, "s.a"))
        .contains(option.substring(0, 2), reason, "(cm9)");
  }

  @Test
  void aForcedDeltaNeedsNoEditButObeysThoseOfOthers() throws IOException {
    bench.ok("admin", "-N", "-i.", "-Csrc", "a");
    bench.write("a", "top\n");
    assertThat(bench.refused("delta", "-f", "-y", "s.a")).contains("-f needs -q");

    bench.ok("delta", "-f", "-q", "-h", "-n", "-Xprepend,user=user2,date=2001/02/03", "-y", "s.a");

    assertThat(bench.ok("get", "-s", "-p", "-k", "-m", "-A", "s.a"))
        .isEqualTo(
            "1.2\tuser2\t01/02/03\ttop\n1.1\t" + bench.caller.login() + "\t26/03/04\tone %I%\n");
    bench.ok("get", "-s", "-Gcopy", "s.a");
    assertThat(bench.refused("delta", "-f", "-q", "-y", "-Xgpath=copy", "s.a"))
        .contains("read-only");
    bench.write("p.a", "1.2 1.3 user2 26/03/04 00:00:00\n");
    assertThat(bench.refused("delta", "-f", "-q", "-y", "s.a")).contains("user2");
  }

  @ParameterizedTest
  @CsvSource({
    "20200102030405.123456789+0100, 03:04:05.123456789+0100",
    "2020/01/02 03:04:05.5-0230, 03:04:05.500000000-0230",
    "200102030405, 03:04:05+0100"
  })
  void aV6DateKeepsItsFractionAndZone(String given, String stored) throws IOException {
    bench.ok("admin", "-V6", "-isrc/a", "-Xdate=" + given, "s.a");
    assertThat(bench.read("s.a")).contains(" 1.1 2020/01/02 " + stored + " ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"src/s.a \t\nsrc/s.b \n", "src/s.a\rsrc/s.b\r", "src/s.a\r\n\r\nsrc/s.b"})
  void aListOfHistoriesMayBeSavedUntidily(String list) {
    bench.ok("admin", "-N", "-i.", "src/a", "src/b");
    assertThat(bench.runWithInput(list, "prs", "-d:F:", "-"))
        .isEqualTo(new Bench.Result(0, "s.a\ns.b\n", ""));
    assertThat(bench.runWithInput(list.replace("s.", ""), "prs", "-N", "-d:F:", "-"))
        .isEqualTo(new Bench.Result(0, "s.a\ns.b\n", ""));
  }

  @Test
  void eachFileCanHaveItsOwnSid() throws IOException {
    bench.ok("sccs", "create", "src/a");
    bench.write("a", "more\n");
    bench.ok("sccs", "delget", "-f", "-q", "-o", "-ysecond", "-s", "src/a");

    bench.ok("cdc", "-q", "-N++SCCS", "-ybetter", "+1.1+src/a");
    assertThat(bench.ok("prs", "-q", "-N++SCCS", "-d:I: :C:", "+1.2+src/a", "+1.1+src/a"))
        .startsWith("1.2 second\n\n1.1 better\n");
    assertThat(bench.ok("sccsdiff", "-NSCCS", "-r1.1", "-r1.2", "src/a")).contains("> more");
    bench.ok("get", "-e", "-NSCCS", "src/a");
    assertThat(bench.ok("sact", "-s", "-NSCCS", "src/a")).startsWith("1.2 1.3 ");
    assertThat(bench.ok("unget", "-q", "-N++SCCS", "+1.3+src/a")).isEqualTo("1.3\n");
    bench.ok("sccs", "-N", "fix", "-d", "-r1.2", "src/a");
    assertThat(bench.read("src/SCCS/s.a")).doesNotContain("second");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-n", "-b"})
  void aRevisionIsCheckedAgainstItsOwnSum(String option) throws IOException {
    bench.ok("admin", "-V6", option, "-isrc/a", "-XGp=src/a,Gr=0123456789abc", "s.a");
    bench.ok("val", "-h", "s.a");
    assertThat(bench.ok("val", "-v", "s.a")).isEqualTo("SCCS V6 s.a\n");
    assertThat(bench.ok("prs", "-d:Gp: :Gr: :MC: :AC: :SX:", "s.a"))
        .matches("src/a 0123456789abc no none s \\d{5}\n\n");

    bench.write("s.a", bench.read("s.a").replaceFirst("\1S s \\d+", "\1S s 00001"));
    assertThat(bench.refused("admin", "-z", "s.a")).contains("(ge13)");

    assertThat(bench.refused("sccscvt", "-V4", "-d", "s.a")).contains("(ge13)");
    assertThat(bench.run("val", "-h", "s.a").status()).isEqualTo(32);
    assertThat(bench.refused("get", "s.a")).contains("1.1 does not match its own checksum");
    assertThat(bench.ok("get", "-F", "-s", "-k", "-p", "s.a")).isEqualTo("one %I%\n");
  }

  @Test
  void theTopOfAHistoryWithoutATrunkIsItsBranch() {
    bench.ok("admin", "-isrc/a", "-r1.1.1.1", "s.f");
    assertThat(bench.ok("get", "-t", "-s", "-p", "s.f")).isEqualTo("one 1.1.1.1\n");
  }

  @Test
  void filesAreWorkedOnInTheirOwnDirectories() throws IOException {
    bench.ok("sccs", "admin", "-N+,SCCS", "-i.", "src");
    assertThat(bench.read("src/a") + bench.read("src/,b")).isEqualTo("one 1.1\ntwo %I%\n");
    assertThat(bench.ok("get", "-NSCCS", "-e", "-d", "src/a")).isEqualTo("1.1\nnew delta 1.2\n");
    assertThat(bench.runWithInput("src/a\0src/b\0", "sact", "-NSCCS", "-X0", "-").out())
        .contains("1.1 1.2");
    bench.write("src/a", "three %I%\n");
    bench.ok("delta", "-N+SCCS/s.", "-b", "-ynew", "src/SCCS/s.a");
    assertThat(bench.read("src/a")).isEqualTo("three 1.2\n");
    assertThat(bench.ok("get", "-N++SCCS", "-sp", "+1.2+src/a", "+1.1+src/a"))
        .isEqualTo("three 1.2\none 1.1\n");
    bench.ok("cdc", "-N SCCS", "-r1.2", "-ybetter", "src/a");
    assertThat(bench.ok("prs", "-NSCCS", "-d:C:", "src/a") + bench.ok("prt", "-NSCCS", "src"))
        .contains("better", "s.b");
    assertThat(bench.ok("val", "-NSCCS", "src") + bench.ok("comb", "-NSCCS", "src/a"))
        .contains("src/SCCS/s.a");
    bench.ok("rmdel", "-N++SCCS", "-d", "+1.2+src/a");
    assertThat(bench.cssc("prs", "-a", "-e", "-d:I:", "src/SCCS/s.a").out()).isEqualTo("1.1\n");
    bench.ok("get", "-NSCCS", "-e", "src/b");
    bench.ok("unget", "-NSCCS", "src/b");
    assertThat(bench.path("src/b")).doesNotExist();
  }

  @Test
  void noOriginalIsLostInBulk() throws IOException {
    bench.write("src/,a", "older\n");
    assertThat(bench.refused("admin", "-N,SCCS", "-i.", "src/a")).contains("src/,a exists");
    assertThat(bench.read("src/,a") + bench.read("src/a")).isEqualTo("older\none %I%\n");
    bench.ok("admin", "-N-", "-i.", "src/b");
    assertThat(bench.path("src/b")).doesNotExist();
    bench.ok("get", "-k", "-Csrc", "src/s.b");
    assertThat(bench.read("src/b")).isEqualTo("two %I%\n");
  }

  @Test
  void aDeltaCanHaveAnotherDateAndUser() throws IOException {
    FileTime old = FileTime.from(Instant.parse("2001-02-03T04:05:06Z"));
    Files.setLastModifiedTime(bench.path("src/a"), old);
    bench.ok("admin", "-o", "-isrc/a", "-Xuser=first one", "s.f");
    bench.ok("get", "-o", "-e", "s.f");
    assertThat(Files.getLastModifiedTime(bench.path("f"))).isEqualTo(old);
    bench.ok(
        "delta", "-y", "-n", "-Xgpath=src/b,date=2002/01/02 03:04:05.5-0500,user=second", "s.f");
    assertThat(bench.cssc("prs", "-e", "-d:D: :T: :P:", "s.f").out())
        .isEqualTo("02/01/02 09:04:05 second\n01/02/03 05:05:06 first_one\n");
    assertThat(bench.ok("get", "-ps", "s.f")).isEqualTo("two 1.2\n");
    assertThat(bench.run("delta", "-d").status()).isEqualTo(2);
  }

  @Test
  void aV6HistoryHasTheFieldsOfItsManual() throws IOException {
    bench.write("f", "\1a\nb");
    bench.ok("admin", "-V6", "-if", "-yfirst", "-XGp=dir/f,Gr=00000000000ab,user=u", "s.f");
    assertThat(bench.read("s.f"))
        .matches("(?s)\1hV6,sum=\\d{5}\n.*")
        .endsWith(
            "\n\1s 00002/00000/00000\n\1d D 1.1 2026/03/04 06:06:07+0100 u 1 0\n\1S s 00206\n\1c first\n\1e\n\1u\n\1U\n\1f e 0\n\1G p dir/f\n\1G r 00000000000ab\n\1t\n\1T\n\1I 1\n\1\1a\n\1Nb\n\1E 1\n");
    String before = bench.read("s.f");
    assertThat(bench.refused("sccscvt", "-V4", "s.f")).contains("v4 cannot hold it");
    assertThat(bench.read("s.f")).isEqualTo(before);
    bench.write("g", "%I%\0\n");
    bench.environment.put("SCCS_V6", "");
    bench.ok("admin", "-ig", "s.g");
    assertThat(bench.ok("get", "-ps", "s.g")).isEqualTo("%I%\0\n");
    assertThat(bench.read("s.g")).containsPattern("\1G r [0-9a-f]{13}\n");
  }

  @Test
  void aConversionToV4AndBackLosesNothing() throws IOException {
    bench.ok("admin", "-NSCCS", "-i.", "-V6", "-Xdate=2002/01/02 03:04:05-0500", "src/a");
    String v6 = bench.read("src/SCCS/s.a");
    FileTime written = Files.getLastModifiedTime(bench.path("src/SCCS/s.a"));
    bench.ok("sccs", "cvt", "-V4", "-k", "-oooo", "src/a");
    assertThat(bench.read("src/SCCS/o.a")).isEqualTo(v6);
    assertThat(Files.getLastModifiedTime(bench.path("src/SCCS/s.a")).toInstant())
        .isEqualTo(written.toInstant().plusSeconds(1));

    assertThat(bench.read("src/SCCS/s.a"))
        .contains(
            "\1d D 1.1 02/01/02 09:04:05 ", "\1c_d D 1.1 2002/01/02 03:04:05-0500 ", "\1c_S s ");
    bench.ok("sccscvt", "-V6", "src/SCCS");
    assertThat(bench.read("src/SCCS/s.a")).isEqualTo(v6);
    bench.ok("sccscvt", "-V4", "-d", "src/SCCS");
    assertThat(bench.read("src/SCCS/s.a")).doesNotContain("\1c_", "\1S");
    assertThat(bench.cssc("get", "-s", "-p", "src/SCCS/s.a").out()).isEqualTo("one 1.1\n");
  }

  @Test
  void everyRevisionOfTheRealHistoriesSurvivesConversion(@TempDir Path scratch) throws IOException {
    Path out = scratch.resolve("s.converted");
    int converted = 0;
    try (Stream<Path> files = Files.walk(Needs.histories(scratch))) {
      for (Path path : files.filter(Files::isRegularFile).toList()) {
        SFile old = SFile.read(path);
        if (!old.header().hasEscapes()) {
          VersionChange.toV6(old, ZonedDateTime.now(bench.clock), Optional.empty(), out);
          SFile v6 = SFile.read(out);
          assertThat(v6.fingerprints()).as("%s", path).isEqualTo(old.fingerprints());
          assertThat(v6.deltas().stream().map(Delta::localTime))
              .isEqualTo(old.deltas().stream().map(Delta::localTime).toList());
          assertThat(v6.deltas().stream().map(Delta::comment))
              .isEqualTo(old.deltas().stream().map(Delta::comment).toList());
          converted++;
        }
      }
    }
    assertThat(converted).isGreaterThan(1000);
  }

  @Test
  void aListedNameKeepsItsBlankIfAHistoryHasIt() throws IOException {
    bench.ok("admin", "-isrc/a", "src/s.c");
    bench.ok("admin", "-isrc/a", "src/s.c ");

    assertThat(bench.runWithInput("src/c \n", "prs", "-N", "-d:F:|", "-").out())
        .isEqualTo("s.c |\n");
    assertThat(bench.runWithInput("src/c \n", "sccs", "-N", "-p.", "prs", "-d:F:|", "-").out())
        .isEqualTo("s.c |\n");
    assertThat(bench.runWithInput("src/s.c\t\0", "prs", "-X0", "-").status()).isEqualTo(1);
    for (String saved : List.of("src/c \r\n", "\u00ef\u00bb\u00bfsrc/c \n", "src/c \r")) {
      assertThat(bench.runWithInput(saved, "prs", "-N", "-d:F:|", "-").out()).isEqualTo("s.c |\n");
    }
    bench.ok("admin", "-isrc/b", "src/s.d ");
    assertThat(bench.runWithInput("+1.1+src/d \n", "get", "-N++", "-sp", "-").out())
        .isEqualTo("two 1.1\n");
    assertThat(bench.runWithInput("+1.1+src/s.d \n", "get", "-N++s.", "-sp", "-").out())
        .isEqualTo("two 1.1\n");
  }

  @Test
  void theFrontEndTakesAListOfNamesThatEndInNul() throws IOException {
    bench.ok("admin", "-NSCCS", "-i.", "src/a", "src/b");

    for (String list : List.of("src/a\0src/b\0", "src/a\0src/b\0\n")) {
      assertThat(bench.runWithInput(list, "sccs", "-N", "prs", "-X0", "-d:F:", "-").out())
          .isEqualTo("s.a\ns.b\n");
      assertThat(bench.runWithInput(list, "sccs", "-N", "get", "-X0", "-sp", "-").out())
          .isEqualTo("one 1.1\ntwo 1.1\n");
    }
  }
}
