package weft.chunks;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.files.FileRange;
import weft.files.Sha256;
import weft.files.WriteBehind;

/**
 * Builds a content in a file. It keeps what an earlier try left there, copies what a similar file
 * has, and fetches only the rest.
 */
public final class ChunkReceiver {
  /** The most spans that one request has. */
  public static final int SPANS_AT_ONCE = 1000;

  private final FileChannel file;
  private final List<Chunk> chunks;

  /** Whether the file has each chunk. */
  private final BitSet placed = new BitSet();

  /** Gives what {@link StoredChunks#send} writes for those spans, which are in order. */
  public interface Source {
    InputStream open(List<Span> spans) throws IOException;
  }

  /** A file that is thought to have those chunks. */
  public record Similar(FileChannel file, List<Chunk> chunks) {}

  private ChunkReceiver(FileChannel file, List<Chunk> chunks) {
    this.file = file;
    this.chunks = chunks;
  }

  /**
   * The file is synced, and has that digest, if this returns. {@code meter} counts what is fetched,
   * unpacked.
   */
  public static void receive(
      Path target,
      String sha256,
      List<Chunk> chunks,
      @Nullable Similar similar,
      Source source,
      Meter meter)
      throws IOException {
    try (FileChannel file = FileChannel.open(target, CREATE, READ, WRITE);
        WriteBehind behind = new WriteBehind(file)) {
      // The second try does not trust the similar file, which may have changed.
      for (int tries = 0; tries < 2; tries++) {
        ChunkReceiver receiver = new ChunkReceiver(file, chunks);
        receiver.keepWhatIsRight();
        if (similar != null && tries == 0) {
          receiver.copyFrom(similar);
        }
        receiver.fetchTheRest(source, meter);
        behind.finishSoon();
        if (Sha256.of(target).equals(sha256)) {
          file.force(false);
          return;
        }
      }
    }
    throw new ChunkException("its chunks do not match its SHA-256");
  }

  private void keepWhatIsRight() throws IOException {
    long size = file.truncate(chunks.getLast().end()).size();
    byte[] bytes = new byte[Chunker.LARGEST];
    for (int n = 0; n < chunks.size() && chunks.get(n).end() <= size; n++) {
      Chunk chunk = chunks.get(n);
      placed.set(
          n,
          new FileRange(file, chunk.position(), chunk.size()).readNBytes(bytes, 0, chunk.size())
                  == chunk.size()
              && chunk.isIn(bytes));
    }
  }

  private void copyFrom(Similar similar) throws IOException {
    Map<ChunkDigest, Chunk> there = new HashMap<>();
    similar.chunks.forEach(chunk -> there.putIfAbsent(chunk.digest(), chunk));
    ByteBuffer buffer = ByteBuffer.allocateDirect(Chunker.LARGEST);
    for (int n = placed.nextClearBit(0); n < chunks.size(); n = placed.nextClearBit(n + 1)) {
      Chunk chunk = chunks.get(n);
      Chunk same = there.get(chunk.digest());
      if (same != null) {
        similar.file.read(buffer.clear().limit(chunk.size()), same.position());
        if (!buffer.hasRemaining()) {
          write(buffer.flip(), chunk);
          placed.set(n);
        }
      }
    }
  }

  private void fetchTheRest(Source source, Meter meter) throws IOException {
    Map<ChunkDigest, Chunk> inFile = new HashMap<>();
    placed.stream()
        .mapToObj(chunks::get)
        .forEach(chunk -> inFile.putIfAbsent(chunk.digest(), chunk));
    List<List<Chunk>> runs = new ArrayList<>();
    for (int n = placed.nextClearBit(0); n < chunks.size(); n = placed.nextClearBit(n + 1)) {
      Chunk chunk = chunks.get(n);
      if (inFile.putIfAbsent(chunk.digest(), chunk) == null) {
        if (runs.isEmpty() || runs.getLast().getLast().end() != chunk.position()) {
          runs.add(new ArrayList<>());
        }
        runs.getLast().add(chunk);
        placed.set(n);
      }
    }
    meter.expect(runs.stream().mapToLong(run -> spanOf(run).length()).sum());
    for (int from = 0; from < runs.size(); from += SPANS_AT_ONCE) {
      fetch(runs.subList(from, Math.min(runs.size(), from + SPANS_AT_ONCE)), source, meter);
    }
    if (placed.cardinality() < chunks.size()) {
      copyFrom(new Similar(file, List.copyOf(inFile.values())));
    }
  }

  private void fetch(List<List<Chunk>> runs, Source source, Meter meter) throws IOException {
    try (FrameReader reader = new FrameReader();
        InputStream in = source.open(runs.stream().map(ChunkReceiver::spanOf).toList())) {
      for (List<Chunk> run : runs) {
        for (Chunk chunk : run) {
          byte[] length = in.readNBytes(Integer.BYTES);
          write(
              ByteBuffer.wrap(
                  reader.read(
                      chunk,
                      length.length < Integer.BYTES ? -1 : ByteBuffer.wrap(length).getInt(),
                      in),
                  0,
                  chunk.size()),
              chunk);
          meter.add(chunk.size());
        }
      }
      // Reading to the end frees the connection for the next request.
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static Span spanOf(List<Chunk> run) {
    return new Span(run.getFirst().position(), run.getLast().end() - run.getFirst().position());
  }

  private void write(ByteBuffer bytes, Chunk chunk) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes, chunk.position() + bytes.position());
    }
  }
}
