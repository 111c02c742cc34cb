package weft.sccs.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Which files an s-file can hold without encoding them. */
public enum TextRules {
  /** No NUL, no line that starts with ^A, and a final newline. */
  V4,
  /** No NUL. */
  V6;

  public boolean allow(Path file) throws IOException {
    if (this == V4) {
      return ScannedContent.shapeOf(file).text();
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[Bytes.BUFFER];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        for (int at = 0; at < count; at++) {
          if (buffer[at] == 0) {
            return false;
          }
        }
      }
      return true;
    }
  }
}
