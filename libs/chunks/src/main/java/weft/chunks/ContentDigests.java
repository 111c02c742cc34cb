package weft.chunks;

import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import weft.files.Parallel;
import weft.files.Sha256;

/**
 * What reading a content back from its packs has given.
 *
 * @param ofChunkList the SHA-256 of its chunks' digests, one behind the other
 */
public record ContentDigests(String sha256, String ofChunkList) {
  /**
   * Writes the content to {@code out}. One more thread checks each chunk, and one digests the
   * whole.
   */
  public static ContentDigests read(
      RangeList list, Packs packs, CheckedChunks checked, OutputStream out) throws IOException {
    MessageDigest whole = Sha256.newDigest();
    MessageDigest chunkList = Sha256.newDigest();
    Blocks blocks = new Blocks();
    long size = 0;
    try (StoredChunks stored = new StoredChunks(list, packs);
        Parallel forWhole = new Parallel(1);
        Parallel forChunks = new Parallel(1)) {
      for (Chunk chunk = stored.next(); chunk != null; ) {
        byte[] bytes = blocks.next();
        List<Chunk> held = new ArrayList<>();
        long start = size;
        for (; chunk != null && chunk.end() - start <= Blocks.SIZE; chunk = stored.next()) {
          System.arraycopy(stored.read(), 0, bytes, (int) (size - start), chunk.size());
          chunkList.update(chunk.digest().bytes());
          held.add(chunk);
          size = chunk.end();
        }
        int length = (int) (size - start);
        blocks.start(forWhole, block -> whole.update(block, 0, length));
        blocks.start(forChunks, block -> check(held, block, start, checked));
        out.write(bytes, 0, length);
      }
      blocks.finish();
    }
    if (size != list.size()) {
      throw new ChunkException("its chunks are shorter than it is");
    }
    return new ContentDigests(Sha256.hex(whole), Sha256.hex(chunkList));
  }

  private static void check(List<Chunk> chunks, byte[] block, long start, CheckedChunks checked)
      throws ChunkException {
    for (Chunk chunk : chunks) {
      if (!checked.isAt(chunk, block, (int) (chunk.position() - start))) {
        throw new ChunkException("chunk " + chunk.digest() + " does not match its SHA-256");
      }
    }
  }
}
