package weft.chunks;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weft.files.Parallel;

/** A content's chunks, in order. */
public record Scan(long size, List<Chunk> chunks) {
  /** Those of its chunks, one behind the other. */
  public byte[] digests() {
    return ChunkDigest.join(chunks.stream().map(Chunk::digest).toList());
  }

  /** This thread reads and cuts, and another digests. */
  public static Scan of(InputStream in) throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    Blocks blocks = new Blocks();
    long size = 0;
    try (Parallel digesting = new Parallel(1)) {
      byte[] rest = {};
      for (boolean more = true; more; ) {
        byte[] bytes = blocks.next();
        System.arraycopy(rest, 0, bytes, 0, rest.length);
        int filled = rest.length + in.readNBytes(bytes, rest.length, Blocks.SIZE - rest.length);
        more = filled == Blocks.SIZE;
        List<Integer> cuts = cuts(bytes, filled, more);
        long position = size;
        blocks.start(digesting, block -> chunks.addAll(digest(block, cuts, position)));
        rest = Arrays.copyOfRange(bytes, cuts.getLast(), filled);
        size += cuts.getLast();
      }
      blocks.finish();
    }
    return new Scan(size, chunks);
  }

  /** They start with 0. If {@code more} follows, they stop where a chunk could reach into that. */
  private static List<Integer> cuts(byte[] bytes, int filled, boolean more) {
    List<Integer> cuts = new ArrayList<>(List.of(0));
    while (filled - cuts.getLast() >= (more ? Chunker.LARGEST : 1)) {
      cuts.add(Chunker.cut(bytes, cuts.getLast(), filled));
    }
    return cuts;
  }

  private static List<Chunk> digest(byte[] bytes, List<Integer> cuts, long position) {
    List<Chunk> chunks = new ArrayList<>();
    for (int n = 1; n < cuts.size(); n++) {
      int from = cuts.get(n - 1);
      int size = cuts.get(n) - from;
      chunks.add(new Chunk(ChunkDigest.of(bytes, from, size), position + from, size));
    }
    return chunks;
  }
}
