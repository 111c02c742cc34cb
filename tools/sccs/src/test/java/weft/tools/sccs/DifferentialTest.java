package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.Parallel;
import weft.files.Trees;
import weft.testing.Needs;

/**
 * Random command sequences, through Weft and CSSC. {@code -Dweft.sequences=2000} is the long run.
 */
class DifferentialTest {
  private static final int SEQUENCES = Integer.getInteger("weft.sequences", 150);
  private static final int STEPS = 16;

  private final Map<String, Integer> tally = new ConcurrentHashMap<>();
  private final Map<Integer, Comparison> unexplained = new ConcurrentHashMap<>();

  @Test
  void randomSequencesGiveTheSameOutputStatusAndFiles(@TempDir Path scratch) throws IOException {
    Needs.cssc("get");
    rareOptions(scratch.resolve("rare"));
    Parallel.forEach(
        IntStream.range(0, SEQUENCES).boxed().toList(),
        3,
        seed -> sequence(seed, scratch.resolve("n" + seed)));
    System.out.println(SEQUENCES + " sequences: " + new TreeMap<>(tally));

    assertThat(
            unexplained.entrySet().stream()
                .limit(3)
                .map(failure -> "seed " + failure.getKey() + ": " + failure.getValue().describe()))
        .isEmpty();
    assertThat(tally.keySet()).containsAll(coverage());
    assertThat(tally.get("agreed")).isGreaterThan(SEQUENCES * STEPS / 2);
  }

  /** Each option that CSSC has must have worked once, and every command been refused. */
  private static List<String> coverage() {
    List<String> wanted = new ArrayList<>();
    Map.ofEntries(
            Map.entry("admin", "abdefhimnrtyz"),
            Map.entry("get", "abceGgiklLmnprstwx"),
            Map.entry("delta", "gmnprsy"),
            Map.entry("rmdel", "r"),
            Map.entry("cdc", "mry"),
            Map.entry("unget", "nrs"),
            Map.entry("prs", "acdelr"),
            Map.entry("prt", "abcdefirstuy"),
            Map.entry("val", "mrsy"),
            Map.entry("what", "s"),
            Map.entry("sccsdiff", "pr"))
        .forEach(
            (command, syntax) ->
                syntax
                    .chars()
                    .filter(Character::isLetter)
                    .forEach(letter -> wanted.add(command + " -" + (char) letter)));
    Stream.of("admin", "get", "delta", "rmdel", "cdc", "unget", "val", "sccsdiff", "prs")
        .forEach(command -> wanted.add(command + " refused"));
    Stream.of(
            "ad1", "ad3", "ad4", "cm7", "cm8", "de1", "de2", "de3", "de7", "ge3", "ge5", "ge6",
            "ge10", "ge11", "rc1", "rc2", "un1", "un2")
        .forEach(code -> wanted.add("refusal " + code));
    wanted.add("sact worked");
    return wanted;
  }

  /** A quick batch may not happen on these. */
  private void rareOptions(Path directory) throws IOException {
    Twins twins = new Twins(directory);
    int year = RandomCommands.FIRST_YEAR;
    for (String line :
        List.of("admin -i -fv -mm1", "admin -z", "admin -r2", "cdc -r1.1 -mm2 -ywhy")) {
      RandomCommands.Step step =
          new RandomCommands.Step(List.of((line + " SCCS/s.a").split(" ", -1)), "%I%\n", Map.of());
      Comparison both =
          new Comparison(
              step,
              twins.prepare(step, year),
              twins.run(twins.ours, step, year),
              twins.run(twins.theirs, step, year));
      assertThat(both.agrees() || !Difference.explaining(both).isEmpty())
          .as(both.describe())
          .isTrue();
      noteCoverage(both);
      twins.restore(twins.theirs, both.theirs().files(), both.ours().files());
    }
  }

  private void sequence(int seed, Path directory) throws IOException {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    Twins twins = new Twins(directory);
    RandomCommands commands = new RandomCommands(random, twins.ours);
    boolean takingTurns = seed % 2 == 1;
    for (int at = 0; at < STEPS; at++) {
      int year = RandomCommands.FIRST_YEAR + at;
      RandomCommands.Step step = commands.next();
      Comparison both =
          new Comparison(
              step,
              twins.prepare(step, year),
              twins.run(twins.ours, step, year),
              twins.run(twins.theirs, step, year));
      List<Difference> differences = Difference.explaining(both);
      if (!both.agrees() && differences.isEmpty()) {
        unexplained.put(seed, both);
        return;
      }
      differences.forEach(known -> count(known.name()));
      count(both.agrees() ? "agreed" : "explained");
      noteCoverage(both);
      // Both go on from one file. In turns, it is woven now by CSSC and now by us.
      if (takingTurns && at % 2 == 1 && Difference.EQUIVALENT.containsAll(differences)) {
        twins.restore(twins.ours, both.ours().files(), both.theirs().files());
      } else {
        twins.restore(twins.theirs, both.theirs().files(), both.ours().files());
      }
    }
    Trees.delete(directory);
  }

  private void noteCoverage(Comparison both) {
    String command = both.step().command();
    boolean worked = both.ours().status() == 0;
    count(command + (worked ? " worked" : " refused"));
    if (worked || command.equals("val")) {
      both.step().words().stream()
          .filter(word -> word.matches("(?s)-\\w.*"))
          .forEach(word -> count(command + " " + word.substring(0, 2)));
    }
    if (!worked) {
      Pattern.compile("\\(([a-z]{2}\\d+)\\)\nhint")
          .matcher(both.ours().err())
          .results()
          .forEach(code -> count("refusal " + code.group(1)));
    }
  }

  private void count(String what) {
    tally.merge(what, 1, Integer::sum);
  }
}
