package weft.chunks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A chunk as one zstd frame, among others that lie end to end.
 *
 * @param offset where the frame starts
 * @param length of the frame, while the chunk has its size unpacked
 */
public record Frame(Chunk chunk, long offset, int length) {
  static final int ENTRY_BYTES = ChunkDigest.BYTES + 2 * Integer.BYTES;

  /** zstd makes no chunk longer than this. */
  static final int MOST_BYTES = Chunker.LARGEST + (Chunker.LARGEST >> 7);

  /** Reads entries to the stream's end. The first frame starts at {@code offset}. */
  public static List<Frame> readAll(InputStream entries, long offset) throws IOException {
    List<Frame> frames = new ArrayList<>();
    long position = 0;
    long next = offset;
    for (byte[] bytes; (bytes = entries.readNBytes(ENTRY_BYTES)).length > 0; ) {
      if (bytes.length < ENTRY_BYTES) {
        throw new ChunkException("its list of chunks is cut short");
      }
      ByteBuffer entry = ByteBuffer.wrap(bytes);
      Chunk chunk = new Chunk(ChunkDigest.read(entry), position, entry.getInt());
      int length = entry.getInt();
      if (chunk.size() < 1 || chunk.size() > Chunker.LARGEST || length < 1 || length > MOST_BYTES) {
        throw new ChunkException("it lists a chunk that is empty, or over 256 KiB");
      }
      frames.add(new Frame(chunk, next, length));
      position += chunk.size();
      next += length;
    }
    return frames;
  }

  public byte[] entry() {
    return ByteBuffer.allocate(ENTRY_BYTES)
        .put(chunk.digest().bytes())
        .putInt(chunk.size())
        .putInt(length)
        .array();
  }

  public long end() {
    return offset + length;
  }
}
