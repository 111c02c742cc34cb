package weft.workspace.state;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;

/**
 * Files that are simply at their base, sorted by path, in a file that never changes and is read
 * only where needed. It holds a line with the version, the rows, each row's end and CRC-32, and the
 * number of rows.
 */
final class FileTable implements Closeable {
  static final FileTable EMPTY = new FileTable(Path.of(""), null, 0);

  private static final byte[] VERSION = "weft files 1\n".getBytes(US_ASCII);
  private static final int INDEX_BYTES = 2 * Integer.BYTES;

  private final Path file;
  private final @Nullable PagedFile bytes;
  private final int size;
  private final int index;

  /** Hands over a new table's rows, sorted. */
  interface Rows {
    interface Sink {
      void add(FileRow row) throws IOException;
    }

    void writeTo(Sink sink) throws IOException;
  }

  private FileTable(Path file, @Nullable PagedFile bytes, int size) {
    this.file = file;
    this.bytes = bytes;
    this.size = size;
    index = bytes == null ? 0 : (int) bytes.length() - Integer.BYTES - size * INDEX_BYTES;
  }

  /** A name in another than its composed form could not be found from a {@link PathScope}. */
  static boolean canHold(Tracked file) {
    return file.base() != null
        && file.origin() == null
        && !file.isMoved()
        && !file.locked()
        && file.conflict() == null
        && file.taken() == null
        && file.path().composed().equals(file.path().value());
  }

  static FileTable open(Path file) throws IOException {
    PagedFile bytes;
    try {
      bytes = new PagedFile(file);
    } catch (FileNotFoundException e) {
      if (Files.exists(file)) {
        throw e;
      }
      throw WorkspaceState.damaged(file);
    }
    long length = bytes.length();
    if (length >= VERSION.length + Integer.BYTES
        && length <= Integer.MAX_VALUE
        && Arrays.equals(bytes.bytes(0, VERSION.length), VERSION)) {
      int size = intAt(bytes.bytes((int) length - Integer.BYTES, Integer.BYTES), 0);
      FileTable table = new FileTable(file, bytes, size);
      if (size >= 0
          && table.index >= VERSION.length
          && size <= length / INDEX_BYTES
          && (size == 0
                  ? VERSION.length
                  : intAt(
                      bytes.bytes((int) length - Integer.BYTES - INDEX_BYTES, Integer.BYTES), 0))
              == table.index) {
        return table;
      }
    }
    bytes.close();
    throw WorkspaceState.damaged(file);
  }

  static FileTable write(Path file, Rows files) throws IOException {
    Durable.replace(
        file,
        "rw-r--r--",
        stream -> {
          DataOutputStream out = new DataOutputStream(stream);
          ByteArrayOutputStream index = new ByteArrayOutputStream();
          DataOutputStream entries = new DataOutputStream(index);
          out.write(VERSION);
          files.writeTo(
              each -> {
                byte[] row = each.bytes();
                out.write(row);
                entries.writeInt(out.size());
                entries.writeInt(crc(row));
              });
          index.writeTo(out);
          out.writeInt(index.size() / INDEX_BYTES);
        });
    return open(file);
  }

  int size() {
    return size;
  }

  FileRow row(int n) {
    // The row before it ends where it starts.
    byte[] entries = requireNonNull(bytes).bytes(index + (n - 1) * INDEX_BYTES, 2 * INDEX_BYTES);
    int start = n == 0 ? VERSION.length : intAt(entries, 0);
    int end = intAt(entries, INDEX_BYTES);
    if (start < 0 || end < start || end > index) {
      throw WorkspaceState.damaged(file);
    }
    byte[] row = bytes.bytes(start, end - start);
    if (crc(row) != intAt(entries, INDEX_BYTES + Integer.BYTES)) {
      throw WorkspaceState.damaged(file);
    }
    return new FileRow(new String(row, UTF_8));
  }

  /** The number of rows that sort before {@code path}. */
  int before(String path) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (row(middle).path().compareTo(path) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The path's row, or -1. */
  int find(String path) {
    int n = before(path);
    return n < size && row(n).path().equals(path) ? n : -1;
  }

  @Override
  public void close() throws IOException {
    if (bytes != null) {
      bytes.close();
    }
  }

  private static int intAt(byte[] bytes, int at) {
    return bytes[at] << 24
        | (bytes[at + 1] & 0xff) << 16
        | (bytes[at + 2] & 0xff) << 8
        | (bytes[at + 3] & 0xff);
  }

  private static int crc(byte[] row) {
    CRC32 crc = new CRC32();
    crc.update(row);
    return (int) crc.getValue();
  }
}
