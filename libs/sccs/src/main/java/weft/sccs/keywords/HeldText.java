package weft.sccs.keywords;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import weft.sccs.bytes.Bytes;

/** Holds a text in memory, and a long one in a temporary file. If it cannot, it drops the text. */
final class HeldText extends OutputStream {
  private static final int MOST_IN_MEMORY = 4 * 1024 * 1024;
  private static final long MOST = 1024 * 1024 * 1024;

  private byte[] bytes;
  private int count;
  private @Nullable FileChannel overflow;
  private boolean dropped;

  HeldText(int expected) {
    bytes = new byte[Math.min(expected, MOST_IN_MEMORY)];
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] more, int from, int length) throws IOException {
    if (!dropped && overflow == null && length <= MOST_IN_MEMORY - count) {
      if (length > bytes.length - count) {
        bytes = Arrays.copyOf(bytes, Math.min(2 * (count + length), MOST_IN_MEMORY));
      }
      System.arraycopy(more, from, bytes, count, length);
      count += length;
    } else if (!dropped && !spill(ByteBuffer.wrap(more, from, length))) {
      drop();
    }
  }

  void drop() throws IOException {
    dropped = true;
    close();
  }

  private boolean spill(ByteBuffer more) {
    try {
      if (overflow == null) {
        overflow =
            FileChannel.open(
                Files.createTempFile("weft-get", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      while (more.hasRemaining()) {
        overflow.write(more);
      }
      return overflow.position() <= MOST;
    } catch (IOException _) {
      return false;
    }
  }

  boolean isWhole() {
    return !dropped;
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(bytes, 0, count);
    if (overflow != null) {
      byte[] piece = new byte[Bytes.BUFFER];
      overflow.position(0);
      for (int length; (length = overflow.read(ByteBuffer.wrap(piece))) >= 0; ) {
        out.write(piece, 0, length);
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (overflow != null) {
      overflow.close();
    }
  }
}
