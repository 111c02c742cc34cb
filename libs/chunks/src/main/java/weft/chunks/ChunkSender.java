package weft.chunks;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.files.Parallel;

/** Gives a store the chunks of a file that it lacks. Each pack that arrives stays there. */
public final class ChunkSender {
  /** The most digests that one question has. */
  public static final int DIGESTS_AT_ONCE = 16_384;

  private static final int SMALLEST_PACK = 1 << 20;
  private static final int LARGEST_PACK = 8 << 20;

  /**
   * What is under way when a connection is cut is then at most a twelfth of what was to be sent.
   */
  private static final int PACKS_FOR_EACH_UNDER_WAY = 12;

  private static final int MOST_UNDER_WAY = 4;
  private static final int TRIES = 3;

  private ChunkSender() {}

  /** A project's chunks. It is called from several threads. */
  public interface Store {
    /** The indexes of those that it lacks. */
    List<Integer> missing(List<ChunkDigest> digests) throws IOException;

    void add(byte[] pack) throws IOException;

    /** Keeps the content once it has read it back. False if it lacks chunks after all. */
    boolean assemble(Scan content) throws IOException;
  }

  /** {@code meter} counts the bytes of the missing chunks, unpacked. */
  public static void send(FileChannel file, Scan scan, Store store, Meter meter)
      throws IOException {
    for (int tries = 0; tries < TRIES; tries++) {
      List<Chunk> missing = missing(scan, store);
      meter.expect(sizeOf(missing));
      List<List<Chunk>> packs = packsOf(missing);
      Parallel.forEach(
          packs,
          Math.clamp(packs.size() / PACKS_FOR_EACH_UNDER_WAY, 1, MOST_UNDER_WAY),
          chunks -> {
            store.add(PackWriter.pack(file, chunks));
            meter.add(sizeOf(chunks));
          });
      if (store.assemble(scan)) {
        return;
      }
    }
    throw new ChunkException("the server keeps losing its chunks");
  }

  private static List<Chunk> missing(Scan scan, Store store) throws IOException {
    Set<ChunkDigest> seen = new HashSet<>();
    List<Chunk> distinct =
        scan.chunks().stream().filter(chunk -> seen.add(chunk.digest())).toList();
    List<Chunk> missing = new ArrayList<>();
    for (int from = 0; from < distinct.size(); from += DIGESTS_AT_ONCE) {
      List<Chunk> some = distinct.subList(from, Math.min(distinct.size(), from + DIGESTS_AT_ONCE));
      store
          .missing(some.stream().map(Chunk::digest).toList())
          .forEach(index -> missing.add(some.get(index)));
    }
    return missing;
  }

  private static List<List<Chunk>> packsOf(List<Chunk> chunks) {
    long full =
        Math.clamp(sizeOf(chunks) / (2 * PACKS_FOR_EACH_UNDER_WAY), SMALLEST_PACK, LARGEST_PACK);
    List<List<Chunk>> packs = new ArrayList<>();
    long bytes = full;
    for (Chunk chunk : chunks) {
      if (bytes >= full) {
        packs.add(new ArrayList<>());
        bytes = 0;
      }
      packs.getLast().add(chunk);
      bytes += chunk.size();
    }
    return packs;
  }

  private static long sizeOf(List<Chunk> chunks) {
    return chunks.stream().mapToLong(Chunk::size).sum();
  }
}
