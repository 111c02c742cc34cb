package weft.chunks;

/** A piece of a content, which starts at {@code position} in it. */
public record Chunk(ChunkDigest digest, long position, int size) {
  long end() {
    return position + size;
  }
}
