package weft.chunks;

/**
 * A chunk as one zstd frame of {@code length} bytes, which starts at {@code offset} in its pack.
 */
public record Frame(Chunk chunk, int offset, int length) {
  static final int ENTRY_BYTES = Chunk.ENTRY_BYTES + Integer.BYTES;

  /** zstd makes no chunk longer than this. */
  static final int MOST_BYTES = Chunker.LARGEST + (Chunker.LARGEST >> 7);

  public int end() {
    return offset + length;
  }
}
