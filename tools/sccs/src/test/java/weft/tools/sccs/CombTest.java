package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static weft.tools.sccs.Written.ALL_FLAGS;
import static weft.tools.sccs.Written.BODY;
import static weft.tools.sccs.Written.NO_FLAGS;
import static weft.tools.sccs.Written.TABLE;
import static weft.tools.sccs.Written.sFile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.ShellWords;
import weft.sccs.SFile;
import weft.testing.Command;
import weft.testing.Needs;

class CombTest {
  /** 1.3 excludes 1.2, and 1.4 excludes 1.3. */
  static final String EXCLUDED_EXCLUSION =
      sFile(
          """
          ~s 00001/00000/00002
          ~d D 1.4 99/01/04 00:00:00 user1 4 3
          ~x 3
          ~e
          ~s 00001/00000/00001
          ~d D 1.3 99/01/03 00:00:00 user1 3 2
          ~x 2
          ~e
          ~s 00001/00000/00001
          ~d D 1.2 99/01/02 00:00:00 user1 2 1
          ~e
          ~s 00001/00000/00000
          ~d D 1.1 99/01/01 00:00:00 user1 1 0
          ~e
          """
              + NO_FLAGS
              + "~I 1\none\n~E 1\n~I 2\ntwo\n~E 2\n~I 3\nthree\n~E 3\n~I 4\nfour\n~E 4\n");

  private static final String BRANCHED = sFile(TABLE + NO_FLAGS + BODY);

  private Bench bench;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
    bench.write("s.f", BRANCHED);
  }

  /** Runs a script with CSSC's commands, which start far sooner than ours. */
  static Command.Result runWithCssc(Bench bench, String script) {
    return run(bench, script, Needs.cssc("get").resolveSibling(""));
  }

  /** Runs a script with ours, by way of small scripts in {@code bin}. */
  static Command.Result runWithOurs(Bench bench, String script) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    for (String name : new String[] {"admin", "delta", "get", "val"}) {
      bench.write(
          "bin/" + name,
          "#!/bin/sh\nexec %s -XX:TieredStopAtLevel=1 -cp %s %s %s \"$@\"\n"
              .formatted(
                  ShellWords.quote(java),
                  ShellWords.quote(System.getProperty("java.class.path")),
                  Classic.class.getName(),
                  name));
      Files.setPosixFilePermissions(
          bench.path("bin/" + name), PosixFilePermissions.fromString("rwx------"));
    }
    return run(bench, script, bench.path("bin"));
  }

  private static Command.Result run(Bench bench, String script, Path commands) {
    return Command.of("sh")
        .in(bench.directory)
        .with(Map.of("PATH", commands + ":/usr/bin:/bin"))
        .reading(script.getBytes(ISO_8859_1))
        .run();
  }

  /** Combs the last word, checks what stays, and returns each SID with its predecessor's serial. */
  private String comb(String... words) throws IOException {
    String name = words[words.length - 1];
    var before = SFile.read(bench.path(name)).fingerprints();
    Command.Result result = runWithCssc(bench, bench.ok(words));
    assertThat(result.status()).as("%s", result).isZero();
    assertThat(result.out() + result.err()).isEmpty();
    assertThat(before).containsAllEntriesOf(SFile.read(bench.path(name)).fingerprints());
    return bench.ok("prs", "-a", "-e", "-d:I:<:DP:", "--", name).strip().replace('\n', ' ');
  }

  @Test
  void theLeavesAndTheirForkStay() throws IOException {
    assertThat(comb("comb", "s.f")).isEqualTo("1.3<1 1.1.1.1<1 1.1<0");
    assertThat(bench.directory.toFile().list()).containsExactly("s.f");
  }

  @Test
  void revisionsCanBeChosenByListOrByTheOldest() throws IOException {
    assertThat(comb("comb", "-c1.2-1.3", "s.f")).isEqualTo("1.3<1 1.2<0");
    bench.write("s.f", BRANCHED);
    assertThat(comb("comb", "-p1.3", "s.f")).isEqualTo("1.3<0");
    bench.write("s.f", BRANCHED);
    assertThat(comb("comb", "-p1.2", "s.f")).isEqualTo("1.3<2 1.1.1.1<1 1.2<1 1.1<0");
    assertThat(comb("comb", "-o", "-p1.2", "s.f")).isEqualTo("1.3<2 1.1.1.1<2 1.2<1 1.1<0");
    assertThat(bench.refused("comb", "-c1.3-1.2", "s.f")).contains("(cb2)");
    assertThat(bench.refused("comb", "-p1.9", "s.f")).contains("1.9 does not exist");
    assertThat(bench.refused("comb", "-p1.1", "-c1.1", "s.f")).contains("(cm8)");
  }

  @Test
  void awkwardNamesStayTextAndTheHeaderAndModeAreKept() throws IOException {
    String name = "-d $(touch x)/s.it's \"caf\u00e9\" `touch y`\nPLAN\n*";
    bench.write(
        name, sFile(TABLE.replace("first line", "'; touch z; \u00e9 $(x) \\") + ALL_FLAGS + BODY));
    Files.setPosixFilePermissions(bench.path(name), PosixFilePermissions.fromString("r-xr-----"));
    String format = "-d:D: :T: :P: :MR::C::UN::FL::FD:";
    String before = bench.ok("prs", format, "--", name);

    assertThat(comb("comb", "-c1.3", "--", name))
        .as("the d flag's revision stays")
        .isEqualTo("1.3<1 1.2<0");
    assertThat(bench.ok("prs", format, "--", name)).isEqualTo(before);
    assertThat(bench.mode(name)).isEqualTo("r-xr-----");
    assertThat(bench.directory.toFile().list()).hasSize(2);
  }

  @Test
  void aLinkedHistoryIsRebuiltWhereItIs() throws IOException {
    Files.createSymbolicLink(bench.path("s.link"), Path.of("s.f"));

    assertThat(comb("comb", "-p1.3", "s.link")).isEqualTo("1.3<0");
    assertThat(bench.path("s.link")).isSymbolicLink();
    Files.createLink(bench.path("s.hard"), bench.path("s.f"));
    assertThat(runWithCssc(bench, bench.ok("comb", "s.hard")).err()).contains("hard links");
    assertThat(bench.directory.toFile().list()).containsOnly("s.f", "s.link", "s.hard");
  }

  @Test
  void measuringChangesNothing() throws IOException {
    bench.write(
        "s.f", Written.trunk("99/01/01 00:00:00 u " + "x".repeat(1500), "99/01/02 00:00:00 u y"));
    String before = bench.read("s.f");

    assertThat(runWithCssc(bench, bench.ok("comb", "-s", "s.f")).out())
        .isEqualTo("s.f\t1\t4\t75%\n");
    assertThat(bench.read("s.f")).isEqualTo(before);
  }

  @Test
  void aHistoryThatIsLockedBeingEditedOrChangedIsLeftAlone() throws IOException {
    String script = bench.ok("comb", "s.f");
    for (var obstacle : Map.of("z.f", "cannot create the lock", "p.f", "being edited").entrySet()) {
      bench.write(obstacle.getKey(), "1\n");
      Command.Result result = runWithCssc(bench, script);
      assertThat(result.status()).isOne();
      assertThat(result.err()).contains(obstacle.getValue());
      assertThat(bench.read("s.f")).isEqualTo(BRANCHED);
      Files.delete(bench.path(obstacle.getKey()));
    }
    bench.write("s.f", EXCLUDED_EXCLUSION);

    assertThat(runWithCssc(bench, script).err()).contains("it has changed");
    assertThat(bench.read("s.f")).isEqualTo(EXCLUDED_EXCLUSION);
    assertThat(bench.directory.toFile().list()).containsExactly("s.f");
  }

  @Test
  void aV6RevisionThatGetsEncodedGetsItsNewChecksum() throws IOException {
    bench.write("one", "one\n");
    bench.ok("admin", "-V6", "-ione", "s.v6");
    bench.ok("get", "-e", "s.v6");
    bench.write("v6", "\1two\n");
    bench.ok("delta", "-ytwo", "s.v6");

    assertThat(runWithOurs(bench, bench.ok("comb", "-p1.1", "s.v6")).err()).isEmpty();

    assertThat(bench.read("s.v6")).contains("\1f e 1", "\1S s ");
    assertThat(bench.ok("val", "-h", "s.v6")).isEmpty();
    assertThat(bench.ok("get", "-sp", "s.v6")).isEqualTo("\1two\n");
  }

  @Test
  void aGetThatDropsLinesIsCaughtAndOursKeepsThem() throws IOException {
    bench.write("s.f", EXCLUDED_EXCLUSION);
    String script = bench.ok("comb", "s.f");

    assertThat(runWithCssc(bench, script).err()).contains("wrong content for 1.4");
    assertThat(bench.read("s.f")).isEqualTo(EXCLUDED_EXCLUSION);
    assertThat(runWithOurs(bench, script).err()).isEmpty();
    assertThat(bench.ok("prs", "-e", "-d:I: :GB:", "s.f")).isEqualTo("1.4 one\ntwo\nfour\n\n");
  }
}
