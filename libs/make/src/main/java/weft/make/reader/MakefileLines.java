package weft.make.reader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import weft.files.SavedText;
import weft.make.makefile.Location;
import weft.make.makefile.MakeException;

/** The lines of one makefile. A line that ends in a backslash includes the next. */
final class MakefileLines {
  private static final int MAX_BYTES = 256 << 20;

  private final String file;
  private final String text;
  private int at;
  private int linesRead;
  private int start;

  /** An empty {@code file} name stands for the built-in rules. */
  MakefileLines(String file, String text) {
    this.file = file;
    this.text = text;
  }

  static MakefileLines read(String file, InputStream in) throws IOException {
    String text = new String(in.readNBytes(1 << 16), ISO_8859_1);
    requireText(file, text);
    if (text.length() == 1 << 16) {
      text = text.concat(new String(in.readNBytes(MAX_BYTES), ISO_8859_1));
      requireText(file, text);
    }
    if (text.length() > MAX_BYTES) {
      throw new MakeException(file + " is larger than 256 MiB", "split it, and include the parts");
    }
    if (text.indexOf('\r') >= 0) {
      text = text.indexOf('\n') < 0 ? text.replace('\r', '\n') : text.replace("\r\n", "\n");
    }
    return new MakefileLines(file, SavedText.withoutMark(text));
  }

  private static void requireText(String file, String text) throws MakeException {
    if (text.indexOf('\0') >= 0) {
      throw new MakeException(
          file + " holds NUL bytes, so it is UTF-16 or no text at all", "save it as UTF-8");
    }
  }

  boolean hasNext() {
    return at < text.length();
  }

  /** With its inner backslashes and line ends. */
  String next() {
    start = linesRead + 1;
    int from = at;
    int end;
    do {
      end = text.indexOf('\n', at);
      end = end < 0 ? text.length() : end;
      at = end + 1;
      linesRead++;
    } while (end < text.length() && isEscaped(end, from));
    return text.substring(from, end);
  }

  private boolean isEscaped(int end, int from) {
    int first = end;
    while (first > from && text.charAt(first - 1) == '\\') {
      first--;
    }
    return (end - first) % 2 == 1;
  }

  /** Where the last line started. */
  Location where() {
    return file.isEmpty() ? Location.BUILT_IN : new Location(file, start);
  }
}
