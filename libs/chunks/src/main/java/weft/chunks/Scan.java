package weft.chunks;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import weft.files.Parallel;
import weft.files.Sha256;

/** A content's SHA-256 and its chunks, in order. */
public record Scan(String sha256, long size, List<Chunk> chunks) {
  private static final int BLOCK = 1 << 20;
  private static final int BLOCKS_AHEAD = 8;

  /** A block that is being digested. */
  private static final class Block {
    final byte[] bytes = new byte[BLOCK];
    final List<Future<List<Chunk>>> work = new ArrayList<>();

    void await(List<Chunk> chunks) throws IOException {
      for (Future<List<Chunk>> each : work) {
        chunks.addAll(Parallel.await(each));
      }
      work.clear();
    }
  }

  /** Those of its chunks, one behind the other. */
  public byte[] digests() {
    return ChunkDigest.join(chunks.stream().map(Chunk::digest).toList());
  }

  /** This thread reads and cuts, one digests the whole, and one the chunks. */
  public static Scan of(InputStream in) throws IOException {
    MessageDigest whole = Sha256.newDigest();
    List<Chunk> chunks = new ArrayList<>();
    Deque<Block> busy = new ArrayDeque<>();
    long size = 0;
    try (Parallel forWhole = new Parallel(1);
        Parallel forChunks = new Parallel(1)) {
      byte[] rest = {};
      for (boolean more = true; more; ) {
        Block block = busy.size() < BLOCKS_AHEAD ? new Block() : busy.removeFirst();
        block.await(chunks);
        byte[] bytes = block.bytes;
        System.arraycopy(rest, 0, bytes, 0, rest.length);
        int filled = rest.length + in.readNBytes(bytes, rest.length, BLOCK - rest.length);
        more = filled == BLOCK;
        List<Integer> cuts = cuts(bytes, filled, more);
        int used = cuts.getLast();
        long position = size;
        block.work.add(forChunks.start(() -> digest(bytes, cuts, position)));
        block.work.add(
            forWhole.start(
                () -> {
                  whole.update(bytes, 0, used);
                  return List.of();
                }));
        busy.addLast(block);
        rest = Arrays.copyOfRange(bytes, used, filled);
        size += used;
      }
      for (Block block : busy) {
        block.await(chunks);
      }
    }
    return new Scan(Sha256.hex(whole), size, chunks);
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
