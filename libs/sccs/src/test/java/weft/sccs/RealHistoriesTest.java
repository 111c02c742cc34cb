package weft.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.Sid;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.format.Oddity.Kind;
import weft.testing.Needs;

class RealHistoriesTest {
  @TempDir static Path unpacked;
  @TempDir Path scratch;

  private Path root;
  private Path damaged;
  private List<Path> sound;

  @BeforeEach
  void unpackOnce() throws IOException {
    root = unpacked.resolve("histories");
    if (!Files.exists(root)) {
      Needs.histories(unpacked);
    }
    damaged = root.resolve("schily/sccs/tests/cssctests/SCCS/s.README_ORIGIN");
    try (Stream<Path> files = Files.walk(root)) {
      sound = files.filter(file -> Files.isRegularFile(file) && !file.equals(damaged)).toList();
    }
    assertThat(sound).hasSize(1364);
  }

  private List<Path> v6(boolean wanted) {
    return sound.stream()
        .filter(file -> file.startsWith(root.resolve("schily")) == wanted)
        .toList();
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Revision(Path forCssc, byte[] content) {}

  @Test
  void everyRevisionThatCsscReadsHasTheSameBytes() throws IOException {
    // One run of get serves all the files that have a SID, which saves thousands of processes.
    Map<String, List<Revision>> byOption = new TreeMap<>();
    int throughCopies = 0;
    for (Path path : v6(false)) {
      SFile file = SFile.read(path);
      Path forCssc = path;
      if (file.oddities().stream().anyMatch(odd -> odd.kind() == Kind.BODY_START)) {
        forCssc = withEmptyFirstBlock(path);
        throughCopies += file.revisions().size();
      }
      Map<Sid, Fingerprint> fingerprints = file.fingerprints();
      for (Delta delta : file.revisions()) {
        byte[] content = Fixtures.get(file, delta);
        assertThat(fingerprints).containsEntry(delta.sid(), Fixtures.fingerprint(content));
        // CSSC takes -r1.0 to mean the tip of release 1.
        String option = delta.sid().level() == 0 ? "-a" + delta.serial() : "-r" + delta.sid();
        byOption
            .computeIfAbsent(option, _ -> new ArrayList<>())
            .add(new Revision(forCssc, content));
      }
    }
    int compared = 0;
    for (var entry : byOption.entrySet()) {
      compared += compareWithCssc(entry.getKey(), entry.getValue());
    }
    assertThat(compared).isEqualTo(10_022);
    assertThat(throughCopies).isEqualTo(65);
  }

  private static int compareWithCssc(String option, List<Revision> revisions) throws IOException {
    List<Path> files = revisions.stream().map(Revision::forCssc).toList();
    InputStream printed = new ByteArrayInputStream(Cssc.get(option, files));
    for (Revision revision : revisions) {
      assertThat(revision.content)
          .as("get %s %s", option, revision.forCssc)
          .isEqualTo(printed.readNBytes(revision.content.length));
    }
    assertThat(printed).as("the rest of get %s", option).isEmpty();
    return revisions.size();
  }

  /** CSSC prints nothing for a body that starts with ^AD. An empty block first changes no text. */
  private Path withEmptyFirstBlock(Path file) throws IOException {
    String text = Files.readString(file, ISO_8859_1);
    String rest = text.substring(text.indexOf('\n') + 1);
    return Fixtures.sFile(scratch, rest.replace("\n\1T\n", "\n\1T\n\1I 1\n\1E 1\n"));
  }

  @Test
  void parsingAndWritingGivesBackEachSoundFile() throws IOException {
    for (Path file : sound) {
      assertThat(Fixtures.rewritten(file, scratch.resolve("s.copy")))
          .as("%s", file)
          .isEqualTo(Files.readAllBytes(file));
    }
  }

  @Test
  void v6RevisionsMatchTheSumsThatTheirFilesRecord() throws IOException {
    assertThat(v6(true)).hasSize(12);
    for (Path path : v6(true)) {
      SFile file = SFile.read(path);
      assertThat(file.check()).isEmpty();
      assertThat(file.revisions()).isNotEmpty();
      for (Delta delta : file.revisions()) {
        int sum = 0;
        for (byte b : Fixtures.get(file, delta)) {
          sum += b & 0xFF;
        }
        assertThat(delta.entry())
            .as("%s", path)
            .containsPattern(Pattern.compile("\1S s 0*" + (sum & 0xFFFF) + "\n"));
      }
    }
  }

  @Test
  void theDamagedFileIsRefused() {
    assertThatThrownBy(() -> SFile.read(damaged).check())
        .isInstanceOf(DamagedSFileException.class)
        .hasMessage("line 1: the checksum says 46676, but the bytes sum to 47030");
  }

  @Test
  void anExcludedDeltasOwnListDoesNotCountInSchilysExample() throws IOException {
    Path outer = root.resolve("schily/sccs/tests/sccstests/get/SCCS/s.s.exclude");
    Path inner = Files.write(scratch.resolve("s.exclude"), Fixtures.get(outer, "1.1"));
    assertThat(Fixtures.text(inner, "1.4").lines()).hasSize(4);
    assertThat(SFile.read(outer).tip().orElseThrow().instant(ZoneId.of("Asia/Tokyo")))
        .isEqualTo(Instant.parse("2020-04-15T22:22:13Z"));
  }

  @Test
  void odditiesAreThoseThatTheHistoriesAreKnownToHave() throws IOException {
    Map<Kind, Integer> files = new EnumMap<>(Kind.class);
    for (Path file : sound) {
      SFile.read(file).oddities().forEach(odd -> files.merge(odd.kind(), 1, Integer::sum));
    }
    assertThat(files)
        .isEqualTo(
            Map.of(
                Kind.OVERLAPPING_BLOCKS,
                798,
                Kind.FIRST_SID,
                1194,
                Kind.REUSED_SID,
                307,
                Kind.EMPTY_LIST,
                1,
                Kind.DATED_BEFORE_PARENT,
                1,
                Kind.BODY_START,
                3,
                Kind.BITKEEPER,
                38));
  }

  @Test
  void aNewDeltaLeavesEveryOldRevisionAloneAndCsscReadsIt() throws IOException {
    int extended = 0;
    for (Path path : sound) {
      SFile file = SFile.read(path);
      Delta tip = file.tip().orElseThrow();
      // The oldest revision again: a real edit, which touches much of the weave.
      byte[] content = Fixtures.get(file, file.revisions().getFirst());
      Path source = Files.write(scratch.resolve("content"), content);
      if (file.accepts(source)) {
        Path out = scratch.resolve("s.new");
        file.addDelta(tip, Fixtures.newDelta(tip.sid().next()), source, out);
        List<Fingerprint> expected = new ArrayList<>(file.fingerprints().values());
        expected.add(Fixtures.fingerprint(content));
        assertThat(SFile.read(out).fingerprints().values()).containsExactlyElementsOf(expected);
        assertThat(Cssc.get(out, tip.sid().next())).as("%s", path).isEqualTo(content);
        extended++;
      }
    }
    assertThat(extended).as("all but the v6 and BitKeeper files").isEqualTo(1364 - 12 - 38);
  }
}
