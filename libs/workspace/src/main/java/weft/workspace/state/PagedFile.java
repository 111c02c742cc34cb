package weft.workspace.state;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads any part of a file that never changes, from any thread. To map it would take longer than a
 * short command.
 */
final class PagedFile implements Closeable {
  private static final int PAGE_BYTES = 16 << 10;
  private final RandomAccessFile file;
  private final long length;

  /** Threads may replace each other's pages, which costs only a read. */
  private final @Nullable Page[] pages = new Page[256];

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Page(int number, byte[] bytes) {}

  PagedFile(Path path) throws IOException {
    file = new RandomAccessFile(path.toFile(), "r");
    length = file.length();
  }

  long length() {
    return length;
  }

  byte[] bytes(int from, int count) {
    byte[] bytes = new byte[count];
    for (int done = 0; done < count; ) {
      int within = (from + done) % PAGE_BYTES;
      int part = Math.min(count - done, PAGE_BYTES - within);
      System.arraycopy(page((from + done) / PAGE_BYTES), within, bytes, done, part);
      done += part;
    }
    return bytes;
  }

  private byte[] page(int number) {
    Page page = pages[number % pages.length];
    return page != null && page.number == number ? page.bytes : read(number);
  }

  private synchronized byte[] read(int number) {
    long start = (long) number * PAGE_BYTES;
    byte[] bytes = new byte[(int) Math.min(PAGE_BYTES, length - start)];
    try {
      file.seek(start);
      file.readFully(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    pages[number % pages.length] = new Page(number, bytes);
    return bytes;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
