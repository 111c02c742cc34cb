package weft.sccs.bytes;

import java.io.IOException;
import java.io.OutputStream;

/** A buffer for one thread, which is cheaper for short writes than the JDK's with its lock. */
public final class WriteBuffer extends OutputStream {
  private final OutputStream out;
  private final byte[] bytes;
  private int count;

  public WriteBuffer(OutputStream out, int capacity) {
    this.out = out;
    bytes = new byte[capacity];
  }

  @Override
  public void write(int b) throws IOException {
    if (count == bytes.length) {
      drain();
    }
    bytes[count++] = (byte) b;
  }

  @Override
  public void write(byte[] more, int from, int length) throws IOException {
    if (length > bytes.length - count) {
      drain();
    }
    if (length >= bytes.length) {
      out.write(more, from, length);
    } else {
      System.arraycopy(more, from, bytes, count, length);
      count += length;
    }
  }

  /** Passes on what it holds, and does not flush. */
  public void drain() throws IOException {
    out.write(bytes, 0, count);
    count = 0;
  }
}
