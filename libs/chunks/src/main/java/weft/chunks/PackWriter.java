package weft.chunks;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import weft.files.FileRange;

/** Makes one pack in memory. */
public final class PackWriter implements AutoCloseable {
  private final List<Range> base;
  private final FrameWriter writer;
  private final List<Frame> frames = new ArrayList<>();
  private final ByteArrayOutputStream out;

  /**
   * {@code dictionary} is what {@code base} unpacks to. The pack goes to {@code out}, which must be
   * empty.
   */
  PackWriter(List<Range> base, byte[] dictionary, ByteArrayOutputStream out) {
    this.base = base;
    writer = new FrameWriter(dictionary);
    this.out = out;
    out.writeBytes(PackIndex.head(base));
  }

  /** Packs those chunks of a content, with no base, in place of what {@code out} holds. */
  public static void pack(FileChannel content, List<Chunk> chunks, ByteArrayOutputStream out)
      throws IOException {
    byte[] plain = new byte[Chunker.LARGEST];
    out.reset();
    try (PackWriter pack = new PackWriter(List.of(), new byte[0], out)) {
      for (Chunk chunk : chunks) {
        if (new FileRange(content, chunk.position(), chunk.size())
                .readNBytes(plain, 0, chunk.size())
            < chunk.size()) {
          throw new EOFException("the file has become shorter");
        }
        pack.add(chunk, plain);
      }
      pack.finish();
    }
  }

  void add(Chunk chunk, byte[] plain) {
    int length = writer.compress(plain, chunk.size());
    frames.add(new Frame(chunk, out.size(), length));
    out.write(writer.frame(), 0, length);
  }

  void finish() {
    out.writeBytes(new PackIndex(base, frames).tail());
  }

  @Override
  public void close() {
    writer.close();
  }
}
