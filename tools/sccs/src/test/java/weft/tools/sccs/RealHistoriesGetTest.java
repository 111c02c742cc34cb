package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.FileNames;
import weft.sccs.SFile;
import weft.testing.Needs;

class RealHistoriesGetTest {
  @TempDir static Path unpacked;

  private Bench bench;
  private final List<String> comparable = new ArrayList<>();
  private final List<String> others = new ArrayList<>();

  @BeforeEach
  void sortFiles() throws IOException {
    Path root = unpacked.resolve("histories");
    bench = new Bench(Files.exists(root) ? root : Needs.histories(unpacked));
    try (Stream<Path> files = Files.walk(bench.directory)) {
      for (Path path : files.filter(Files::isRegularFile).sorted().toList()) {
        String name = bench.directory.relativize(path).toString();
        // CSSC reads no v6, and prints nothing for a body that starts with ^AD.
        boolean readable = !name.startsWith("schily/") && !bench.read(name).contains("\n\1T\n\1D");
        (readable ? comparable : others).add(name);
      }
    }
  }

  @Test
  void keywordsAndMarksAgreeWithCssc(@TempDir Path scratch) throws IOException {
    List<String> all = new ArrayList<>();
    List<String> text = new ArrayList<>();
    for (String name : comparable) {
      // For a module name of over 15 bytes, CSSC prints stray bytes from its memory.
      boolean tooLong = FileNames.baseName(name).length() > 17;
      all.add(
          tooLong
              ? Files.copy(bench.path(name), scratch.resolve("s." + all.size())).toString()
              : name);
      if (!SFile.read(bench.path(name)).isEncoded()) {
        text.add(all.getLast());
      }
    }
    assertThat(text).hasSizeGreaterThan(1300);
    compare(all);
    compare(text, "-m");
    compare(text, "-n");
    compare(text, "-m", "-n", "-k");
  }

  private void compare(List<String> names, String... options) {
    String[] words =
        Stream.of(List.of("get", "-p"), List.of(options), names)
            .flatMap(List::stream)
            .toArray(String[]::new);
    Bench.Result theirs = bench.cssc(words);
    Bench.Result ours = bench.run(words);
    List<String> expected = withoutToday(theirs.out());
    List<String> actual = withoutToday(ours.out());
    for (int at = 0; at < Math.min(expected.size(), actual.size()); at++) {
      if (!actual.get(at).equals(expected.get(at))) {
        assertThat(actual.get(at))
            .as("line %d of get %s", at, List.of(options))
            .isEqualTo(expected.get(at));
      }
    }
    assertThat(actual.size()).isEqualTo(expected.size()).isGreaterThan(100_000);
    assertThat(ours.status()).isEqualTo(theirs.status());
    assertThat(reports(ours)).isEqualTo(reports(theirs));
  }

  private static List<String> reports(Bench.Result result) {
    // CSSC's warnings about BitKeeper's comments have no newline after them.
    return result
        .err()
        .lines()
        .map(line -> line.substring(line.lastIndexOf('\'') + 1))
        .filter(line -> line.matches("[\\d.]+|\\d+ lines"))
        .toList();
  }

  /** The clock moves on between the two runs, so the time of day that %T% gives is hidden. */
  private List<String> withoutToday(String text) {
    String hours =
        LocalDateTime.now(bench.clock).getHour()
            + "|"
            + LocalDateTime.now(bench.clock).minusMinutes(5).getHour();
    return List.of(text.replaceAll("\\b0?(?:" + hours + "):\\d\\d:\\d\\d", "now").split("\n", -1));
  }

  @Test
  void filesThatAreOddOrV6TakeADeltaAndKeepEveryRevision(@TempDir Path scratch) throws IOException {
    Bench work = new Bench(scratch);
    int tried = 0;
    for (String name : Stream.concat(others.stream(), comparable.stream()).toList()) {
      SFile old = SFile.read(bench.path(name));
      if (name.endsWith("README_ORIGIN") || (!others.contains(name) && old.check().isEmpty())) {
        continue;
      }
      work.write("s.f", bench.read(name));
      work.ok("admin", "-di", "-dv", "s.f");
      work.ok("get", "-e", "s.f");
      String text = "first\n" + work.read("f");
      work.write("f", text);
      Bench.Result result = work.run("delta", "-y", "s.f");

      assertThat(result.status()).as("%s: %s", name, result).isZero();
      assertThat(work.ok("get", "-k", "-p", "s.f")).as(name).isEqualTo(text);
      assertThat(SFile.read(work.path("s.f")).fingerprints())
          .as(name)
          .containsAllEntriesOf(old.fingerprints());
      tried++;
    }
    assertThat(tried).isGreaterThan(50);
  }
}
