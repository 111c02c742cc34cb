package weft.workspace.disk;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;

/**
 * A file of contents: a line with the version, and then each one's SHA-256, size and bytes. It only
 * grows, and a content that is cut short is not in it.
 */
final class BasePack implements Closeable {
  private static final byte[] VERSION = "weft pack 1\n".getBytes(US_ASCII);
  private static final int DIGEST_BYTES = 32;
  private static final int HEAD_BYTES = DIGEST_BYTES + Long.BYTES;
  private static final int BUFFER = 1 << 16;

  private final Path file;
  private @Nullable OutputStream out;
  private long length;

  /** Where one content is. */
  record Slot(Path pack, long offset, long size) {
    long sizeInPack() {
      return size + HEAD_BYTES;
    }

    InputStream open() throws IOException {
      FileChannel channel = FileChannel.open(pack).position(offset);
      return new InputStream() {
        private long left = size;

        @Override
        public int read() throws IOException {
          byte[] one = new byte[1];
          return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] bytes, int from, int count) throws IOException {
          int got =
              left == 0
                  ? -1
                  : channel.read(ByteBuffer.wrap(bytes, from, (int) Math.min(count, left)));
          left -= Math.max(got, 0);
          return got;
        }

        @Override
        public void close() throws IOException {
          channel.close();
        }
      };
    }
  }

  /** The file is made when the first content comes. */
  BasePack(Path file) {
    this.file = file;
  }

  Path file() {
    return file;
  }

  /** By SHA-256, which the caller must check when it reads. */
  static Map<String, Slot> list(Path file) throws IOException {
    Map<String, Slot> slots = new HashMap<>();
    long length = Files.size(file);
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      if (!Arrays.equals(in.readNBytes(VERSION.length), VERSION)) {
        return slots;
      }
      for (long at = (long) VERSION.length + HEAD_BYTES; at <= length; ) {
        String sha256 = HexFormat.of().formatHex(in.readNBytes(DIGEST_BYTES));
        long size = in.readLong();
        if (size < 0 || size > length - at) {
          break;
        }
        slots.put(sha256, new Slot(file, at, size));
        in.skipNBytes(size);
        at += size + HEAD_BYTES;
      }
    }
    return slots;
  }

  /** The slot can be read once this is closed. */
  Slot add(String sha256, long size, InputStream content) throws IOException {
    if (out == null) {
      Durable.createDirectories(requireNonNull(file.getParent()));
      out = new BufferedOutputStream(Files.newOutputStream(file), BUFFER);
      out.write(VERSION);
      length = VERSION.length;
    }
    out.write(
        ByteBuffer.allocate(HEAD_BYTES).put(HexFormat.of().parseHex(sha256)).putLong(size).array());
    Slot slot = new Slot(file, length + HEAD_BYTES, size);
    length += HEAD_BYTES + content.transferTo(out);
    return slot;
  }

  @Override
  public void close() throws IOException {
    if (out != null) {
      out.close();
    }
  }
}
