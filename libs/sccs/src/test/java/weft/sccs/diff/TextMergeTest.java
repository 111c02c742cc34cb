package weft.sccs.diff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.testing.Command;
import weft.testing.Needs;

/** A file is spelt as one letter for each line. */
class TextMergeTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "abc, aXc, aYc, a<X|Y>c",
    "abcde, Xbcde, abcdY, XbcdY",
    "abc, aXc, aXc, aXc",
    "abc, ac, aYc, a<|Y>c",
    "ab, Xb, aY, <Xb|aY>",
    "ac, aPXQc, aPYQc, aP<X|Y>Qc",
    "'', X, Y, <X|Y>",
    "abc, '', abc, ''",
    "aab, aaab, aaab, aaab"
  })
  void editsApartAreBothTakenAndEditsThatMeetAreAConflict(
      String base, String ours, String theirs, String expected) throws IOException {
    String merged = new String(merge(spelt(base), spelt(ours), spelt(theirs)).content(), UTF_8);

    assertThat(
            merged
                .replace("<<<<<<< ours", "<")
                .replace("=======", "|")
                .replace(">>>>>>> theirs", ">")
                .replace("\n", ""))
        .isEqualTo(expected);
  }

  @Test
  void markersStandOnLinesOfTheirOwnWithTheFilesLineEnds() throws IOException {
    TextMerge merge = merge("a\r\nb", "a\r\nX", "a\r\nY");

    assertThat(merge.content())
        .asString(UTF_8)
        .isEqualTo("a\r\n<<<<<<< ours\r\nX\r\n=======\r\nY\r\n>>>>>>> theirs\r\n");
    assertThat(merge.conflicts()).containsExactly(new TextMerge.Conflict(2, 6));
    assertThat(TextMerge.markers(merge.content())).isEqualTo(2);
  }

  /**
   * With lines that never repeat, each side has one possible diff, so there is one right answer.
   */
  @Test
  void onDistinctLinesGitIsCleanInTheSameCasesAndAgrees() throws IOException {
    int clean = 0;
    for (int seed = 0; seed < 300; seed++) {
      Trial trial = trial(seed, 0);
      assertThat(trial.merge.conflicts().isEmpty())
          .as("seed %d", seed)
          .isEqualTo(trial.git.status() == 0);
      if (trial.git.status() == 0) {
        assertThat(trial.merged()).as("seed %d", seed).isEqualTo(trial.git.out());
        clean++;
      }
    }
    assertThat(clean).isBetween(100, 280);
  }

  /**
   * Among repeated lines, equally short diffs can put an edit on either side of its twin. Where two
   * clean merges differ, that must be the cause: git's diff of a side is not ours.
   */
  @Test
  void onRepeatedLinesACleanMergeDiffersFromGitsOnlyWhereADiffIsAmbiguous() throws IOException {
    int clean = 0;
    int differing = 0;
    for (int seed = 0; seed < Integer.getInteger("weft.merges", 500); seed++) {
      Trial trial = trial(seed, 0.4);
      if (trial.git.status() == 0 && trial.merge.conflicts().isEmpty()) {
        clean++;
        if (!trial.merged().equals(trial.git.out())) {
          differing++;
          assertThat(sameDiffAsGit("ours") && sameDiffAsGit("theirs"))
              .as("seed %d", seed)
              .isFalse();
        }
      }
    }
    System.out.printf("%d merges were clean in both, and %d of them differ%n", clean, differing);
    assertThat(clean).isGreaterThan(100 * Math.max(1, differing));
  }

  private record Trial(TextMerge merge, Command.Result git) {
    String merged() {
      return new String(merge.content(), UTF_8);
    }
  }

  /** It also checks that no line that a side added is dropped. */
  private Trial trial(int seed, double repeated) throws IOException {
    Random random = new Random(seed);
    Function<String, String> line =
        name ->
            random.nextDouble() < repeated
                ? List.of("\n", "}\n", "{\n").get(random.nextInt(3))
                : name + "\n";
    List<String> base =
        IntStream.range(0, 5 + random.nextInt(40)).mapToObj(n -> line.apply("base " + n)).toList();
    Map<String, String> files = new TreeMap<>(Map.of("base", String.join("", base)));
    for (String side : List.of("ours", "theirs")) {
      List<String> lines = new ArrayList<>(base);
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(lines.size() + 1);
        lines.subList(at, Math.min(lines.size(), at + random.nextInt(3))).clear();
        for (int added = random.nextInt(3); added > 0; added--) {
          lines.add(at, line.apply(side + " " + edit + "." + added));
        }
      }
      files.put(side, String.join("", lines));
    }
    for (var file : files.entrySet()) {
      Files.writeString(scratch.resolve(file.getKey()), file.getValue());
    }
    Trial trial =
        new Trial(
            merge(files.get("base"), files.get("ours"), files.get("theirs")),
            Command.of(Needs.program("git", "git"), "merge-file", "-p", "ours", "base", "theirs")
                .in(scratch)
                .run());
    for (String side : List.of("ours", "theirs")) {
      List<String> added =
          diff(side).hunks(0).stream()
              .flatMap(hunk -> hunk.lines().stream())
              .filter(bytes -> bytes[0] == '+')
              .map(bytes -> new String(bytes, 1, bytes.length - 2, UTF_8))
              .toList();
      Iterator<String> merged = trial.merged().lines().iterator();
      assertThat(added)
          .as("seed %d: the lines that %s added, in order", seed, side)
          .allMatch(
              wanted -> {
                while (merged.hasNext()) {
                  if (merged.next().equals(wanted)) {
                    return true;
                  }
                }
                return false;
              });
    }
    return trial;
  }

  private boolean sameDiffAsGit(String side) throws IOException {
    ByteArrayOutputStream ours = new ByteArrayOutputStream();
    diff(side).writeUnified(0, ours);
    String gits =
        Command.of("git", "diff", "--no-index", "--no-indent-heuristic", "-U0", "base", side)
            .in(scratch)
            .run()
            .out();
    return ranges(ours.toString(UTF_8)).equals(ranges(gits));
  }

  private static List<String> ranges(String diff) {
    return Pattern.compile("(?m)^@@ .*? @@")
        .matcher(diff)
        .results()
        .map(MatchResult::group)
        .toList();
  }

  private TextDiff diff(String side) throws IOException {
    return TextDiff.between(
        text(Files.readString(scratch.resolve("base"))),
        text(Files.readString(scratch.resolve(side))));
  }

  private static TextMerge merge(String base, String ours, String theirs) throws IOException {
    return TextMerge.of(text(base), text(ours), "ours", text(theirs), "theirs");
  }

  private static Text text(String content) {
    return new Text(content.getBytes(UTF_8));
  }

  private static String spelt(String letters) {
    return letters.replaceAll("(.)", "$1\n");
  }
}
