package weft.sccs;

import static java.time.ZoneOffset.UTC;
import static org.assertj.core.api.Assertions.assertThat;
import static weft.sccs.Fixtures.NO_FLAGS;
import static weft.sccs.Fixtures.bytes;
import static weft.sccs.Fixtures.entry;
import static weft.sccs.Fixtures.lines;
import static weft.sccs.Fixtures.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Delta;
import weft.sccs.format.Oddity;

class DialectsTest {
  private static final String PLAIN =
      entry("1.2", 2, 1, "^Ac second")
          + entry("1.1", 1, 0).replace("95/", "94/")
          + NO_FLAGS
          + lines("^AI 1", "a", "^AI 2", "b", "^AE 2", "^AE 1");

  @TempDir Path directory;

  /** In a row, "|" is a newline. */
  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          95/01/01     ~ :0/01/01           ~ read as 2000-01-01           ~ false
          95/01/01     ~ 100/01/01          ~ read as 2000-01-01           ~ false
          95/01/01     ~ 95/02/30           ~ read as 1995-03-02           ~ false
          second|      ~ second|^Am 17|     ~ ^Am line after its comment   ~ false
          ^AU          ~ ^AU 0              ~ stray "^AU 0"                ~ false
          ^At          ~ ^AX later|^At      ~ stray "^AX later"            ~ false
          user1 2 1    ~ ' 2 1'             ~ 1.2 has no user              ~ false
          user1 2 1    ~ 2 1                ~ 1.2 has no user              ~ false
          00000/00000/ ~ 0000?/-1/          ~ has the line statistics      ~ false
          ^Ac          ~ ^Ai|^Ac            ~ ^Ai line with no list        ~ true
          ^Ac          ~ ^Ax 9|^Ac          ~ lists serial 9               ~ false
          95/01/01     ~ 93/01/01           ~ dated before its parent 1.1  ~ true
          D 1.1        ~ D 1.2              ~ hidden by a later one        ~ true
          ^Ac second   ~ ^AcK123            ~ BitKeeper                    ~ false
          ^AT|         ~ ^AT|^AD 2|^AE 2|   ~ does not start with ^AI      ~ false
          """)
  void anOddFileIsReadKeptAndReported(String usual, String odd, String report, boolean extensible)
      throws IOException {
    Path file = sFile(PLAIN.replace(usual.replace('|', '\n'), odd.replace('|', '\n')));
    assertThat(text(file, "1.2")).isEqualTo("a\nb\n");
    assertThat(SFile.read(file).check()).singleElement().asString().contains(report);
    assertKept(file);
    assertThat(accepts(file)).isEqualTo(extensible);
    if (extensible) {
      assertThat(Cssc.get(file, Sid.parse("1.2"))).isEqualTo(bytes("a\nb\n"));
      assertThat(Cssc.get(Fixtures.add(file, bytes("b\n")), Sid.parse("1.3")))
          .isEqualTo(bytes("b\n"));
    }
  }

  @ParameterizedTest(name = "{1}")
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          ^At       ~ ^Af s 20|^At
          ^At       ~ ^Af e|^At
          ^At       ~ ^AG r 0e46e8b5fe9fa|^At
          user1 2 1 ~ user one 2 1
          ^Ac       ~ ^AS s 1|^Ac
          D 1.1     ~ U 1.0
          D 1.1     ~ D 0.1
          00 user1  ~ 00+0100 user1
          """)
  void aFileThatCsscRejectsIsReadButNotExtended(String usual, String odd) throws IOException {
    Path file = sFile(PLAIN.replace(usual, odd.replace('|', '\n')));
    assertThat(text(file, "1.2")).isEqualTo("a\nb\n");
    assertKept(file);
    assertThat(accepts(file)).isFalse();
    assertThat(Cssc.validates(file)).isFalse();
  }

  @Test
  void aPlainFileHasNothingToReport() throws IOException {
    assertThat(SFile.read(sFile(PLAIN)).oddities()).isEmpty();
    assertThat(accepts(sFile(PLAIN))).isTrue();
  }

  @Test
  void commonOdditiesAreLeftOutOfTheCheck() throws IOException {
    Path file =
        sFile(
            entry("5.2", 3, 1)
                + entry("5.2", 2, 1).replace("^Ad D", "^Ad R")
                + entry("5.1", 1, 0)
                + NO_FLAGS
                + lines("^AI 1", "a", "^AD 3", "b", "^AE 1", "^AE 3"));
    SFile read = SFile.read(file);
    assertThat(text(file, "5.1")).isEqualTo("a\nb\n");
    assertThat(text(file, "5.2")).isEqualTo("a\n");
    assertThat(read.deltas()).map(Delta::removed).containsExactly(false, true, false);
    assertThat(read.revisions()).map(Delta::serial).containsExactly(1, 3);
    assertThat(read.check()).isEmpty();
    assertThat(read.oddities())
        .map(Oddity::kind)
        .containsExactly(
            Oddity.Kind.OVERLAPPING_BLOCKS, Oddity.Kind.FIRST_SID, Oddity.Kind.REUSED_SID);
  }

  @Test
  void theUnsignedChecksumIsReadAndANewDeltaSignsIt() throws IOException {
    String rest = PLAIN.replace("\nb\n", "\n\351\n").replace("^A", "\1");
    String first = "^Ah%05d\n".formatted(rest.chars().sum() & 0xFFFF);
    Path file = Files.write(directory.resolve("s.unsigned"), bytes(first + rest));
    assertThat(text(file, "1.2")).isEqualTo("a\n\351\n");
    assertThat(SFile.read(file).check()).singleElement().asString().contains("unsigned");
    assertThat(Cssc.validates(Fixtures.add(file, bytes("c\n")))).isTrue();
  }

  @Test
  void aNewDeltaKeepsTheOldHeadersBytes() throws IOException {
    String odd =
        PLAIN
            .replace("^Au\n^AU", "^Au\nuser1\n!42\n^AU 0\n^Af q caf\351 ")
            .replace("^At\n", "^At\n\nSome text\r\n")
            .replace("second\n", "second\n^Am 17\n");
    assertThat(Files.readAllBytes(Fixtures.add(sFile(odd), bytes("c\n"))))
        .containsSequence(bytes(odd.substring(0, odd.indexOf("^AI 1"))));
  }

  @Test
  void bitKeepersMarkDropsOnlyTheFinalNewlineOfItsOwnLastLine() throws IOException {
    String rest =
        entry("1.4", 4, 3)
            + entry("1.3", 3, 2)
            + entry("1.2", 2, 1, "^Ac text", "^AcK123")
            + entry("1.1", 1, 0)
            + NO_FLAGS
            + lines("^AI 2", "a", "^AD 3", "b", "^AE 3", "^AE 2N")
            + lines("^AI 4", "c", "^AE 4", "^AI 1", "^AE 1");
    Path file = Fixtures.sFile(directory, "^AH", rest);
    assertThat(text(file, "1.2")).isEqualTo("a\nb");
    assertThat(text(file, "1.3")).isEqualTo("a\n");
    assertThat(text(file, "1.4")).isEqualTo("a\nc\n");
    SFile read = SFile.read(file);
    assertThat(read.fingerprints())
        .containsEntry(Sid.parse("1.2"), Fixtures.fingerprint(bytes("a\nb")));
    assertThat(read.revision(Sid.parse("1.2")).orElseThrow().comment()).isEqualTo("text");
    assertThat(accepts(file)).isFalse();
    assertKept(file);
  }

  @Test
  void v6EscapesAreUndoneWhereverTheBufferEnds() throws IOException {
    for (int shift = 0; shift < 40; shift++) {
      String filler = "x".repeat(Bytes.BUFFER - shift);
      String body = lines("^AI 1", filler, "^A^AI 2", "\0", "^AN^A" + filler, "^AE 1");
      Path file = Fixtures.sFile(directory, "^AhV6,sum=", entry("1.1", 1, 0) + NO_FLAGS + body);
      assertThat(Fixtures.get(file, "1.1")).isEqualTo(bytes(filler + "\n^AI 2\n\0\n^A" + filler));
      assertThat(accepts(file)).isFalse();
      assertKept(file);
    }
  }

  @Test
  void aV6OffsetWinsOverTheCallersZone() throws IOException {
    String rest = PLAIN.replace("95/01/01 00:00:00", "2012/02/01 13:00:00.25-0130");
    SFile file = SFile.read(Fixtures.sFile(directory, "^AhV6,sum=", rest));
    assertThat(file.deltas())
        .map(delta -> delta.instant(ZoneId.of("Asia/Tokyo")))
        .containsExactly(
            Instant.parse("2012-02-01T14:30:00.25Z"), Instant.parse("1993-12-31T15:00:00Z"));
  }

  @Test
  void textThatIsNotUtf8IsShownAsLatin1() throws IOException {
    String rest =
        PLAIN.replace("^Ac second", "^Ac_S s 1\n^Ac caf\351\n^Ac").replace("user1", "\303\251");
    Delta tip = SFile.read(sFile(rest)).tip().orElseThrow();
    assertThat(tip.comment()).isEqualTo("café\n");
    assertThat(tip.user()).isEqualTo("é");
    assertThat(tip.instant(UTC)).isEqualTo("1995-01-01T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({"x,true", "'x ',true", "x SCHILY,false", "x 34,false", "b,false"})
  void onlyTheValuelessXFlagMeansExecutable(String flag, boolean executable) throws IOException {
    Path file = sFile(PLAIN.replace("^At", "^Af " + flag + "\n^At"));
    assertThat(SFile.read(file).isExecutable()).isEqualTo(executable);
  }

  @Test
  void hugeSerialsCostNoMemoryAndTakeNoNewDelta() throws IOException {
    Path file = sFile(PLAIN.replace(" 2 1", " 2147483647 1").replace(" 2\n", " 2147483647\n"));
    assertThat(text(file, "1.2")).isEqualTo("a\nb\n");
    assertThat(accepts(file)).isFalse();
  }

  @Test
  void aFileWhoseDeltasWereAllRemovedHasNoTip() throws IOException {
    SFile file = SFile.read(sFile(entry("1.1", 1, 0).replace("^Ad D", "^Ad R") + NO_FLAGS));
    assertThat(file.tip()).isEmpty();
    assertThat(file.fingerprints()).isEmpty();
  }

  private Path sFile(String rest) throws IOException {
    return Fixtures.sFile(directory, rest);
  }

  private boolean accepts(Path file) throws IOException {
    return SFile.read(file).accepts(Files.write(directory.resolve("source"), bytes("b\n")));
  }

  private void assertKept(Path file) throws IOException {
    assertThat(file).hasBinaryContent(Fixtures.rewritten(file, directory.resolve("s.copy")));
  }
}
