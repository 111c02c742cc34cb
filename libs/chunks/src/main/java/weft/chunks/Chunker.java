package weft.chunks;

/**
 * Finds where chunks end, by FastCDC (Xia and others, USENIX ATC 2016). A cut depends only on the
 * 64 bytes before it and on the chunk's length, so an edit moves no cut that is far from it. Any
 * change here would make every file look new.
 */
public final class Chunker {
  /** A content that is no text is stored in chunks from this size on. */
  public static final long LARGE = 1 << 20;

  public static final int SMALLEST = 16 << 10;
  static final int USUAL = 48 << 10;
  static final int LARGEST = 256 << 10;

  /** A cut is rare before the usual size and likely after it, which keeps most chunks near that. */
  private static final long BEFORE_USUAL = -1L << (64 - 17);

  private static final long AFTER_USUAL = -1L << (64 - 14);

  static final long[] GEAR = new long[256];

  static {
    for (int value = 0; value < GEAR.length; value++) {
      GEAR[value] = ChunkDigest.of(new byte[] {(byte) value}, 0, 1).first();
    }
  }

  private Chunker() {}

  /**
   * The end of the chunk at {@code from}. Up to {@code end} are the largest chunk, or all the rest.
   */
  static int cut(byte[] bytes, int from, int end) {
    int last = Math.min(end, from + LARGEST);
    int usual = Math.min(last, from + USUAL);
    long hash = 0;
    for (int at = from + SMALLEST; at < usual; at++) {
      hash = (hash << 1) + GEAR[bytes[at] & 0xFF];
      if ((hash & BEFORE_USUAL) == 0) {
        return at + 1;
      }
    }
    for (int at = usual; at < last; at++) {
      hash = (hash << 1) + GEAR[bytes[at] & 0xFF];
      if ((hash & AFTER_USUAL) == 0) {
        return at + 1;
      }
    }
    return last;
  }
}
