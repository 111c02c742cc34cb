package weft.chunks;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Goes through a stored content's chunks in order. It reads only those that it is asked for. */
public final class StoredChunks implements Closeable {
  private final RangeList list;
  private final PackReader packs;
  private String pack = "";
  private List<Frame> frames = List.of();
  private long left;
  private long position;
  private @Nullable Frame frame;

  /** Closing this closes the list. */
  public StoredChunks(RangeList list, Packs packs) {
    this.list = list;
    this.packs = new PackReader(packs);
  }

  /** Null after the last. */
  public @Nullable Chunk next() throws IOException {
    if (left == 0) {
      Range range = list.next();
      if (range == null) {
        return null;
      }
      pack = range.pack();
      frames = packs.index(pack).framesIn(range);
      left = (long) frames.size() * range.times();
    }
    frame = frames.get(Math.floorMod(-left--, frames.size()));
    Chunk chunk = new Chunk(frame.chunk().digest(), position, frame.chunk().size());
    position = chunk.end();
    if (position > list.size()) {
      throw new ChunkException("its chunks are longer than it is");
    }
    return chunk;
  }

  /** The chunk that {@link #next} gave is at the start of the result. It is not checked. */
  byte[] read() throws IOException {
    return packs.read(pack, requireNonNull(frame));
  }

  /**
   * Writes the chunks of those spans, each as its frame's length and a frame that needs no base.
   */
  public void send(List<Span> spans, OutputStream stream) throws IOException {
    DataOutputStream out = new DataOutputStream(stream);

    try (FrameWriter writer = new FrameWriter(new byte[0])) {
      Chunk chunk = next();
      for (Span span : spans) {
        for (; chunk != null && chunk.position() < span.end(); chunk = next()) {
          if (chunk.position() < span.offset()) {
            continue;
          }
          Frame wanted = requireNonNull(frame);
          if (packs.index(pack).base().isEmpty()) {
            out.writeInt(wanted.length());
            if (packs.packed(pack, wanted).readNBytes(writer.frame(), 0, wanted.length())
                < wanted.length()) {
              throw new ChunkException("pack " + pack + " is cut short");
            }
            out.write(writer.frame(), 0, wanted.length());
          } else {
            int length = writer.compress(read(), chunk.size());
            out.writeInt(length);
            out.write(writer.frame(), 0, length);
          }
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (list) {
      packs.close();
    }
  }
}
