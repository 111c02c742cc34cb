package weft.sccs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Sha256;
import weft.model.Sid;
import weft.sccs.edit.Reweaving;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.format.NewDelta;
import weft.sccs.tree.Purged;
import weft.testing.Needs;

/** Purges random revisions of the real histories, and of random ones. */
class ReweavingTest {
  private static final byte[] NOTICE = Purged.TEXT.getBytes(UTF_8);

  @TempDir Path scratch;

  @Test
  void everyOtherRevisionOfTheRealHistoriesStaysAlsoForCssc() throws IOException {
    List<Path> all;
    try (Stream<Path> files = Files.walk(Needs.histories(scratch))) {
      all =
          files
              .filter(
                  file ->
                      file.getFileName().toString().startsWith("s.") && Files.isRegularFile(file))
              .sorted()
              .collect(Collectors.toList());
    }
    Random random = new Random(19);
    Collections.shuffle(all, random);
    int purged = 0;
    int withLists = 0;
    for (Path path : all) {
      SFile file;
      Map<Sid, Fingerprint> expected;
      try {
        file = SFile.read(path);
        boolean hasLists = file.liveDeltas().stream().anyMatch(delta -> !delta.listed().isEmpty());
        if (file.revisions().size() < 3
            || (hasLists ? withLists >= 40 : purged - withLists >= 80)) {
          continue;
        }
        expected = new HashMap<>(file.fingerprints());
        withLists += hasLists ? 1 : 0;
      } catch (DamagedSFileException _) {
        continue;
      }
      purged++;
      List<Sid> sids = file.revisions().stream().map(Delta::sid).toList();
      Set<Sid> doomed =
          random
              .ints(1 + random.nextInt(3), 0, sids.size())
              .mapToObj(sids::get)
              .collect(Collectors.toSet());
      doomed.forEach(sid -> expected.put(sid, Purged.CONTENT));
      Path out = scratch.resolve("s.purged" + purged);

      Reweaving.purge(file, doomed, NOTICE, out);

      assertThat(SFile.read(out).fingerprints())
          .as("%s without %s", path, doomed)
          .isEqualTo(expected);
      if (file.check().isEmpty()) {
        for (Sid sid :
            Stream.concat(doomed.stream(), random.ints(8, 0, sids.size()).mapToObj(sids::get))
                .toList()) {
          assertThat(Sha256.of(Cssc.get(out, sid)))
              .as("%s %s", path, sid)
              .isEqualTo(expected.get(sid).sha256());
        }
      }
    }
    assertThat(purged).isGreaterThan(80);
    assertThat(withLists).isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void noLineStaysThatOnlyPurgedRevisionsHad(int seed) throws IOException {
    Random random = new Random(seed);
    Map<Sid, List<String>> texts = new LinkedHashMap<>();
    Path file = scratch.resolve("s.0");
    for (int n = 0; n < 25; n++) {
      Sid base =
          n == 0
              ? null
              : List.copyOf(texts.keySet()).get(random.nextInt(3) > 0 ? n - 1 : random.nextInt(n));
      List<String> lines = new ArrayList<>(texts.getOrDefault(base, List.of()));
      lines.removeIf(_ -> random.nextInt(4) == 0);
      for (int added = 0; added < 3; added++) {
        lines.add(random.nextInt(lines.size() + 1), "<line " + added + " of " + n + ">");
      }
      Sid sid = n == 0 ? Sid.FIRST : new Sid(1, 1, n, 1);
      texts.put(sid, lines);
      Path content = Files.write(scratch.resolve("content"), lines);
      NewDelta delta =
          new NewDelta(sid, "user1", LocalDateTime.of(2026, 1, 1, 0, n), "Change", List.of());
      Path next = scratch.resolve("s." + (n + 1));
      if (base == null) {
        SFile.create(delta, content, next);
      } else {
        SFile.read(file)
            .addDelta(SFile.read(file).revision(base).orElseThrow(), delta, content, next);
      }
      file = next;
    }
    Set<Sid> doomed =
        texts.keySet().stream().filter(_ -> random.nextInt(3) == 0).collect(Collectors.toSet());
    Path out = scratch.resolve("s.out");

    Reweaving.purge(SFile.read(file), doomed, NOTICE, out);

    assertThat(
            Files.readAllLines(out).stream()
                .filter(line -> line.startsWith("<"))
                .collect(Collectors.toSet()))
        .isEqualTo(
            texts.keySet().stream()
                .filter(sid -> !doomed.contains(sid))
                .flatMap(sid -> texts.get(sid).stream())
                .collect(Collectors.toSet()));
    texts.forEach(
        (sid, lines) ->
            assertThat(new String(Cssc.get(out, sid), UTF_8))
                .isEqualTo(doomed.contains(sid) ? Purged.TEXT : String.join("\n", lines) + "\n"));
    assertThat(Cssc.validates(out)).isTrue();
  }
}
