package weft.sccs.bytes;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a file that is to be stored, and notes on the way whether a text body can hold it. */
public final class ScannedContent extends BulkInputStream {
  /** Text has no NUL, no line that starts with ^A, and a newline at its end unless it is empty. */
  public record Shape(long size, long newlines, boolean text) {}

  private final InputStream in;
  private final byte[] buffer;
  private long size;
  private long newlines;
  private boolean binary;
  private boolean atLineStart = true;

  public ScannedContent(Path file) throws IOException {
    buffer = new byte[Math.clamp(Files.size(file), 512, Bytes.BUFFER)];
    in = Files.newInputStream(file);
  }

  private ScannedContent(byte[] bytes) {
    buffer = new byte[Math.clamp(bytes.length, 1, Bytes.BUFFER)];
    in = new ByteArrayInputStream(bytes);
  }

  public static Shape shapeOf(Path file) throws IOException {
    return shapeOf(new ScannedContent(file));
  }

  public static Shape shapeOf(byte[] bytes) throws IOException {
    return shapeOf(new ScannedContent(bytes));
  }

  private static Shape shapeOf(ScannedContent content) throws IOException {
    try (content) {
      while (content.produce()) {}
      return content.shape();
    }
  }

  /** The lines that a body holds for this content. */
  public InputStream asBody(boolean encoded) {
    return encoded ? new UuEncoder(this) : this;
  }

  /** After reading it all: guards against a file that changed between two passes. */
  public void requireShape(Shape expected) throws IOException {
    if (!shape().equals(expected)) {
      throw changed();
    }
  }

  public static IOException changed() {
    return new IOException("the content changed while it was being stored; try again");
  }

  public Shape shape() {
    return new Shape(size, newlines, !binary && atLineStart);
  }

  @Override
  protected boolean produce() throws IOException {
    int count = in.readNBytes(buffer, 0, buffer.length);
    if (count == 0) {
      return false;
    }
    for (int at = Bytes.findNulOrControl(buffer, 0, count);
        at < count && !binary;
        at = Bytes.findNulOrControl(buffer, at + 1, count)) {
      binary = buffer[at] == 0 || (at == 0 ? atLineStart : buffer[at - 1] == '\n');
    }
    size += count;
    newlines += Bytes.countNewlines(buffer, 0, count);
    atLineStart = buffer[count - 1] == '\n';
    offer(buffer, 0, count);
    return true;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
