package weft.chunks;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Unpacks one frame after the other. */
final class FrameReader implements AutoCloseable {
  private static final int MAGIC = 0x28B52FFD;
  private static final int SHORTEST = 9;

  /** Such a frame needs no more memory than its chunk, so every zstd program takes it. */
  private static final int SINGLE_SEGMENT = 0x20;

  private final ZstdDecompressCtx context = new ZstdDecompressCtx();

  // They grow as needed, since a server holds a reader for each slow client.
  private byte[] packed = {};
  private byte[] plain = {};

  /** For the frames that follow. It may be empty. */
  void use(byte[] dictionary) {
    context.reset();
    if (dictionary.length > 0) {
      context.loadDict(dictionary);
    }
  }

  /** The chunk is at the start of the result, until the next call. Its digest is not checked. */
  byte[] read(Chunk chunk, int length, InputStream in) throws IOException {
    packed = length > packed.length && length <= Frame.MOST_BYTES ? new byte[length] : packed;
    plain = chunk.size() > plain.length ? new byte[chunk.size()] : plain;
    if (length < 0 || length > packed.length || in.readNBytes(packed, 0, length) < length) {
      throw new ChunkException("chunk " + chunk.digest() + " is cut short");
    }
    try {
      if (length >= SHORTEST
          && ByteBuffer.wrap(packed).getInt() == MAGIC
          && (packed[Integer.BYTES] & SINGLE_SEGMENT) != 0
          && Zstd.findFrameCompressedSize(packed, 0, length) == length
          && context.decompressByteArray(plain, 0, plain.length, packed, 0, length)
              == chunk.size()) {
        return plain;
      }
    } catch (ZstdException _) {
      // The same fault as any other of the frame.
    }
    throw new ChunkException(
        "chunk " + chunk.digest() + " is not one zstd frame of its stated size");
  }

  @Override
  public void close() {
    context.close();
  }
}
