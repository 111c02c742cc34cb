package weft.files;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Writes a file from its start, by {@link DirectIo}. It neither cuts the file short nor syncs it.
 */
public final class DirectOutput extends OutputStream {
  private final FileChannel usual;
  private final FileChannel direct;
  private final Arena arena = Arena.ofShared();
  private final ByteBuffer buffer;
  private long position;

  /** {@code usual} is open for writing to that file, and stays so. {@code size} is the buffer's. */
  public DirectOutput(Path file, FileChannel usual, int size) throws IOException {
    this.usual = usual;
    direct = DirectIo.open(file, StandardOpenOption.WRITE);
    buffer = arena.allocate(size, DirectIo.BLOCK).asByteBuffer();
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, buffer.remaining());
      buffer.put(bytes, from + done, count);
      done += count;
      if (!buffer.hasRemaining()) {
        flush();
        position += buffer.capacity();
        buffer.clear();
      }
    }
  }

  /** What fills no block goes through the cache, and is written again with what follows it. */
  @Override
  public void flush() throws IOException {
    ByteBuffer rest = buffer.slice(0, buffer.position());
    int blocks = rest.limit() - rest.limit() % DirectIo.BLOCK;
    if (blocks > 0) {
      rest.position(direct.write(rest.slice(0, blocks), position));
    }
    while (rest.hasRemaining()) {
      usual.write(rest, position + rest.position());
    }
  }

  @Override
  public void close() throws IOException {
    try (arena;
        direct) {
      flush();
    }
  }
}
