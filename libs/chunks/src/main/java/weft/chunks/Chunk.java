package weft.chunks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A piece of a content, which starts at {@code position} in it. */
public record Chunk(ChunkDigest digest, long position, int size) {
  static final int ENTRY_BYTES = ChunkDigest.BYTES + Integer.BYTES;

  /** Reads {@link #entry entries} to the stream's end. */
  public static List<Chunk> readAll(InputStream entries) throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    for (byte[] bytes = entries.readNBytes(ENTRY_BYTES);
        bytes.length > 0;
        bytes = entries.readNBytes(ENTRY_BYTES)) {
      chunks.add(read(ByteBuffer.wrap(bytes), chunks.isEmpty() ? 0 : chunks.getLast().end()));
    }
    return chunks;
  }

  static Chunk read(ByteBuffer entry, long position) throws ChunkException {
    if (entry.remaining() < ENTRY_BYTES) {
      throw new ChunkException("its list of chunks is cut short");
    }
    Chunk chunk = new Chunk(ChunkDigest.read(entry), position, entry.getInt());
    if (chunk.size < 1 || chunk.size > Chunker.LARGEST) {
      throw new ChunkException("it lists a chunk that is empty, or over 256 KiB");
    }
    return chunk;
  }

  /** Its digest and its size. */
  public byte[] entry() {
    return ByteBuffer.allocate(ENTRY_BYTES).put(digest.bytes()).putInt(size).array();
  }

  /** Whether these bytes start with it. */
  boolean isIn(byte[] bytes) {
    return ChunkDigest.of(bytes, 0, size).equals(digest);
  }

  long end() {
    return position + size;
  }
}
