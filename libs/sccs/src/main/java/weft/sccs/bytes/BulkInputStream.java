package weft.sccs.bytes;

import java.io.IOException;
import java.io.InputStream;

/** A stream that makes its bytes a range at a time. */
public abstract class BulkInputStream extends InputStream {
  private byte[] range = new byte[0];
  private int position;
  private int limit;
  private boolean ended;

  /** Calls {@link #offer} at most once, and returns false if the stream has ended instead. */
  protected abstract boolean produce() throws IOException;

  public final void offer(byte[] bytes, int from, int to) {
    range = bytes;
    position = from;
    limit = to;
  }

  private boolean hasMore() throws IOException {
    while (position == limit && !ended) {
      ended = !produce();
    }
    return position < limit;
  }

  @Override
  public final int read() throws IOException {
    return hasMore() ? range[position++] & 0xFF : -1;
  }

  @Override
  public final int read(byte[] bytes, int offset, int length) throws IOException {
    if (length > 0 && !hasMore()) {
      return -1;
    }
    int count = Math.min(length, limit - position);
    System.arraycopy(range, position, bytes, offset, count);
    position += count;
    return count;
  }
}
