package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Stdio;

/** Files are worked on side by side, and nothing that a user sees may show it. */
class ManyFilesTest {
  private static final List<String> NAMES =
      IntStream.range(100, 300).mapToObj(n -> "SCCS/s.f" + n).toList();

  private Bench bench;

  @BeforeEach
  void makeHistories(@TempDir Path directory) throws IOException {
    bench = new Bench(directory);
    bench.write("text", "%M% %I%\n");
    bench.ok("admin", "-itext", "s.text");
    for (String name : NAMES) {
      bench.write(name, bench.read("s.text"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"get -p", "prs", "prs -d:GB:", "val -mf150"})
  void theTwoStreamsInterleaveAsIfEachFileCameInTurn(String command) throws IOException {
    bench.write(NAMES.get(70), bench.read("s.text").replace("%I%", "%J%"));
    bench.write("long", "%C% of a text that neither memory nor the queue holds\n".repeat(100_000));
    bench.ok("admin", "-ilong", "s.long");
    bench.write(NAMES.get(140), bench.read("s.long"));
    ByteArrayOutputStream inTurn = new ByteArrayOutputStream();
    int expected = 0;
    for (int from = 0; from < NAMES.size(); from += 50) {
      expected |= run(command, NAMES.subList(from, from + 50), inTurn, inTurn);
    }

    ByteArrayOutputStream together = new ByteArrayOutputStream();
    int status = run(command, NAMES, together, together);

    assertThat(status).isEqualTo(expected).isNotZero();
    assertThat(together.toByteArray()).isEqualTo(inTurn.toByteArray());
  }

  @Test
  void aTextTooLongForMemoryIsWholeAndNoneOfItIsPrintedIfItsEndIsDamaged() throws IOException {
    String text = "a line of a text that is longer than what get holds in memory\n".repeat(90_000);
    bench.write("long", text + "%C%\n");
    bench.ok("admin", "-ilong", "s.long");
    assertThat(bench.ok("get", "-s", "-p", "s.long").equals(text + "90001\n")).isTrue();

    bench.write("s.long", bench.read("s.long").replace("%C%", "%D%"));
    Bench.Result damaged = bench.run("get", "-s", "-p", "s.long");

    assertThat(damaged.out()).isEmpty();
    assertThat(damaged.err()).contains("checksum");
  }

  @Test
  void anEmptyNameIsNoFile() {
    assertThat(bench.refused("what", "")).contains("(ut4)");
  }

  @Test
  void theDefaultReportIsWhatItsFormatGives() {
    bench.ok("admin", "-fv", "-itext", "-m1 2", "-yone\n\ntwo", "s.other");

    assertThat(bench.ok("prs", "-r1.1", "s.other"))
        .isEqualTo(
            bench.ok(
                "prs",
                "-d:DT: :I: :D: :T: :P: :DS: :DP:\\t:Li:/:Ld:/:Lu:\nMRs:\n:MR:COMMENTS:\n:C:",
                "s.other"));
  }

  @Test
  void deltaAsksOnceForMrsAndReportsInOrderAndOneFailureStopsNoOther() throws IOException {
    List<String> names = NAMES.subList(0, 40);
    bench.ok("admin", "-fv", names.get(5), names.get(30));
    bench.ok(words("get -e", names));
    StringBuilder report = new StringBuilder();
    for (int n = 0; n < names.size(); n++) {
      bench.write("f" + (100 + n), "%M% %I%\n" + (n == 9 ? "\0\n" : "more\n".repeat(n)));
      report.append(n == 9 ? "" : "1.2\n" + n + " inserted\n0 deleted\n1 unchanged\n");
    }

    Bench.Result result = bench.runWithInput("first\nsecond\n", words("delta -ymore", names));

    assertThat(result.status()).isOne();
    assertThat(result.out()).isEqualTo(report.toString());
    assertThat(result.err()).startsWith("delta: " + names.get(9));
    assertThat(bench.ok("prs", "-d:MR:", names.get(5), names.get(30)))
        .isEqualTo("first\n\nfirst\n\n");
    assertThat(bench.path("SCCS").toFile().list())
        .filteredOn(name -> !name.startsWith("s."))
        .containsExactly("p.f109");
  }

  @Test
  void lostOutputEndsTheCommandThoughOthersWaitToPrint() throws IOException {
    bench.write("long", "%C% of a text that the queue does not hold\n".repeat(100_000));
    bench.ok("admin", "-ilong", "s.long");
    for (int at : List.of(0, 70, 140)) {
      bench.write(NAMES.get(at), bench.read("s.long"));
    }
    OutputStream full = OutputStream.nullOutputStream();
    full.close();
    ByteArrayOutputStream err = new ByteArrayOutputStream();

    assertThat(run("get -s -p", NAMES, full, err)).isOne();
    assertThat(err.toByteArray()).asString().startsWith("get: standard output");
  }

  private int run(String command, List<String> names, OutputStream out, OutputStream err) {
    List<String> words = List.of(words(command, names));
    return Classic.run(
        new Invocation(
            words.getFirst(),
            words.subList(1, words.size()),
            bench.directory,
            bench.environment,
            bench.caller,
            bench.clock,
            new Stdio(InputStream.nullInputStream(), out, err, false)));
  }

  private static String[] words(String command, List<String> names) {
    return Stream.concat(Stream.of(command.split(" ", -1)), names.stream()).toArray(String[]::new);
  }
}
