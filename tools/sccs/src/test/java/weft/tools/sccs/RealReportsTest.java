package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.model.Sid;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.format.Delta;
import weft.sccs.format.Oddity;
import weft.testing.Command;
import weft.testing.Needs;
import weft.tools.sccs.Bench.Result;

/** The reporting commands on the real histories. */
@Tag("slow")
class RealReportsTest {
  /** All but the bodies, a SID's parts, and :DI: and :KV:, where CSSC departs from POSIX. */
  static final String KEYWORDS =
      ":Dt:|:DL:|:Li:|:Ld:|:Lu:|:DT:|:I:|:D:|:Dy:|:Dm:|:Dd:|:T:|:Th:|:Tm:|:Ts:|:P:|"
          + ":DS:|:DP:|:Dn:|:Dx:|:Dg:|:MR:|:C:|:UN:|:FL:|:Y:|:MF:|:MP:|:KF:|:BF:|:J:|:LK:|:Q:|:M:|"
          + ":FB:|:CB:|:Ds:|:ND:|:FD:|:W:|:A:|:Z:|:F:|:PN:";

  static final String SID_PARTS = ":R:|:L:|:B:|:S:";

  private static final String DAMAGED = "schily/sccs/tests/cssctests/SCCS/s.README_ORIGIN";

  private static Bench bench;
  private static List<String> sound;
  private static List<String> v4;

  @BeforeAll
  static void unpack(@TempDir Path scratch) throws IOException {
    bench = new Bench(Needs.histories(scratch));
    try (Stream<Path> files = Files.walk(bench.directory)) {
      sound =
          files
              .filter(
                  file ->
                      Files.isRegularFile(file) && file.getFileName().toString().startsWith("s."))
              .map(file -> bench.directory.relativize(file).toString())
              .filter(name -> !name.equals(DAMAGED))
              .sorted()
              .toList();
    }
    v4 = sound.stream().filter(name -> !name.startsWith("schily/")).toList();
    assertThat(v4).hasSize(1352);
  }

  private static String[] words(String command, List<String> files) {
    return Stream.concat(Stream.of(command.split(" ", -1)), files.stream()).toArray(String[]::new);
  }

  private static void agrees(String command, List<String> files, UnaryOperator<String> mendCssc) {
    Result theirs = bench.cssc(words(command, files));
    Result ours = bench.run(words(command, files));
    List<String> expected = List.of(mendCssc.apply(theirs.out()).split("\n", -1));
    List<String> actual = List.of(ours.out().split("\n", -1));
    int at = 0;
    while (at < Math.min(expected.size(), actual.size())
        && expected.get(at).equals(actual.get(at))) {
      at++;
    }
    int from = Math.max(0, at - 3);
    assertThat(actual.stream().skip(from).limit(6).toList())
        .as("%s, line %d", command, at)
        .isEqualTo(expected.stream().skip(from).limit(6).toList());
    assertThat(ours.status()).as(ours.err()).isEqualTo(theirs.status()).isZero();
    assertThat(actual).hasSizeGreaterThan(1000);
  }

  /** CSSC spells the SID 1.0 as 1. */
  private static String withLevelZero(String report) {
    return report
        .replaceAll("(?m)(^|:\t)D 1([ \t]\\d\\d/)", "$1D 1.0$2")
        .replace("|D|1|", "|D|1.0|")
        .replaceAll("\t1(\\|@\\(#\\)none \\S+) 1@", "\t1.0$1 1.0@");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "prs",
        "prs -a",
        "prs -r",
        "prs -e -c900101",
        "prs -l -c900101",
        "prs -a -e -d" + KEYWORDS,
        "prs -d:BD:"
      })
  void prsAgreesWithCssc(String command) {
    agrees(command, v4, RealReportsTest::withLevelZero);
  }

  @Test
  void prsGivesThePartsOfEachSidAsCsscDoes() {
    // CSSC crashes on the parts of BitKeeper's 1.0.
    agrees(
        "prs -a -e -d" + SID_PARTS,
        v4.stream().filter(name -> !name.startsWith("lmbench/")).toList(),
        UnaryOperator.identity());
    assertThat(bench.ok("prs", "-r1.0", "-d" + SID_PARTS, "lmbench/SCCS/s.COPYING"))
        .isEqualTo("1|0||\n");
  }

  @Test
  void prsGivesEveryRevisionAsCsscDoes() throws IOException {
    List<String> comparable = new ArrayList<>();
    for (String name : v4) {
      SFile file = SFile.read(bench.path(name));
      // CSSC prints nothing for the former, and the latter depend on when each command runs.
      String text = bench.read(name);
      if (has(file, Oddity.Kind.BODY_START)
          || Stream.of("%D%", "%H%", "%T%").anyMatch(text::contains)) {
        continue;
      }
      // CSSC garbles a module name of over 15 bytes.
      String copy = "copies/s." + comparable.size();
      bench.write(copy, text);
      comparable.add(copy);
    }
    assertThat(comparable).hasSizeGreaterThan(1300);
    agrees("prs -e -d:F::DS:\\n:GB:", comparable, UnaryOperator.identity());
  }

  private static boolean has(SFile file, Oddity.Kind kind) throws IOException {
    return file.oddities().stream().anyMatch(odd -> odd.kind() == kind);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-a",
        "-b",
        "-d",
        "-e",
        "-f",
        "-i",
        "-s",
        "-t",
        "-u",
        "-y",
        "-y8.1",
        "-c900101",
        "-r900101"
      })
  void prtAgreesWithCssc(String option) {
    // CSSC leaves out the newline after the e flag.
    agrees(
        ("prt " + option).strip(),
        v4,
        report -> withLevelZero(report).replaceAll("\n\tencoded(?=[\n\t])", "\n\tencoded\t\n"));
  }

  @Test
  void valPassesWhatCsscPassesAndV6Too() {
    assertThat(bench.cssc(words("val", v4)).status()).isZero();
    assertThat(bench.ok(words("val", sound))).isEmpty();
    Result damaged = bench.run("val", DAMAGED);
    assertThat(damaged.status()).isEqualTo(32);
    assertThat(damaged.out()).contains("46676");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sccslog", "sccslog -a", "sccslog -multfile"})
  void theLogListsEveryLiveDeltaOnce(String command) throws IOException {
    List<String> live = new ArrayList<>();
    for (String name : sound) {
      String shown = name.replaceFirst("(SCCS/)?s\\.([^/]*)$", "/$2").replace("//", "/");
      SFile.read(bench.path(name)).deltas().stream()
          .filter(delta -> !delta.removed())
          .forEach(delta -> live.add("\t* " + shown + " " + delta.sid()));
    }

    assertThat(
            bench
                .ok(words(command, sound))
                .lines()
                .filter(line -> line.startsWith("\t* "))
                .sorted()
                .toList())
        .hasSizeGreaterThan(10_022)
        .isEqualTo(live.stream().sorted().toList());
  }

  /**
   * Combs a few files of each awkward kind, and {@code -Dweft.comb.sample} more. It works on
   * copies, with CSSC's commands wherever they can read the file.
   */
  @Test
  void combKeepsTheChosenRevisions(@TempDir Path scratch) throws IOException {
    Bench copies = new Bench(scratch);
    List<String> names = new ArrayList<>(sound);
    Collections.shuffle(names, new Random(3));
    int sample = Integer.getInteger("weft.comb.sample", 20);
    Map<String, Integer> kinds = new HashMap<>();
    for (String name : names) {
      SFile file = SFile.read(bench.path(name));
      String kind = kindOf(name, file);
      boolean needsOurs = kind.equals("v6") || kind.equals("misread by CSSC");
      int seen = kinds.merge(kind, 1, Integer::sum);
      if (sample >= names.size() || seen <= (kind.equals("plain") ? sample : needsOurs ? 1 : 4)) {
        List<Delta> revisions = file.revisions();
        Delta oldest = revisions.get(Math.max(0, revisions.size() - 3));
        combsWell(copies, name, needsOurs, "comb", List.of(file.tip().orElseThrow()));
        if (!needsOurs && oldest.sid().level() > 0) {
          combsWell(
              copies,
              name,
              false,
              (seen % 2 == 0 ? "comb -o -p" : "comb -p") + oldest.sid(),
              revisions.subList(revisions.indexOf(oldest), revisions.size()));
        }
      }
    }
    assertThat(kinds).containsKeys("v6", "encoded", "lists", "branched", "removed", "BitKeeper");
  }

  private static String kindOf(String name, SFile file) throws IOException {
    List<Delta> deltas = file.deltas();
    if (name.startsWith("schily/")) {
      return "v6";
    } else if (has(file, Oddity.Kind.NUL_IN_TEXT) || has(file, Oddity.Kind.BODY_START)) {
      return "misread by CSSC";
    } else if (file.isEncoded()) {
      return "encoded";
    } else if (deltas.stream().anyMatch(it -> !it.list('x').isEmpty() || !it.list('i').isEmpty())) {
      return "lists";
    } else if (deltas.stream().anyMatch(it -> !it.sid().isTrunk())) {
      return "branched";
    } else if (deltas.stream().anyMatch(Delta::removed)) {
      return "removed";
    }
    return name.startsWith("lmbench/") ? "BitKeeper" : "plain";
  }

  private static void combsWell(
      Bench copies, String name, boolean ours, String command, List<Delta> chosen)
      throws IOException {
    copies.write(name, bench.read(name));
    String script = copies.ok(words(command, List.of(name)));
    Command.Result result =
        ours ? CombTest.runWithOurs(copies, script) : CombTest.runWithCssc(copies, script);

    assertThat(result.status()).as("%s %s: %s", command, name, result).isZero();
    SFile before = SFile.read(bench.path(name));
    SFile after = SFile.read(copies.path(name));
    Map<Sid, Fingerprint> kept = after.fingerprints();
    assertThat(before.fingerprints()).as(name).containsAllEntriesOf(kept);
    assertThat(kept.keySet()).as(name).containsAll(chosen.stream().map(Delta::sid).toList());
    assertThat(after.description()).isEqualTo(before.description());
    assertThat(after.users()).isEqualTo(before.users());
    Map<Character, String> flags = new HashMap<>(before.flags());
    if (ours && after.isEncoded()) {
      flags.put('e', "1");
    }
    assertThat(after.flags()).as(name).isEqualTo(flags);
  }
}
