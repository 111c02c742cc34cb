package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static weft.tools.sccs.Written.trunk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SccsLogTest {
  private Bench bench;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
    bench.write("SCCS/s.a", trunk("99/01/01 10:00:00 user1 start", "99/01/03 10:00:00 user2 fix"));
    bench.write("SCCS/s.b", trunk("99/01/01 10:00:00 user1 start"));
    bench.write("SCCS/s.c", trunk("99/01/01 10:01:00 user1 start"));
    bench.write("SCCS/s.d", trunk("99/01/01 13:10:00 user1 start"));
  }

  /** The files of each entry, such as "a 1.2|a 1.1 b 1.1". */
  private String entries(String... words) {
    return bench
        .ok(words)
        .replaceAll("(?m)^(?!\t\\*).+\n", "")
        .replace("\t* ", "")
        .strip()
        .replace("\n\n", "|")
        .replace('\n', ' ');
  }

  @Test
  void deltasOfOneChangeAreOneEntryNewestFirst() {
    assertThat(bench.ok("sccslog", "SCCS", "SCCS/s.a"))
        .isEqualTo(
            """
        Sun Jan  3 10:00:00 1999 user2
        \t* a 1.2
        \t  fix

        Fri Jan  1 10:00:00 1999 user1
        \t* a 1.1
        \t* b 1.1
        \t* c 1.1
        \t* d 1.1
        \t  start

        """);
    assertThat(entries("sccslog", "-R", "SCCS")).isEqualTo("a 1.1 b 1.1 c 1.1 d 1.1|a 1.2");
  }

  @Test
  void theWindowCanBeNarrowed() {
    assertThat(entries("sccslog", "-a", "SCCS")).isEqualTo("a 1.2|d 1.1|a 1.1 b 1.1 c 1.1");
    assertThat(entries("sccslog", "-aa", "SCCS")).isEqualTo("a 1.2|d 1.1|c 1.1|a 1.1 b 1.1");
    assertThat(entries("sccslog", "maxdelta=59", "SCCS"))
        .isEqualTo(entries("sccslog", "-aa", "SCCS"));
    assertThat(entries("sccslog", "maxdelta=3h9m59s", "SCCS"))
        .isEqualTo(entries("sccslog", "-a", "SCCS"));
    assertThat(entries("sccslog", "maxdelta=3h10m", "SCCS")).isEqualTo(entries("sccslog", "SCCS"));
    for (String bad : List.of("", "3x", "h", "-1", "99999999999999999999")) {
      assertThat(bench.refused("sccslog", "maxdelta=" + bad, "SCCS")).contains("(lg2)");
    }
  }

  @Test
  void aFileIsInAnEntryOnceUnlessMultfileIsGiven() throws IOException {
    bench.write(
        "s.m",
        trunk("99/01/01 10:00:00 u same", "99/01/01 10:00:01 u same", "99/01/09 10:00:01 u same"));

    assertThat(entries("sccslog", "s.m")).isEqualTo("m 1.3|m 1.2|m 1.1");
    assertThat(entries("sccslog", "-multfile", "s.m")).isEqualTo("m 1.3|m 1.1 m 1.2");
  }

  @Test
  void namesAreThoseOfTheWorkingFiles() throws IOException {
    bench.write("lib/old/s.e", trunk("99/01/01 10:00:00 u e"));

    assertThat(entries("sccslog", "-Csrc", "./SCCS/s.b")).isEqualTo("src/b 1.1");
    assertThat(entries("sccslog", "lib/old/s.e")).isEqualTo("lib/old/e 1.1");
    assertThat(entries("sccslog", "-p", "old", "lib/old/s.e")).isEqualTo("lib/e 1.1");
    assertThat(entries("sccslog", "-N", "lib/old/e")).isEqualTo("lib/old/e 1.1");
    assertThat(entries("sccslog", "-Ns.", "SCCS/s.b")).isEqualTo("SCCS/b 1.1");
    assertThat(entries("sccslog", "-Nold", "lib/e")).isEqualTo("lib/e 1.1");
    assertThat(entries("sccslog", "-Nold", "lib")).isEqualTo("lib/e 1.1");
    assertThat(entries("sccslog", "-Nold/s.", "lib/old/s.e")).isEqualTo("lib/e 1.1");
    assertThat(bench.refused("sccslog", "-N+SCCS", "b")).contains("(cm9)");
  }

  @Test
  void namesMayComeFromStandardInput() {
    String both = bench.ok("sccslog", "SCCS/s.b", "SCCS/s.c");

    assertThat(bench.runWithInput("b\r\n\r\nc\r\n", "sccslog", "-NSCCS", "-").out())
        .isEqualTo(both);
    assertThat(bench.runWithInput("b\0c\0", "sccslog", "-NSCCS", "-X0", "-").out()).isEqualTo(both);
    assertThat(bench.runWithInput("SCCS/s.b\0SCCS/s.c", "sccslog", "-X0", "-").out())
        .isEqualTo(both);
    assertThat(bench.refused("sccslog", "-X0,other", "-")).contains("-Xother");
    assertThat(bench.ok("sccslog", "-Xh")).isEqualTo(bench.ok("sccslog", "-help")).contains("-X0");
  }

  @Test
  void wrappedMetadataIsShownOnlyOnRequest() throws IOException {
    bench.write("s.w", trunk("99/01/01 10:00:00 u text\n~c_S s 123"));

    assertThat(bench.ok("sccslog", "s.w")).endsWith("\t  text\n\n");
    assertThat(bench.ok("sccslog", "-x", "s.w")).endsWith("\t  text\n\t  _S s 123\n\n");
  }

  @Test
  void aUserMapReadsTheSameHoweverItWasSaved() throws IOException {
    String clean = "user1 Us\u00c3\u00a9r One <one@example.org>\nuser2 Two\n";
    bench.environment.put("HOME", bench.directory.toString());
    bench.write(".sccs/usermap", clean);
    String log = bench.ok("sccslog", "SCCS");
    bench.write(".sccs/usermap", "user1 Other\n");

    assertThat(log).contains("1999 Us\u00c3\u00a9r One <one@example.org>\n", "1999 Two\n");
    for (String saved :
        List.of(
            "\u00ef\u00bb\u00bf" + clean.replace("\n", "\r\n"),
            "\n# map\n" + clean.replace("\n", " \n\n  ").replace("1 ", "1\t\t"),
            clean.strip().replace("\n", "\r").replace("2 ", "2 = "),
            new String(
                ("\ufeff" + clean.replace("\u00c3\u00a9", "\u00e9")).getBytes(UTF_16LE),
                ISO_8859_1))) {
      bench.write("map", saved);
      assertThat(bench.ok("sccslog", "usermap=map", "SCCS")).isEqualTo(log);
    }
  }

  @Test
  void aUserMapThatIsMissingOrAmbiguousIsRefused() throws IOException {
    assertThat(bench.refused("sccslog", "usermap=map", "SCCS")).startsWith("sccslog: map: ");
    bench.write("map", "user1 One\nuser2\n");
    assertThat(bench.refused("sccslog", "usermap=map", "SCCS")).contains("map: line 2 is not");
    bench.write("map", "user1 One\nuser1 Other\n");
    assertThat(bench.refused("sccslog", "usermap=map", "SCCS")).contains("line 2 gives user1");
  }
}
