package weft.audio;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import weft.files.SavedText;

/** Reads a small text file in whichever encoding an editor gave it. */
final class TextLines {
  private static final int LARGEST = 1 << 20;

  private TextLines() {}

  /** Each line is stripped. */
  static List<String> lines(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST + 1);
    }
    if (bytes.length > LARGEST) {
      throw new IOException(file + ": it is over 1 MiB, so it is no description of a CD");
    }
    String text = SavedText.decode(bytes);
    if (text.indexOf(0) >= 0) {
      throw new IOException(file + ": it has NUL bytes; save it as UTF-8 text");
    }
    // DOS editors end a file with Control-Z.
    return text.replace('\u001a', ' ').replace('\u00A0', ' ').lines().map(String::strip).toList();
  }
}
