package weft.audio;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads a small text file in whichever encoding an editor gave it. */
final class SavedText {
  private static final int LARGEST = 1 << 20;

  private SavedText() {}

  /** Each line is stripped. What is not UTF-8 or UTF-16 is taken for Windows-1252. */
  static List<String> lines(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST + 1);
    }
    if (bytes.length > LARGEST) {
      throw new IOException(file + ": it is over 1 MiB, so it is no description of a CD");
    }
    String text;
    try {
      boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
      text = (wide ? UTF_16 : UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException _) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    if (text.indexOf(0) >= 0) {
      throw new IOException(file + ": it has NUL bytes; save it as UTF-8 text");
    }
    // DOS editors end a file with Control-Z.
    return text.replace("\uFEFF", "")
        .replace('\u001a', ' ')
        .replace('\u00A0', ' ')
        .lines()
        .map(String::strip)
        .toList();
  }
}
