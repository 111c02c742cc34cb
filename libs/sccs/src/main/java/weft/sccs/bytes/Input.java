package weft.sccs.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A window on a stream. Its users work on {@code bytes} directly, between position and limit. */
public final class Input {
  private final @Nullable InputStream in;
  private long dropped;

  public byte[] bytes;
  public int position;
  public int limit;

  public Input(InputStream in, int capacity) {
    this.in = in;
    this.bytes = new byte[capacity];
  }

  /** A window on all the rest of these bytes, which it leaves as they are. */
  public Input(byte[] whole, int from) {
    in = null;
    bytes = whole;
    position = from;
    limit = whole.length;
    dropped = -from;
  }

  /** Whether there is a byte at the position, after reading more if need be. */
  public boolean hasMore() throws IOException {
    return position < limit || readMore() > 0;
  }

  /**
   * Drops what is before the position and reads more, growing if the window is still full.
   *
   * @return how many bytes before the limit are new: 0 at the end of the stream
   */
  public int readMore() throws IOException {
    if (in == null) {
      return 0;
    }
    if (position > 0) {
      System.arraycopy(bytes, position, bytes, 0, limit - position);
      dropped += position;
      limit -= position;
      position = 0;
    } else if (limit == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    int count = in.readNBytes(bytes, limit, bytes.length - limit);
    limit += count;
    return count;
  }

  /** How far into the stream an index of the window is. */
  public long offset(int index) {
    return dropped + index;
  }
}
