package weft.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** Reads parts of files in whole blocks, and reads ahead while each part follows the last. */
public final class DirectReader implements Closeable {
  private final Arena arena = Arena.ofShared();
  private final ByteBuffer window;
  private @Nullable FileChannel file;
  private long start;

  /** {@code most} is how many bytes it reads at once. */
  public DirectReader(int most) {
    window = arena.allocate(most, DirectIo.BLOCK).asByteBuffer().limit(0);
  }

  /** Up to so many bytes of a file from {@link DirectIo#open}, until the next call. */
  public InputStream range(FileChannel channel, long offset, long length) {
    return new BlockInputStream() {
      private long position = offset;

      @Override
      public int read(byte[] bytes, int from, int wanted) throws IOException {
        int rest = (int) Math.min(wanted, offset + length - position);
        int count = rest == 0 ? 0 : Math.min(rest, fill(channel, position, rest));
        if (count <= 0) {
          return wanted == 0 ? 0 : -1;
        }
        window.get((int) (position - start), bytes, from, count);
        position += count;
        return count;
      }
    };
  }

  /** Returns how many bytes the window has from that position on. */
  private int fill(FileChannel channel, long position, int wanted) throws IOException {
    long past = position - start - window.limit();
    if (!channel.equals(file) || position < start || past >= 0) {
      int ahead = channel.equals(file) && past == 0 ? 4 * window.limit() : 0;
      file = channel;
      start = position - position % DirectIo.BLOCK;
      long size =
          Math.ceilDiv(Math.max(ahead, position - start + wanted), DirectIo.BLOCK) * DirectIo.BLOCK;
      try {
        channel.read(window.clear().limit((int) Math.min(size, window.capacity())), start);
      } finally {
        window.flip();
      }
    }
    return (int) (start + window.limit() - position);
  }

  @Override
  public void close() {
    arena.close();
  }
}
