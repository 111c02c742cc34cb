package weft.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Up to so many bytes of a file. It neither moves nor closes the channel, so threads can share
 * that.
 */
public final class FileRange extends BlockInputStream {
  private final FileChannel file;
  private final long end;
  private long position;

  public FileRange(FileChannel file, long offset, long length) {
    this.file = file;
    position = offset;
    end = offset + length;
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    int count =
        position == end
            ? -1
            : file.read(
                ByteBuffer.wrap(bytes, from, (int) Math.min(length, end - position)), position);
    position += Math.max(0, count);
    return count;
  }
}
