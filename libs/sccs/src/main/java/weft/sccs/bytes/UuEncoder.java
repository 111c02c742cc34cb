package weft.sccs.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Content as the lines of an encoded body: 45 bytes to a line, then a line with a count of 0. */
public final class UuEncoder extends BulkInputStream {
  private static final int LINE_BYTES = 45;
  private static final int LINE_LENGTH = 62;
  private static final int LINES = 256;

  private final InputStream in;
  private final byte[] plain = new byte[LINES * LINE_BYTES];
  private final byte[] encoded = new byte[LINES * LINE_LENGTH + 2];
  private boolean finished;

  public UuEncoder(InputStream in) {
    this.in = in;
  }

  public static long lines(long contentBytes) {
    return Math.ceilDiv(contentBytes, LINE_BYTES) + 1;
  }

  @Override
  protected boolean produce() throws IOException {
    if (finished) {
      return false;
    }
    int count = in.readNBytes(plain, 0, plain.length);
    Arrays.fill(plain, count, plain.length, (byte) 0);
    int to = 0;
    for (int from = 0; from < count; from += LINE_BYTES) {
      int length = Math.min(LINE_BYTES, count - from);
      encoded[to++] = character(length);
      for (int at = from; at < from + length; at += 3) {
        int bits = (plain[at] & 0xFF) << 16 | (plain[at + 1] & 0xFF) << 8 | (plain[at + 2] & 0xFF);
        encoded[to++] = character(bits >> 18);
        encoded[to++] = character(bits >> 12);
        encoded[to++] = character(bits >> 6);
        encoded[to++] = character(bits);
      }
      encoded[to++] = '\n';
    }
    finished = count < plain.length;
    if (finished) {
      encoded[to++] = character(0);
      encoded[to++] = '\n';
    }
    offer(encoded, 0, to);
    return true;
  }

  private static byte character(int bits) {
    return (byte) (' ' + (bits & 63));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
