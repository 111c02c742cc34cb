package weft.chunks;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import weft.files.Parallel;

/** Gives a store the chunks of a file that it lacks. Each pack that arrives stays there. */
public final class ChunkSender {
  /** The most digests that one question has. */
  public static final int DIGESTS_AT_ONCE = 16_384;

  private static final int SMALLEST_PACK = 1 << 20;
  private static final int LARGEST_PACK = 16 << 20;

  /**
   * What is under way when a connection is cut is then at most a twelfth of what was to be sent.
   */
  private static final int PACKS_FOR_EACH_UNDER_WAY = 12;

  private static final int MOST_UNDER_WAY = 6;
  private static final int TRIES = 4;

  private ChunkSender() {}

  /** A project's chunks. It is called from several threads. */
  public interface Store {
    /** The indexes of those that it lacks. */
    List<Integer> missing(List<ChunkDigest> digests) throws IOException;

    /** The buffer is used again afterwards. */
    void add(ByteArrayOutputStream pack) throws IOException;

    /**
     * Keeps the content once it has read it back, and gives its SHA-256. Empty if it lacks chunks
     * after all.
     */
    Optional<String> assemble(Scan content) throws IOException;
  }

  /** Returns the content's SHA-256. */
  public static String send(FileChannel file, Scan scan, Store store) throws IOException {
    return send(file, scan, List.of(), store, new Meter());
  }

  /**
   * The same. It first assumes that the store has the chunks {@code stored}. {@code meter} counts
   * the bytes of the missing ones, unpacked.
   */
  public static String send(
      FileChannel file, Scan scan, List<Chunk> stored, Store store, Meter meter)
      throws IOException {
    for (int tries = 0; tries < TRIES; tries++) {
      List<Chunk> missing = missing(scan, tries == 0 ? stored : List.of(), store);
      meter.expect(sizeOf(missing));
      List<List<Chunk>> packs = packsOf(missing);
      // Collecting a new buffer for each pack would cost as much as filling it.
      ThreadLocal<ByteArrayOutputStream> buffers =
          ThreadLocal.withInitial(
              () ->
                  new ByteArrayOutputStream((int) sizeOf(packs.getFirst()) + 2 * Chunker.LARGEST));
      Parallel.forEach(
          packs,
          Math.clamp(packs.size() / PACKS_FOR_EACH_UNDER_WAY, 1, MOST_UNDER_WAY),
          chunks -> {
            PackWriter.pack(file, chunks, buffers.get());
            store.add(buffers.get());
            meter.add(sizeOf(chunks));
          });
      Optional<String> sha256 = store.assemble(scan);
      if (sha256.isPresent()) {
        return sha256.get();
      }
    }
    throw new ChunkException("the server keeps losing its chunks");
  }

  private static List<Chunk> missing(Scan scan, List<Chunk> stored, Store store)
      throws IOException {
    Set<ChunkDigest> seen = new HashSet<>();
    stored.forEach(chunk -> seen.add(chunk.digest()));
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
