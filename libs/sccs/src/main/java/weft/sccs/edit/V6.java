package weft.sccs.edit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import weft.files.Sha256;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.Escaper;
import weft.sccs.bytes.ScannedContent;
import weft.sccs.bytes.TextRules;
import weft.sccs.format.Checksum;
import weft.sccs.format.Commentary;
import weft.sccs.format.Header;
import weft.sccs.format.LineCounts;
import weft.sccs.format.SFileOutput;
import weft.sccs.format.SccsException;

/** What a new s-file or delta needs in Schily's format v6. */
public final class V6 {
  static final String START = "\1hV6,sum=";

  private static final Instant RANDOM_EPOCH = Instant.ofEpochSecond(0x50000000L);
  private static final AtomicLong lastRandom = new AtomicLong();

  private V6() {}

  /**
   * The number that tells histories apart: microseconds since 13 July 2012, and never the same
   * twice.
   */
  public static String random(Instant now) {
    long micros = RANDOM_EPOCH.until(now, ChronoUnit.MICROS);
    return String.format(
        Locale.ROOT, "%013x", lastRandom.updateAndGet(last -> Math.max(last + 1, micros)));
  }

  /** An s-file with one delta. Content with a NUL gets no keywords expanded. */
  public static void create(
      Sid sid, Commentary commentary, Settings settings, Path content, boolean encode, Path out)
      throws IOException {
    if (!sid.isInClassicRange()) {
      throw new SccsException("ge8", "a new delta cannot be " + sid);
    }
    settings.setFlag('e', encode ? "1" : "0");
    if (!encode && settings.flag('y').isEmpty() && !TextRules.V6.allow(content)) {
      settings.setFlag('y', "");
    }
    long lines = 0;
    byte[] buffer = new byte[Bytes.BUFFER];
    try (InputStream body = body(content, encode)) {
      for (int count; (count = body.read(buffer)) >= 0; ) {
        lines += Bytes.countNewlines(buffer, 0, count);
      }
    }
    try (SFileOutput output = new SFileOutput(out, new Header.FirstLine(START, 0, ""), content);
        InputStream body = body(content, encode)) {
      output.print(
          commentary.entry(
                  true, sid, 1, 0, new LineCounts(lines, 0, 0), "", sumLine(content, encode))
              + settings.sections());
      output.control('I', 1);
      body.transferTo(output);
      output.control('E', 1);
      output.finish();
    }
    if (!requireNonNull(SFile.read(out).fingerprints().get(sid))
        .sha256()
        .equals(Sha256.of(content))) {
      throw new SccsException(
          "de6", "the new delta did not read back as the file, so it was not stored");
    }
  }

  private static InputStream body(Path content, boolean encoded) throws IOException {
    return encoded ? new ScannedContent(content).asBody(true) : new Escaper(content);
  }

  /** The line with the unsigned sum of a revision, or of its encoded lines. */
  static String sumLine(Path content, boolean encoded) throws IOException {
    Sum sum = new Sum();
    try (InputStream in = new ScannedContent(content).asBody(encoded)) {
      in.transferTo(sum);
    }
    return sum.line();
  }

  static final class Sum extends OutputStream {
    private final Checksum sum = new Checksum();

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      sum.add(bytes, from, from + length);
    }

    int value() {
      return sum.unsigned();
    }

    String line() {
      return String.format(Locale.ROOT, "\1S s %05d\n", sum.unsigned());
    }
  }
}
