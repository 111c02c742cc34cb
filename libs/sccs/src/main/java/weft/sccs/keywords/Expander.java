package weft.sccs.keywords;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import weft.sccs.bytes.Bytes;

/** Expands keywords and puts a mark before each line, however the text is cut into writes. */
final class Expander extends OutputStream {
  private static final int NONE = -1;

  private final OutputStream out;
  private final @Nullable KeywordValues keywords;
  private byte[] mark = {};
  private long line = 1;
  private boolean atLineStart = true;

  // What may be the start of a keyword is held back: a percent sign, and the letter after it.
  private boolean percent;
  private int letter = NONE;

  /** Without {@code keywords}, none is expanded. */
  Expander(OutputStream out, @Nullable KeywordValues keywords) {
    this.out = out;
    this.keywords = keywords;
  }

  void markLinesWith(String text) {
    mark = text.getBytes(ISO_8859_1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    int end = from + length;
    int at = from;
    while (at < end) {
      if (percent || (atLineStart && mark.length > 0) || bytes[at] == '%') {
        write(bytes[at++]);
        continue;
      }
      int stop = mark.length > 0 ? Math.min(Bytes.findNewline(bytes, at, end) + 1, end) : end;
      int plain = Bytes.find('%', bytes, at, stop);
      out.write(bytes, at, plain - at);
      line += Bytes.countNewlines(bytes, at, plain);
      atLineStart = bytes[plain - 1] == '\n';
      at = plain;
    }
  }

  @Override
  public void write(int value) throws IOException {
    int b = value & 0xFF;
    if (atLineStart) {
      out.write(mark);
      atLineStart = false;
    }
    if (percent && letter == NONE && b != '%' && b != '\n') {
      letter = b;
      return;
    }
    String expansion =
        keywords != null && letter != NONE && b == '%' ? keywords.of((char) letter, line) : null;
    if (expansion != null) {
      out.write(expansion.getBytes(ISO_8859_1));
      percent = false;
      letter = NONE;
      return;
    }
    finish();
    percent = b == '%';
    if (!percent) {
      out.write(b);
    }
    if (b == '\n') {
      line++;
      atLineStart = true;
    }
  }

  /** Writes what was held back. */
  void finish() throws IOException {
    if (percent) {
      out.write('%');
    }
    if (letter != NONE) {
      out.write(letter);
    }
    percent = false;
    letter = NONE;
  }
}
