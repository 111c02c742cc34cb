package weft.workspace.state;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import weft.files.Durable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;

/**
 * Files that are simply at their base, sorted by path, in a file that never changes and is read
 * only where needed. It holds a line with the version, the rows, each row's end and CRC-32, and the
 * number of rows. A row is its fields, with NUL between them.
 */
public final class FileTable {
  static final FileTable EMPTY = new FileTable(Path.of(""), ByteBuffer.allocate(0), 0);

  private static final byte[] VERSION = "weft files 1\n".getBytes(US_ASCII);
  private static final int INDEX_BYTES = 2 * Integer.BYTES;

  private final Path file;
  private final ByteBuffer bytes;
  private final int size;
  private final int index;

  /** The two fields that tell whether a file was touched, and the rest as text. */
  public record Row(String path, String stamp, String rest) {
    Tracked file() {
      String[] fields = rest.split("\0", -1);
      TreeEntry base =
          new TreeEntry(
              new ProjectPath(path),
              Long.parseLong(fields[0]),
              Sid.parse(fields[1]),
              Mode.valueOf(fields[2]),
              fields[3],
              Long.parseLong(fields[4]),
              fields[5].equals("text"));
      return Tracked.of(base, Long.parseLong(fields[6])).withStamp(stamp);
    }
  }

  private FileTable(Path file, ByteBuffer bytes, int size) {
    this.file = file;
    this.bytes = bytes;
    this.size = size;
    index = bytes.limit() - Integer.BYTES - size * INDEX_BYTES;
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
    try (FileChannel channel = FileChannel.open(file)) {
      if (channel.size() < VERSION.length + Integer.BYTES) {
        throw WorkspaceState.damaged(file);
      }
      ByteBuffer bytes = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
      int size = bytes.getInt(bytes.limit() - Integer.BYTES);
      FileTable table = new FileTable(file, bytes, size);
      if (!bytes.slice(0, VERSION.length).equals(ByteBuffer.wrap(VERSION))
          || size < 0
          || size > (bytes.limit() - VERSION.length) / INDEX_BYTES
          || table.start(size) != table.index) {
        throw WorkspaceState.damaged(file);
      }
      return table;
    } catch (NoSuchFileException _) {
      throw WorkspaceState.damaged(file);
    }
  }

  /** {@code files} are sorted. */
  static FileTable write(Path file, List<Tracked> files) throws IOException {
    Durable.replace(
        file,
        "rw-r--r--",
        stream -> {
          DataOutputStream out = new DataOutputStream(stream);
          ByteBuffer index = ByteBuffer.allocate(files.size() * INDEX_BYTES);
          out.write(VERSION);
          for (Tracked each : files) {
            byte[] row = encode(each);
            out.write(row);
            index.putInt(out.size()).putInt(crc(row));
          }
          out.write(index.array());
          out.writeInt(files.size());
        });
    return open(file);
  }

  int size() {
    return size;
  }

  Row row(int n) {
    int start = start(n);
    int end = start(n + 1);
    if (start < 0 || end < start || end > index) {
      throw WorkspaceState.damaged(file);
    }
    byte[] row = new byte[end - start];
    bytes.get(start, row);
    if (crc(row) != bytes.getInt(index + n * INDEX_BYTES + Integer.BYTES)) {
      throw WorkspaceState.damaged(file);
    }
    String text = new String(row, UTF_8);
    int first = text.indexOf(0);
    int second = text.indexOf(0, first + 1);
    return new Row(
        text.substring(0, first), text.substring(first + 1, second), text.substring(second + 1));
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

  private int start(int n) {
    return n == 0 ? VERSION.length : bytes.getInt(index + (n - 1) * INDEX_BYTES);
  }

  private static byte[] encode(Tracked file) {
    TreeEntry base = file.requireBase();
    return String.join(
            "\0",
            file.path().value(),
            file.stamp(),
            Long.toString(base.history()),
            base.sid().toString(),
            base.mode().name(),
            base.sha256(),
            Long.toString(base.size()),
            base.text() ? "text" : "bytes",
            Long.toString(file.asOf()))
        .getBytes(UTF_8);
  }

  private static int crc(byte[] row) {
    CRC32 crc = new CRC32();
    crc.update(row);
    return (int) crc.getValue();
  }
}
