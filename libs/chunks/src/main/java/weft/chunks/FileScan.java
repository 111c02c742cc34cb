package weft.chunks;

import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import weft.files.FileRange;
import weft.files.Parallel;

/**
 * Scans a file on all cores. Where an earlier content's next chunk follows again, its digest proves
 * the cut, which saves looking for it.
 */
public final class FileScan {
  static final int PART = 32 << 20;
  private static final int SHORTEST_STRETCH = 8 * Chunker.LARGEST;
  private static final long LONGEST_STRETCH = 256 << 20;

  private final FileChannel file;
  private final long size;
  private final List<Chunk> earlier;
  private final Meter meter;
  private final int threads = Runtime.getRuntime().availableProcessors();
  private final List<Chunk> chunks = new ArrayList<>();

  private FileScan(FileChannel file, List<Chunk> earlier, Meter meter) throws IOException {
    this.file = file;
    size = file.size();
    this.earlier = earlier;
    this.meter = meter;
  }

  /** The same as {@link Scan#of} gives. {@code earlier} is a scan of any content, or empty. */
  public static Scan of(FileChannel file, List<Chunk> earlier, Meter meter) throws IOException {
    return new FileScan(file, earlier, meter).run();
  }

  private Scan run() throws IOException {
    if (earlier.isEmpty()) {
      return inParts();
    }
    Map<ChunkDigest, Integer> places = new HashMap<>();
    for (int n = 0; n < earlier.size(); n++) {
      places.putIfAbsent(earlier.get(n).digest(), n);
    }
    try (Parallel parallel = new Parallel(threads)) {
      long stretch = SHORTEST_STRETCH;
      for (int next = 0; end() < size; ) {
        boolean resembles = next >= 0 && takeEqual(next, parallel) > 0;
        stretch = resembles ? SHORTEST_STRETCH : Math.min(2 * stretch, LONGEST_STRETCH);
        cut(Math.min(stretch, size - end()));
        Integer place = chunks.isEmpty() ? null : places.get(chunks.getLast().digest());
        next = place == null ? -1 : place + 1;
      }
    }
    return new Scan(size, chunks);
  }

  /**
   * Each thread scans a part as if a chunk began there. Its cuts are the true ones from the first
   * that the chunks before it reach, which is nearly always one of its first few.
   */
  private Scan inParts() throws IOException {
    try (Parallel parallel = new Parallel(threads)) {
      List<Future<List<Chunk>>> parts = new ArrayList<>();
      for (long from = 0; from < size; from += PART) {
        long start = from;
        parts.add(parallel.start(() -> scanPart(start)));
      }
      for (Future<List<Chunk>> part : parts) {
        byte[] bytes = new byte[Chunker.LARGEST];
        for (Chunk chunk : Parallel.await(part)) {
          while (end() < chunk.position()) {
            chunks.add(chunkAt(end(), bytes));
          }
          if (end() == chunk.position()) {
            chunks.add(chunk);
          }
        }
      }
      byte[] bytes = new byte[Chunker.LARGEST];
      while (end() < size) {
        chunks.add(chunkAt(end(), bytes));
      }
    }
    return new Scan(size, chunks);
  }

  private List<Chunk> scanPart(long start) throws IOException {
    List<Chunk> found = new ArrayList<>();
    byte[] bytes = new byte[SHORTEST_STRETCH];
    long stop = Math.min(size, start + PART);
    for (long position = start; position < stop; ) {
      int filled = fill(position, bytes);
      int from = 0;
      while (position + from < stop
          && (filled - from >= Chunker.LARGEST || position + filled == size)) {
        int length = Chunker.cut(bytes, from, filled) - from;
        found.add(new Chunk(ChunkDigest.of(bytes, from, length), position + from, length));
        from += length;
      }
      meter.add(Math.min(from, stop - position));
      position += from;
    }
    return found;
  }

  private Chunk chunkAt(long position, byte[] bytes) throws IOException {
    int length = Chunker.cut(bytes, 0, fill(position, bytes));
    return new Chunk(ChunkDigest.of(bytes, 0, length), position, length);
  }

  private int fill(long position, byte[] bytes) throws IOException {
    int wanted = (int) Math.min(bytes.length, size - position);
    if (new FileRange(file, position, wanted).readNBytes(bytes, 0, wanted) < wanted) {
      throw new EOFException("the file has become shorter");
    }
    return wanted;
  }

  /** Takes the earlier chunks from that one on, for as long as the file has them. */
  private int takeEqual(int first, Parallel parallel) throws IOException {
    // The last one ended with its content, and not at a cut.
    AtomicInteger unequal = new AtomicInteger(Math.max(first, earlier.size() - 1));
    if (first == unequal.get()) {
      return 0;
    }
    long shift = end() - earlier.get(first).position();
    AtomicInteger next = new AtomicInteger(first);
    parallel.forEach(
        Collections.nCopies(threads, shift),
        _ -> {
          byte[] bytes = new byte[Chunker.LARGEST];
          for (int n = next.getAndIncrement(); n < unequal.get(); n = next.getAndIncrement()) {
            Chunk chunk = earlier.get(n);
            int read =
                new FileRange(file, chunk.position() + shift, chunk.size())
                    .readNBytes(bytes, 0, chunk.size());
            if (read == chunk.size() && chunk.end() + shift <= size && chunk.isIn(bytes)) {
              meter.add(read);
            } else {
              unequal.accumulateAndGet(n, Math::min);
            }
          }
        });
    earlier.subList(first, unequal.get()).forEach(this::append);
    return unequal.get() - first;
  }

  private void cut(long length) throws IOException {
    long start = end();
    Scan part = Scan.of(new FileRange(file, start, length));
    if (part.size() < length) {
      throw new EOFException("the file has become shorter");
    }
    part.chunks()
        .subList(0, part.chunks().size() - (start + length < size ? 1 : 0))
        .forEach(this::append);
    meter.add(end() - start);
  }

  private void append(Chunk chunk) {
    chunks.add(new Chunk(chunk.digest(), end(), chunk.size()));
  }

  private long end() {
    return chunks.isEmpty() ? 0 : chunks.getLast().end();
  }
}
