package weft.sccs.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Content as the lines of a v6 body: ^A^A starts a line with ^A, and ^AN one with no newline. */
public final class Escaper extends BulkInputStream {
  private final InputStream in;
  private final byte[] plain = new byte[Bytes.BUFFER];
  private final byte[] escaped = new byte[2 * Bytes.BUFFER + 2];

  /** Where the last newline ends. Whatever follows is a line without one. */
  private final long wholeLines;

  private long offset;
  private boolean atLineStart = true;

  public Escaper(Path content) throws IOException {
    long end = 0;
    try (InputStream first = Files.newInputStream(content)) {
      long passed = 0;
      for (int count; (count = first.read(plain)) >= 0; passed += count) {
        for (int at = 0; at < count; at++) {
          end = plain[at] == '\n' ? passed + at + 1 : end;
        }
      }
    }
    wholeLines = end;
    in = Files.newInputStream(content);
  }

  @Override
  protected boolean produce() throws IOException {
    int count = in.readNBytes(plain, 0, plain.length);
    int to = 0;
    for (int at = 0; at < count; at++, offset++) {
      if (offset == wholeLines) {
        escaped[to++] = Bytes.CONTROL;
        escaped[to++] = 'N';
      } else if (atLineStart && plain[at] == Bytes.CONTROL) {
        escaped[to++] = Bytes.CONTROL;
      }
      escaped[to++] = plain[at];
      atLineStart = plain[at] == '\n';
    }
    if (count == 0 && !atLineStart) {
      escaped[to++] = '\n';
      atLineStart = true;
    }
    offer(escaped, 0, to);
    return to > 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
