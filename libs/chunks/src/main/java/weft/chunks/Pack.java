package weft.chunks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.github.luben.zstd.ZstdCompressCtx;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weft.files.FileRange;

/**
 * A file of chunks. Its version comes first and its index last, both in frames that zstd skips, so
 * {@code zstd -d} gives its chunks one behind the other.
 */
public final class Pack {
  public static final int MOST_BYTES = 32 << 20;
  static final int MOST_CHUNKS = 4096;

  private static final int LEVEL = 3;
  private static final int SKIPPED_FRAME = 0x184D2A50;
  private static final int SKIPPED_HEAD = 2 * Integer.BYTES;
  private static final byte[] VERSION = "weft-chunks 1\n".getBytes(US_ASCII);
  private static final int HEAD = SKIPPED_HEAD + VERSION.length;

  private Pack() {}

  /** Packs those chunks of a content. */
  public static byte[] of(FileChannel content, List<Chunk> chunks) throws IOException {
    int room =
        chunks.stream()
            .mapToInt(chunk -> chunk.size() + (chunk.size() >> 7) + 64 + Frame.ENTRY_BYTES)
            .sum();
    byte[] bytes = new byte[HEAD + room + SKIPPED_HEAD + Integer.BYTES];
    ByteBuffer pack = ByteBuffer.wrap(bytes).put(skippedHead(VERSION.length)).put(VERSION);
    List<Frame> frames = new ArrayList<>();
    byte[] plain = new byte[Chunker.LARGEST];
    try (ZstdCompressCtx context = new ZstdCompressCtx().setLevel(LEVEL)) {
      for (Chunk chunk : chunks) {
        if (new FileRange(content, chunk.position(), chunk.size())
                .readNBytes(plain, 0, chunk.size())
            < chunk.size()) {
          throw new EOFException("the file has become shorter");
        }
        int at = pack.position();
        int length = context.compressByteArray(bytes, at, pack.remaining(), plain, 0, chunk.size());
        frames.add(new Frame(chunk, at, length));
        pack.position(at + length);
      }
    }
    pack.put(skippedHead(frames.size() * Frame.ENTRY_BYTES + Integer.BYTES));
    frames.forEach(frame -> pack.put(frame.entry()));
    return Arrays.copyOf(bytes, pack.putInt(frames.size()).position());
  }

  /** Its frames, which fill it exactly. Their bytes are not read. */
  public static List<Frame> index(FileChannel pack) throws IOException {
    long size = pack.size();
    if (size > MOST_BYTES) {
      throw new ChunkException("it is over 32 MiB");
    }
    byte[] head = new FileRange(pack, 0, HEAD).readAllBytes();
    if (head.length < HEAD) {
      throw new ChunkException("it is cut short");
    }
    if (!ByteBuffer.allocate(HEAD)
        .put(skippedHead(VERSION.length))
        .put(VERSION)
        .flip()
        .equals(ByteBuffer.wrap(head))) {
      throw new ChunkException(
          new String(head, ISO_8859_1).contains("weft-chunks ")
              ? "it is damaged, or needs a later release of Weft"
              : "it does not start as a pack does");
    }
    int count =
        ByteBuffer.wrap(new FileRange(pack, size - Integer.BYTES, Integer.BYTES).readAllBytes())
            .getInt();
    long entries = (long) count * Frame.ENTRY_BYTES;
    long index = size - Integer.BYTES - entries - SKIPPED_HEAD;
    if (count < 1
        || index < HEAD
        || !Arrays.equals(
            new FileRange(pack, index, SKIPPED_HEAD).readAllBytes(),
            skippedHead((int) entries + Integer.BYTES))) {
      throw new ChunkException("it is cut short, or its index is damaged");
    } else if (count > MOST_CHUNKS) {
      throw new ChunkException("it has over 4,096 chunks");
    }
    List<Frame> frames =
        Frame.readAll(
            new BufferedInputStream(new FileRange(pack, index + SKIPPED_HEAD, entries)), HEAD);
    if (frames.getLast().end() != index) {
      throw new ChunkException("its index does not fit its chunks");
    }
    return frames;
  }

  /** Like {@link #index}, after checking every chunk against its digest. */
  public static List<Frame> checkedIndex(FileChannel pack) throws IOException {
    List<Frame> frames = index(pack);
    List<Frame> damaged = damaged(pack, frames);
    if (!damaged.isEmpty()) {
      throw new ChunkException(
          "chunk " + damaged.getFirst().chunk().digest() + " does not match its SHA-256");
    }
    return frames;
  }

  /** Those of the frames that do not give their chunks. */
  public static List<Frame> damaged(FileChannel pack, List<Frame> frames) throws IOException {
    List<Frame> damaged = new ArrayList<>();
    try (FrameReader reader = new FrameReader()) {
      for (Frame frame : frames) {
        try {
          byte[] plain = reader.read(frame, new FileRange(pack, frame.offset(), frame.length()));
          if (!ChunkDigest.of(plain, 0, frame.chunk().size()).equals(frame.chunk().digest())) {
            damaged.add(frame);
          }
        } catch (ChunkException _) {
          damaged.add(frame);
        }
      }
    }
    return damaged;
  }

  private static byte[] skippedHead(int length) {
    return ByteBuffer.allocate(SKIPPED_HEAD)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(SKIPPED_FRAME)
        .putInt(length)
        .array();
  }
}
