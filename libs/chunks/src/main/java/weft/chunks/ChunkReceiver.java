package weft.chunks;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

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
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.BackgroundDigest;
import weft.files.DirectOutput;
import weft.files.DirectReader;
import weft.files.FileRange;

/**
 * Builds a content in a file. It keeps what an earlier try left there, copies what a similar file
 * has, and fetches only the rest.
 */
public final class ChunkReceiver {
  /** The most spans that one request has. */
  public static final int SPANS_AT_ONCE = 1000;

  private static final int BYTES_AT_ONCE = 4 << 20;

  private final FileChannel file;

  /** Takes the chunks in their order, as the digest does. */
  private final DirectOutput inOrder;

  private final List<Chunk> chunks;
  private final BackgroundDigest digest;
  private final byte[] buffer = new byte[Chunker.LARGEST];

  /** Where the file has each chunk, or will once it is fetched. */
  private final Map<ChunkDigest, Chunk> inFile = new HashMap<>();

  /** Whether the file has each chunk in its own place. */
  private final BitSet placed = new BitSet();

  /** How many chunks from the start have gone into the digest. */
  private int digested;

  /** Gives what {@link StoredChunks#send} writes for those spans, which are in order. */
  public interface Source {
    InputStream open(List<Span> spans) throws IOException;
  }

  /** A file from {@link DirectIo#open} that is thought to have those chunks. */
  public record Similar(FileChannel file, List<Chunk> chunks) {}

  private ChunkReceiver(
      FileChannel file, DirectOutput inOrder, List<Chunk> chunks, BackgroundDigest digest) {
    this.inOrder = inOrder;
    this.file = file;
    this.chunks = chunks;
    this.digest = digest;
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
    try (FileChannel file = FileChannel.open(target, CREATE, READ, WRITE)) {
      Similar nothing = new Similar(file, List.of());
      // The second try does not trust the similar file, which may have changed.
      for (Similar other : List.of(similar == null ? nothing : similar, nothing)) {
        try (BackgroundDigest digest = new BackgroundDigest()) {
          try (DirectOutput inOrder = new DirectOutput(target, file, BYTES_AT_ONCE)) {
            new ChunkReceiver(file, inOrder, chunks, digest).build(other, source, meter);
          }
          if (digest.hex().equals(sha256)) {
            file.force(false);
            return;
          }
        }
      }
    }
    throw new ChunkException("its chunks do not match its SHA-256");
  }

  /** It fetches before it copies, so that no connection waits for the disk. */
  private void build(Similar similar, Source source, Meter meter) throws IOException {
    keepWhatIsRight();
    Map<ChunkDigest, Chunk> inSimilar = new HashMap<>();
    similar.chunks.forEach(chunk -> inSimilar.putIfAbsent(chunk.digest(), chunk));
    List<List<Chunk>> runs = runsToFetch(inSimilar.keySet());
    meter.expect(runs.stream().mapToLong(run -> spanOf(run).length()).sum());
    for (int from = 0; from < runs.size(); from += SPANS_AT_ONCE) {
      fetch(runs.subList(from, Math.min(runs.size(), from + SPANS_AT_ONCE)), source, meter);
    }
    inOrder.flush();
    try (DirectReader reader = new DirectReader(BYTES_AT_ONCE)) {
      while (digested < chunks.size()) {
        Chunk chunk = chunks.get(digested);
        Chunk here = placed.get(digested) ? chunk : inFile.get(chunk.digest());
        if (here == null) {
          Chunk there = requireNonNull(inSimilar.get(chunk.digest()));
          reader
              .range(similar.file, there.position(), there.size())
              .readNBytes(buffer, 0, there.size());
        } else {
          read(here);
        }
        append(buffer, chunk);
      }
    }
  }

  private void append(byte[] bytes, Chunk chunk) throws IOException {
    digest.write(bytes, 0, chunk.size());
    inOrder.write(bytes, 0, chunk.size());
    digested++;
  }

  private void keepWhatIsRight() throws IOException {
    long size = file.truncate(chunks.getLast().end()).size();
    for (int n = 0; n < chunks.size() && chunks.get(n).end() <= size; n++) {
      Chunk chunk = chunks.get(n);
      read(chunk);
      if (chunk.isIn(buffer)) {
        placed.set(n);
        inFile.putIfAbsent(chunk.digest(), chunk);
      }
    }
  }

  private List<List<Chunk>> runsToFetch(Set<ChunkDigest> atHand) {
    List<List<Chunk>> runs = new ArrayList<>();
    for (int n = placed.nextClearBit(0); n < chunks.size(); n = placed.nextClearBit(n + 1)) {
      Chunk chunk = chunks.get(n);
      if (!atHand.contains(chunk.digest()) && inFile.putIfAbsent(chunk.digest(), chunk) == null) {
        if (runs.isEmpty() || runs.getLast().getLast().end() != chunk.position()) {
          runs.add(new ArrayList<>());
        }
        runs.getLast().add(chunk);
        placed.set(n);
      }
    }
    return runs;
  }

  private void fetch(List<List<Chunk>> runs, Source source, Meter meter) throws IOException {
    try (FrameReader reader = new FrameReader();
        InputStream in = source.open(runs.stream().map(ChunkReceiver::spanOf).toList())) {
      for (List<Chunk> run : runs) {
        for (Chunk chunk : run) {
          byte[] length = in.readNBytes(Integer.BYTES);
          byte[] bytes =
              reader.read(
                  chunk, length.length < Integer.BYTES ? -1 : ByteBuffer.wrap(length).getInt(), in);
          if (chunk.equals(chunks.get(digested))) {
            append(bytes, chunk);
          } else {
            write(bytes, chunk);
          }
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

  /** If the file is too short, the digest shows it. */
  private void read(Chunk chunk) throws IOException {
    new FileRange(file, chunk.position(), chunk.size()).readNBytes(buffer, 0, chunk.size());
  }

  private void write(byte[] bytes, Chunk chunk) throws IOException {
    for (ByteBuffer rest = ByteBuffer.wrap(bytes, 0, chunk.size()); rest.hasRemaining(); ) {
      file.write(rest, chunk.position() + rest.position());
    }
  }
}
