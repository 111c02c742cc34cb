package weft.sccs;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.sccs.Fixtures.NO_FLAGS;
import static weft.sccs.Fixtures.bytes;
import static weft.sccs.Fixtures.entry;
import static weft.sccs.Fixtures.lines;
import static weft.sccs.Fixtures.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.Sid;

class ListsTest {
  private static final String BODY =
      NO_FLAGS + lines("^AI 1", "a", "^AD 2", "b", "^AE 2", "^AI 2", "B", "^AE 2", "^AE 1");

  @TempDir Path directory;

  @Test
  void onlyAnAppliedDeltasListsCount() throws IOException {
    Path file =
        Fixtures.sFile(
            directory,
            entry("1.4", 4, 3, "^Ax 3")
                + entry("1.3", 3, 2, "^Ax 2")
                + entry("1.2", 2, 1)
                + entry("1.1", 1, 0)
                + BODY);
    // CSSC gets 1.4 wrong, and so would get a delta made from it wrong too.
    assertThat(SFile.read(file).accepts(Files.writeString(directory.resolve("x"), ""))).isFalse();
    Path extended = Fixtures.add(file, bytes("B\nc\n"));
    assertThat(text(extended, "1.3")).isEqualTo("a\nb\n");
    assertThat(text(extended, "1.4")).isEqualTo("a\nB\n");
    assertThat(text(extended, "1.5")).isEqualTo("B\nc\n");
  }

  @Test
  void includeIgnoreAndBothAtOnceAgreeWithCssc() throws IOException {
    Path file =
        Fixtures.sFile(
            directory,
            entry("1.4", 5, 4, "^Ai 2", "^Ag 2")
                + entry("1.3", 4, 3, "^Ag 2")
                + entry("1.2", 3, 1, "^Ai 2")
                + entry("1.1.1.1", 2, 1)
                + entry("1.1", 1, 0)
                + BODY);
    for (var expected : Map.of("1.2", "a\nB\n", "1.3", "a\nb\n", "1.4", "a\nb\n").entrySet()) {
      assertThat(Fixtures.get(file, expected.getKey()))
          .isEqualTo(bytes(expected.getValue()))
          .isEqualTo(Cssc.get(file, Sid.parse(expected.getKey())));
    }
  }

  @Test
  void aHistoryTooLongForOnePassHasEveryFingerprint() throws IOException {
    int count = 17_000;
    StringBuilder table = new StringBuilder();
    StringBuilder body = new StringBuilder();
    for (int serial = count; serial > 0; serial--) {
      table.append(entry("1." + serial, serial, serial - 1));
      String line = serial + "\n";
      String deleted = "^AD %d\n%s^AE %1$d\n".formatted(serial + 1, line);
      body.append("^AI %d\n%s^AE %1$d\n".formatted(serial, serial < count ? deleted : line));
    }
    Map<Sid, Fingerprint> fingerprints =
        SFile.read(Fixtures.sFile(directory, table + NO_FLAGS + body)).fingerprints();
    assertThat(fingerprints).hasSize(count);
    fingerprints.forEach(
        (sid, found) ->
            assertThat(found).isEqualTo(Fixtures.fingerprint(bytes(sid.level() + "\n"))));
  }
}
