package weft.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.sccs.Fixtures.bytes;
import static weft.sccs.Fixtures.entry;
import static weft.sccs.Fixtures.lines;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.model.Sid;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;

class DamageTest {
  private static final String SOUND =
      entry("1.2", 2, 1, "^Ac second")
          + entry("1.1", 1, 0)
          + lines("^Au", "^AU", "^Af e 0", "^At", "^AT")
          + lines("^AI 1", "one", "^AI 2", "two", "^AE 2", "^AE 1");

  @TempDir Path directory;

  /** In a row, "|" is a newline. The checksum is right, so only the structure can tell. */
  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          ^AE 1|    ~ ''          ~ line 19: the file ends inside a block of serial 1
          ^AE 1|    ~ ^AE 1       ~ line 19: the file ends inside a control line
          ^AE 1|    ~ ^AE 1|x|    ~ line 20: there is text outside every insert block
          ^AI 2|    ~ ''          ~ line 17: "^AE 2" ends a block that is not open
          ^AI 2     ~ ^AD 1       ~ line 16: "^AD 1" starts a block inside its own
          ^AI 2     ~ ^AI 3       ~ line 16: "^AI 3" names a serial that no delta has
          ^AI 2     ~ ^AI 2x      ~ line 16: "^AI 2x" is not a control line
          two       ~ ^A^Atwo     ~ line 17: "^A^Atwo" is not a control line
          user1 2 1 ~ user1 2 7   ~ line 3: the predecessor of delta 1.2, serial 7, is not
          user1 1 0 ~ user1 1 2   ~ line 7: the predecessor of delta 1.1, serial 2, is not
          user1 2 1 ~ user1 1 0   ~ line 7: two live deltas have the serial 1
          D 1.2     ~ D 1.x       ~ line 3: "1.x" is not a SID
          95/01/01  ~ yesterday   ~ line 3: "yesterday 00:00:00" is not a date
          ^Ac       ~ ^Ax two|^Ac ~ line 4: expected a list of serials
          ^AT|      ~ ''          ~ line 13: expected descriptive text or ^AT
          e 0       ~ e 4         ~ line 11: the body has encoding "4"
          """)
  void aBrokenStructureIsNamedWithItsLine(String sound, String broken, String message)
      throws IOException {
    String rest = SOUND.replace(sound.replace('|', '\n'), broken.replace('|', '\n'));
    assertRefused(Fixtures.sealed("^Ah", bytes(rest)), message);
  }

  @Test
  void zeroedBytesAreDamageWhetherOrNotTheChecksumNotices() throws IOException {
    String file = sealed(SOUND.replace("two", "x".repeat(2048)));
    String zeros = "\0".repeat(2048);
    String cause = "the body has a run of zero bytes";
    assertRefused(bytes(file.replace("x".repeat(2048), zeros)), "line 17: " + cause);
    assertRefused(bytes(file.replace("one", "one" + zeros)), "line 15: " + cause);
  }

  @Test
  void aChangedByteFailsTheChecksumEvenInAnotherRevision() throws IOException {
    assertRefused(bytes(sealed(SOUND).replace("two", "twp")), "line 1: the checksum says");
    assertRefused(bytes(sealed(SOUND).replace("second", "secund")), "line 1: the checksum says");
  }

  @Test
  void aFileCutAtAnyByteIsRefused() throws IOException {
    byte[] whole = bytes(sealed(SOUND));
    for (int length = 0; length < whole.length; length++) {
      assertRefused(Arrays.copyOf(whole, length), "line ");
    }
  }

  @Test
  void otherFilesAreNamedForWhatTheyAre() throws IOException {
    assertRefused(bytes("int main;\n"), "line 1: not an s-file");
    assertRefused(bytes(sealed(SOUND).replace("\n", "\r\n")), "line 1: its line ends were changed");
    assertRefused(bytes("^AhV7,sum=00000\n" + SOUND), "line 1: only SCCS v4 and v6 can be read");
    Path endless = Files.write(directory.resolve("s.big"), bytes("^Ah" + "0".repeat(33 << 20)));
    assertThatThrownBy(() -> SFile.read(endless)).hasMessageContaining("larger than 32 MiB");
  }

  @Test
  void anEncodedBodyThatIsNotEncodedIsRefused() throws IOException {
    assertRefused(bytes(sealed(SOUND.replace("e 0", "e 1"))), "line 15: the e flag says");
  }

  @Test
  void aMutatedFileIsReadOrRefusedButNeverCrashes() throws IOException {
    String rich =
        entry("1.3", 4, 2, "^Ai 3", "^Ax 1", "^Ag 2", "^Am 7", "^AS s 1")
                .replace("95/01/01 00:00:00", "2012/02/01 13:00:00.5+0100")
            + entry("1.1.1.1", 3, 1)
            + SOUND.replace("^AI 2\n", "^AD 4\n^AI 2\n^AI 3\nthree\n^AE 4\n^AE 3N\n");
    List<String> seeds =
        List.of(
            SOUND,
            rich,
            rich.replace("three", "^A^Aa\n^ANb"),
            SOUND.replace("e 0", "e 1").replace("one", "#80!B").replace("two", " "));
    Path file = directory.resolve("s.mutant");
    int read = 0;
    int runs = 6000;
    for (int seed = 0; seed < runs; seed++) {
      Random random = new Random(seed);
      byte[] rest = mutate(seeds.get(random.nextInt(seeds.size())), random);
      Files.write(file, Fixtures.sealed(List.of("^Ah", "^AH", "^AhV6,sum=").get(seed % 3), rest));
      try {
        exercise(file);
        read++;
      } catch (DamagedSFileException e) {
        assertThat(e.getMessage()).as("seed %d", seed).matches("line \\d+: \\P{Cntrl}+");
      } catch (IOException | RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
    assertThat(read).as("mutants that were read").isBetween(runs / 20, runs / 2);
  }

  private static byte[] mutate(String original, Random random) {
    StringBuilder text = new StringBuilder(original.replace("^A", "\1"));
    String alphabet = "\1\1\n\n  0123499-+./:IDENdeixg\0\r\377";
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      int lineStart = text.lastIndexOf("\n", at - 1) + 1;
      int lineEnd = Math.max(at, text.indexOf("\n", at)) + 1;
      char c = alphabet.charAt(random.nextInt(alphabet.length()));
      switch (random.nextInt(6)) {
        case 0 -> text.setCharAt(at, c);
        case 1 -> text.insert(at, String.valueOf(c).repeat(1 + random.nextInt(2) * 40));
        case 2 -> text.deleteCharAt(at);
        case 3 -> text.delete(lineStart, lineEnd);
        case 4 -> text.delete(at, lineEnd - 1);
        default ->
            text.insert(
                text.indexOf("\n", random.nextInt(text.length())) + 1,
                text.substring(lineStart, lineEnd));
      }
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  private void exercise(Path path) throws IOException {
    SFile file = SFile.read(path);
    file.check();
    assertThat(Fixtures.rewritten(path, directory.resolve("s.copy")))
        .isEqualTo(Files.readAllBytes(path));
    Map<Sid, Fingerprint> fingerprints = file.fingerprints();
    for (Delta delta : file.revisions()) {
      assertThat(delta.comment() + delta.user() + delta.instant(ZoneOffset.UTC)).isNotEmpty();
      assertThat(Fixtures.fingerprint(Fixtures.get(file, delta)))
          .isEqualTo(fingerprints.get(delta.sid()));
    }
    Path content = Files.writeString(directory.resolve("content"), "two\nnew\n");
    if (file.accepts(content) && file.tip().isPresent()) {
      Path out = directory.resolve("s.out");
      file.addDelta(file.tip().get(), Fixtures.newDelta(Sid.parse("777.1")), content, out);
      assertThat(SFile.read(out).fingerprints()).containsAllEntriesOf(fingerprints);
      assertThat(Fixtures.text(out, "777.1")).isEqualTo("two\nnew\n");
    }
  }

  private static String sealed(String rest) {
    return new String(Fixtures.sealed("^Ah", bytes(rest)), ISO_8859_1);
  }

  private void assertRefused(byte[] damaged, String message) throws IOException {
    Path file = Files.write(directory.resolve("s.damaged"), damaged);
    Path content = Files.writeString(directory.resolve("content"), "new\n");
    Path out = directory.resolve("s.out");
    ThrowingCallable addDelta =
        () -> {
          SFile read = SFile.read(file);
          read.addDelta(
              read.tip().orElseThrow(), Fixtures.newDelta(new Sid(9, 1, 0, 0)), content, out);
        };
    for (ThrowingCallable use :
        List.<ThrowingCallable>of(
            () -> Fixtures.get(file, "1.1"),
            () -> SFile.read(file).check(),
            () -> SFile.read(file).fingerprints(),
            () -> SFile.read(file).accepts(content),
            addDelta)) {
      assertThatThrownBy(use)
          .isInstanceOf(DamagedSFileException.class)
          .hasMessageStartingWith(message);
    }
    assertThat(out).doesNotExist();
  }
}
