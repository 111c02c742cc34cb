package weft.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static weft.sccs.Fixtures.TIME;
import static weft.sccs.Fixtures.bytes;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Delta;
import weft.sccs.format.NewDelta;

class StoringTest {
  private static final Sid SECOND = Sid.parse("1.2");

  @TempDir Path directory;

  static Stream<Named<String>> texts() {
    return Stream.of(
        Named.of("no bytes", ""),
        Named.of("blank lines", "\n\n"),
        Named.of("CRLF", "a\r\nb\r\n"),
        Named.of("UTF-8 with a BOM", "\357\273\277caf\303\251\n"),
        Named.of("Latin-1", "caf\351 \377\n"),
        Named.of("^A inside a line", "a^AI 1\n"),
        Named.of("^A at each offset of a long line", "x" + "^A".repeat(200_000) + "\n"),
        Named.of("long lines", "x".repeat(4096) + "\n" + "y".repeat(300_000) + "\nz\n"));
  }

  static Stream<Named<String>> binaries() {
    return Stream.of(
        Named.of("NUL", "a\0b\n"),
        Named.of("no final newline", "a\nb"),
        Named.of("^A first", "^AE 1\n"),
        Named.of("^A starting a later line", "a\n^AE 1\n"),
        Named.of("^A starting a buffer", "x".repeat(Bytes.BUFFER - 1) + "\n^AE 1\n"),
        Named.of("only zeros", "\0".repeat(45 * 256)));
  }

  @ParameterizedTest
  @MethodSource({"texts", "binaries"})
  void anyContentComesBackFromANewFile(String content) throws IOException {
    assertBothRead(Fixtures.create(directory, bytes(content)), Sid.FIRST, bytes(content));
  }

  @ParameterizedTest
  @MethodSource("texts")
  void textComesBackAsALaterRevisionOfText(String content) throws IOException {
    Path first = Fixtures.create(directory, bytes("a\nb\n"));
    assertThat(SFile.read(first).accepts(source(content))).isTrue();
    Path third = Fixtures.add(Fixtures.add(first, bytes(content)), bytes("new\n" + content));
    assertBothRead(third, Sid.FIRST, bytes("a\nb\n"));
    assertBothRead(third, SECOND, bytes(content));
    assertBothRead(third, SECOND.next(), bytes("new\n" + content));
  }

  @ParameterizedTest
  @MethodSource("binaries")
  void aTextFileRefusesBinaryContent(String content) throws IOException {
    Path first = Fixtures.create(directory, bytes("a\n"));
    assertThat(SFile.read(first).accepts(source(content))).isFalse();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Fixtures.add(first, bytes(content)))
        .withMessageContaining("it holds text");
  }

  @ParameterizedTest
  @MethodSource({"texts", "binaries"})
  void anEncodedFileTakesAnyContent(String content) throws IOException {
    Path first = Fixtures.create(directory, bytes("\0"));
    assertThat(SFile.read(first).accepts(source(content))).isTrue();
    Path second = Fixtures.add(first, bytes(content));
    assertBothRead(second, Sid.FIRST, bytes("\0"));
    assertBothRead(second, SECOND, bytes(content));
  }

  @Test
  void encodedBodiesAreThoseThatCsscWrites() throws IOException {
    Random random = new Random(1);
    for (int size : new int[] {1, 2, 3, 44, 45, 46, 45 * 256 + 1}) {
      byte[] content = new byte[size];
      random.nextBytes(content);
      content[0] = 0;
      Path ours = Fixtures.create(directory, content);
      Path theirs = directory.resolve("s.theirs" + size);
      Cssc.command("admin", List.of("-b", "-i" + directory.resolve("content"), theirs)).succeed();
      assertThat(Fixtures.get(theirs, "1.1")).isEqualTo(content);
      assertThat(Cssc.get(ours, Sid.FIRST)).isEqualTo(content);
      assertThat(Cssc.prs(ours, Sid.FIRST, ":Li:")).isEqualTo(Cssc.prs(theirs, Sid.FIRST, ":Li:"));
    }
  }

  @Test
  void aDeltaRecordsOnlyTheLinesThatChanged() throws IOException {
    Path file = Fixtures.add(Fixtures.create(directory, bytes("a\nb\nc\n")), bytes("a\nX\nY\nc\n"));
    assertThat(Cssc.prs(file, SECOND, ":Li:/:Ld:/:Lu: :DS: :DP: :D: :T: :P:"))
        .isEqualTo("00002/00001/00002 2 1 24/03/01 12:00:00 user1\n");
    assertThat(Files.readAllBytes(file))
        .endsWith(bytes("^AT\n^AI 1\na\n^AD 2\nb\n^AE 2\n^AI 2\nX\nY\n^AE 2\nc\n^AE 1\n"));
  }

  @Test
  void statisticsStopAtFiveDigits() throws IOException {
    Path file = Fixtures.create(directory, bytes("\n".repeat(100_001)));
    assertThat(Cssc.prs(file, Sid.FIRST, ":Li:")).isEqualTo("99999\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "a\n\nb\n", "a\r\n\1e\n\1u", " é漢", "K123", "100%s"})
  void aCommentStaysText(String comment) throws IOException {
    Path file = create(new NewDelta(Sid.parse("7.3"), "usér", TIME, comment));
    Delta delta = SFile.read(file).tip().orElseThrow();
    assertThat(delta.comment()).isEqualTo(comment);
    assertThat(delta.user()).isEqualTo("usér");
    assertThat(SFile.read(file).check()).isEmpty();
    assertBothRead(file, Sid.parse("7.3"), bytes("a\n"));
  }

  @Test
  void yearsPast2068HaveFourDigits() throws IOException {
    for (String year : List.of("1969 69", "2000 00", "2068 68", "2069 2069")) {
      LocalDateTime time = TIME.withYear(Integer.parseInt(year.substring(0, 4)));
      Path file = create(new NewDelta(Sid.FIRST, "user1", time, ""));
      assertThat(Files.readString(file, ISO_8859_1)).contains(year.substring(4) + "/03/01 ");
      assertThat(SFile.read(file).tip().orElseThrow().instant(ZoneOffset.UTC))
          .isEqualTo(time.toInstant(ZoneOffset.UTC));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a b", "a\tb", "a\n\1e", "a\0"})
  void aUserThatWouldBreakTheEntryIsRefused(String user) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new NewDelta(Sid.FIRST, user, TIME, ""))
        .withMessageContaining("white space");
  }

  @Test
  void whatClassicToolsCouldNotReadBackIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> Fixtures.newDelta(Sid.parse("1.0")));
    assertThatIllegalArgumentException().isThrownBy(() -> Fixtures.newDelta(Sid.parse("1.32768")));
    assertThatIllegalArgumentException().isThrownBy(() -> new NewDelta(Sid.FIRST, "u", TIME, "\0"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new NewDelta(Sid.FIRST, "u", TIME.withYear(1968), ""));
  }

  @Test
  void aTakenSidAForeignBaseAndWritingInPlaceAreRefused() throws IOException {
    Path path = Fixtures.create(directory, bytes("a\n"));
    byte[] before = Files.readAllBytes(path);
    SFile file = SFile.read(path);
    Delta tip = file.tip().orElseThrow();
    Delta foreign = SFile.read(create(Fixtures.newDelta(Sid.parse("5.1")))).tip().orElseThrow();
    Path content = source("b\n");
    Path out = directory.resolve("s.refused");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> file.addDelta(tip, Fixtures.newDelta(Sid.FIRST), content, out))
        .withMessageContaining("already has a delta 1.1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> file.addDelta(foreign, Fixtures.newDelta(SECOND), content, out))
        .withMessageContaining("not a live delta of this s-file");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> file.addDelta(tip, Fixtures.newDelta(SECOND), content, path))
        .withMessageContaining("cannot write over");
    assertThat(path).hasBinaryContent(before);
    assertThat(out).doesNotExist();
  }

  @Test
  void contentPastTheLimitIsNotAccepted() throws IOException {
    SFile encoded = SFile.read(Fixtures.create(directory, bytes("\0")));
    Path large = directory.resolve("large");
    try (RandomAccessFile sparse = new RandomAccessFile(large.toFile(), "rw")) {
      sparse.setLength(256 << 20);
      assertThat(encoded.accepts(large)).isTrue();
      sparse.setLength((256 << 20) + 1);
      assertThat(encoded.accepts(large)).isFalse();
    }
    SFile text = SFile.read(Fixtures.create(directory, bytes("a\n")));
    assertThat(text.accepts(source("\n".repeat(16_000_000)))).isTrue();
    assertThat(text.accepts(source("\n".repeat(16_000_001)))).isFalse();
  }

  private Path source(String content) throws IOException {
    return Files.write(directory.resolve("source"), bytes(content));
  }

  private Path create(NewDelta delta) throws IOException {
    Path out = directory.resolve("s.out");
    SFile.create(delta, source("a\n"), out);
    return out;
  }

  private static void assertBothRead(Path file, Sid sid, byte[] content) throws IOException {
    assertThat(Fixtures.get(file, sid.toString())).isEqualTo(content);
    assertThat(SFile.read(file).fingerprints()).containsEntry(sid, Fixtures.fingerprint(content));
    assertThat(Cssc.get(file, sid)).isEqualTo(content);
    assertThat(Cssc.validates(file)).isTrue();
  }
}
