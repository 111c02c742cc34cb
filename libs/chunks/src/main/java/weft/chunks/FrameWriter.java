package weft.chunks;

import com.github.luben.zstd.ZstdCompressCtx;

/** Compresses one chunk after the other. */
final class FrameWriter implements AutoCloseable {
  private static final int LEVEL = 3;

  /** Lower levels have too few places in their tables for a dictionary of megabytes. */
  private static final int LEVEL_WITH_DICTIONARY = 9;

  private final ZstdCompressCtx context = new ZstdCompressCtx().setLevel(LEVEL);
  private final byte[] frame = new byte[Frame.MOST_BYTES];

  /** {@code dictionary} may be empty. */
  FrameWriter(byte[] dictionary) {
    if (dictionary.length > 0) {
      context.setLevel(LEVEL_WITH_DICTIONARY).loadDict(dictionary);
    }
  }

  /** Returns the length of the {@link #frame}. */
  int compress(byte[] plain, int size) {
    return context.compressByteArray(frame, 0, frame.length, plain, 0, size);
  }

  /** It starts with the last chunk's frame. */
  byte[] frame() {
    return frame;
  }

  @Override
  public void close() {
    context.close();
  }
}
