package weft.sccs.diff;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import weft.sccs.Fixtures;
import weft.sccs.diff.LineDiff.Edits;

class LineDiffTest {
  @Test
  void aSmallDiffIsTheShortestPossible() throws IOException {
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      List<Integer> a = lines(random, random.nextInt(40), 1 + seed % 12);
      List<Integer> b = lines(random, random.nextInt(40), 1 + seed % 12);
      assertThat(unchanged(a, b, LineDiff.WINDOW)).as("seed %d", seed).isEqualTo(longest(a, b));
    }
  }

  @Test
  void anyWindowAndAnyNumberOfEditsGiveACorrectDiff() throws IOException {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed);
      int distinct = 2 << random.nextInt(12);
      List<Integer> a = lines(random, random.nextInt(4000), distinct);
      List<Integer> b = lines(random, random.nextInt(4000), distinct);
      assertThat(unchanged(a, b, 4 << random.nextInt(12)))
          .as("seed %d", seed)
          .isLessThanOrEqualTo(Math.min(a.size(), b.size()));
    }
  }

  @Test
  void scatteredEditsStaySmallAcrossWindows() throws IOException {
    Random random = new Random(1);
    List<Integer> a = lines(random, 50_000, 1_000_000);
    List<Integer> b = new ArrayList<>(a);
    for (int edit = 0; edit < 500; edit++) {
      b.add(random.nextInt(b.size()), -1);
    }
    assertThat(unchanged(a, b, 1024)).isEqualTo(a.size());
    assertThat(unchanged(b, a, 1024)).isEqualTo(a.size());
  }

  @Test
  void aMovedBlockCostsOnlyItsOwnLines() throws IOException {
    List<Integer> a = IntStream.range(0, 20_000).boxed().toList();
    List<Integer> b = new ArrayList<>(a);
    Collections.rotate(b, 3000);
    assertThat(unchanged(a, b, LineDiff.WINDOW)).isEqualTo(17_000);
  }

  /** The worst case of the usual algorithms: a search without a bound would take hours. */
  @Test
  void largeUnrelatedFilesOfTwoRepeatedLinesStillMatchWell() throws IOException {
    Random random = new Random(1);
    assertThat(unchanged(lines(random, 600_000, 2), lines(random, 600_000, 2), LineDiff.WINDOW))
        .isGreaterThan(450_000);
  }

  /** Runs the diff, and checks that what it keeps of the two sides is the same. */
  private static int unchanged(List<Integer> a, List<Integer> b, int window) throws IOException {
    Edits edits = LineDiff.between(stream(a), stream(b), window);
    assertThat(kept(a, edits.deleted()))
        .isEqualTo(kept(b, edits.inserted()))
        .hasSize(edits.unchanged());
    return edits.unchanged();
  }

  private static int[] kept(List<Integer> lines, BitSet changed) {
    return IntStream.range(0, lines.size())
        .filter(at -> !changed.get(at))
        .map(lines::get)
        .toArray();
  }

  private static List<Integer> lines(Random random, int count, int distinct) {
    return random.ints(count, 0, distinct).boxed().toList();
  }

  private static InputStream stream(List<Integer> lines) {
    String text = lines.stream().map(line -> "line " + line + "\n").collect(Collectors.joining());
    return new ByteArrayInputStream(Fixtures.bytes(text));
  }

  private static int longest(List<Integer> a, List<Integer> b) {
    int[][] best = new int[a.size() + 1][b.size() + 1];
    for (int i = 0; i < a.size(); i++) {
      for (int j = 0; j < b.size(); j++) {
        best[i + 1][j + 1] =
            a.get(i).equals(b.get(j)) ? best[i][j] + 1 : Math.max(best[i][j + 1], best[i + 1][j]);
      }
    }
    return best[a.size()][b.size()];
  }
}
