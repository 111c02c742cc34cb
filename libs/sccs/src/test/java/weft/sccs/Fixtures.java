package weft.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import weft.files.Sha256;
import weft.model.Sid;
import weft.sccs.format.Delta;
import weft.sccs.format.Header;
import weft.sccs.format.NewDelta;
import weft.sccs.format.SFileOutput;
import weft.sccs.weave.Weave;

/** Builds and reads s-files for tests. In their text, "^A" is the control byte. */
public final class Fixtures {
  static final LocalDateTime TIME = LocalDateTime.of(2024, 3, 1, 12, 0);
  static final String NO_FLAGS = "^Au\n^AU\n^At\n^AT\n";

  private Fixtures() {}

  public static byte[] bytes(String text) {
    return text.replace("^A", "\1").getBytes(ISO_8859_1);
  }

  /** A delta table entry, with further lines such as "^Ax 2". */
  static String entry(String sid, int serial, int predecessor, String... lines) {
    return "^As 00000/00000/00000\n^Ad D %s 95/01/01 00:00:00 user1 %d %d\n%s^Ae\n"
        .formatted(sid, serial, predecessor, lines.length == 0 ? "" : lines(lines));
  }

  static String lines(String... lines) {
    return String.join("\n", lines) + "\n";
  }

  /** Puts a first line with the right signed checksum before the rest. */
  static byte[] sealed(String magic, byte[] rest) {
    int sum = 0;
    for (byte b : rest) {
      sum += b;
    }
    return bytes("%s%05d\n%s".formatted(magic, sum & 0xFFFF, new String(rest, ISO_8859_1)));
  }

  static Path sFile(Path directory, String rest) throws IOException {
    return sFile(directory, "^Ah", rest);
  }

  static Path sFile(Path directory, String magic, String rest) throws IOException {
    return Files.write(Files.createTempFile(directory, "s.", ""), sealed(magic, bytes(rest)));
  }

  static NewDelta newDelta(Sid sid) {
    return new NewDelta(sid, "user1", TIME, "a change");
  }

  public static Path create(Path directory, byte[] content) throws IOException {
    Path out = Files.createTempFile(directory, "s.", "");
    SFile.create(newDelta(Sid.FIRST), Files.write(directory.resolve("content"), content), out);
    return out;
  }

  /** Adds the next trunk revision, and returns the new s-file. */
  static Path add(Path file, byte[] content) throws IOException {
    SFile old = SFile.read(file);
    Delta tip = old.tip().orElseThrow();
    Path source = Files.write(file.resolveSibling("content"), content);
    Path out = Files.createTempFile(file.getParent(), "s.", "");
    old.addDelta(tip, newDelta(tip.sid().next()), source, out);
    return out;
  }

  static byte[] get(SFile file, Delta delta) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    file.extract(delta, out);
    return out.toByteArray();
  }

  static byte[] get(Path file, String sid) throws IOException {
    SFile read = SFile.read(file);
    return get(read, read.revision(Sid.parse(sid)).orElseThrow());
  }

  public static String text(Path file, String sid) throws IOException {
    return new String(get(file, sid), ISO_8859_1);
  }

  static Fingerprint fingerprint(byte[] content) {
    return new Fingerprint(Sha256.of(content), content.length);
  }

  /** Parses a file and writes it again, from the header's model and the steps of the weave. */
  static byte[] rewritten(Path file, Path out) throws IOException {
    Header header = SFile.read(file).header();
    try (SFileOutput output = new SFileOutput(out, header.firstLine());
        Weave weave = SFile.read(file).openWeave()) {
      header.writeTo(output);
      while (weave.next()) {
        weave.copyTo(output);
      }
      output.finish();
    }
    return Files.readAllBytes(out);
  }
}
