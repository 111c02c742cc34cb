package weft.chunks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes a {@link RangeList} from a content's frames, in as few lines as they allow. */
public final class RangeListWriter implements Closeable {
  private final OutputStream out;
  private @Nullable Range last;

  public RangeListWriter(OutputStream text, String sha256, long size) throws IOException {
    out = new BufferedOutputStream(text);
    out.write((RangeList.VERSION + "\n" + sha256 + " " + size + "\n").getBytes(US_ASCII));
  }

  /** For a list that was written before its content's digest was known. */
  public static void setSha256(Path list, String sha256) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(list.toFile(), "rw")) {
      file.write((RangeList.VERSION + "\n" + sha256).getBytes(US_ASCII));
    }
  }

  public void add(String pack, int offset, int length) throws IOException {
    Range next = new Range(pack, offset, length, 1);
    Optional<Range> both = last == null ? Optional.empty() : last.joinedWith(next);
    if (both.isEmpty()) {
      writeLast();
    }
    last = both.orElse(next);
  }

  private void writeLast() throws IOException {
    if (last != null) {
      out.write(last.line().getBytes(US_ASCII));
    }
  }

  @Override
  public void close() throws IOException {
    try (out) {
      writeLast();
    }
  }
}
