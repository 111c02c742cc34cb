package weft.chunks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Writes a {@link RangeList} from a content's frames, in as few lines as they allow. */
public final class RangeListWriter implements Closeable {
  private final OutputStream out;
  private RangeList.@Nullable Range last;

  public RangeListWriter(OutputStream text, String sha256, long size) throws IOException {
    out = new BufferedOutputStream(text);
    line(RangeList.VERSION);
    line(sha256 + " " + size);
  }

  public void add(String pack, int offset, int length) throws IOException {
    RangeList.Range before = last;
    if (before != null && before.pack().equals(pack)) {
      if (before.offset() == offset && before.length() == length) {
        last = new RangeList.Range(pack, offset, length, before.times() + 1);
        return;
      } else if (before.times() == 1 && before.offset() + before.length() == offset) {
        last = new RangeList.Range(pack, before.offset(), before.length() + length, 1);
        return;
      }
    }
    writeLast();
    last = new RangeList.Range(pack, offset, length, 1);
  }

  private void writeLast() throws IOException {
    if (last != null) {
      line(last.pack() + " " + last.offset() + " " + last.length() + " " + last.times());
    }
  }

  private void line(String text) throws IOException {
    out.write((text + "\n").getBytes(US_ASCII));
  }

  @Override
  public void close() throws IOException {
    try (out) {
      writeLast();
    }
  }
}
