package weft.convert.svn;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** Applies a delta in Subversion's format svndiff 0, which is that of all dumps. */
final class SvnDelta {
  /** Subversion's own windows have 100 kB. */
  private static final int LARGEST_WINDOW = 16 << 20;

  private static final int FROM_SOURCE = 0;
  private static final int FROM_TARGET = 1;
  private static final int FROM_NEW_DATA = 2;

  private SvnDelta() {}

  /** Gives a part of the content that the delta was made against. */
  interface Base {
    InputStream open(long offset, int length);
  }

  static void apply(InputStream delta, Base base, long baseSize, OutputStream out)
      throws IOException {
    if (!Arrays.equals(delta.readNBytes(4), new byte[] {'S', 'V', 'N', 0})) {
      throw new MalformedDumpException("its delta is not in the format svndiff 0");
    }
    for (int first = delta.read(); first >= 0; first = delta.read()) {
      long sourceOffset = number(first, delta);
      int sourceLength = length(delta);
      byte[] target = new byte[length(delta)];
      int instructionsLength = length(delta);
      int dataLength = length(delta);
      require(sourceLength == 0 || sourceOffset <= baseSize - sourceLength);
      InputStream instructions = new ByteArrayInputStream(delta.readNBytes(instructionsLength));
      InputStream data = new ByteArrayInputStream(delta.readNBytes(dataLength));
      fill(target, instructions, base.open(sourceOffset, sourceLength).readAllBytes(), data);
      out.write(target);
    }
  }

  private static void fill(byte[] target, InputStream instructions, byte[] source, InputStream data)
      throws IOException {
    int filled = 0;
    for (int instruction = instructions.read();
        instruction >= 0;
        instruction = instructions.read()) {
      int length = (instruction & 0x3f) == 0 ? length(instructions) : instruction & 0x3f;
      require(length <= target.length - filled);
      switch (instruction >> 6) {
        case FROM_SOURCE -> {
          int from = length(instructions);
          require(length <= source.length - from);
          System.arraycopy(source, from, target, filled, length);
        }
        case FROM_TARGET -> {
          int from = length(instructions);
          require(from < filled);
          // It may run into what it writes, and so repeat a pattern.
          for (int n = 0; n < length; n++) {
            target[filled + n] = target[from + n];
          }
        }
        case FROM_NEW_DATA ->
            require(length == 0 || data.readNBytes(target, filled, length) == length);
        default -> require(false);
      }
      filled += length;
    }
    require(filled == target.length);
  }

  private static int length(InputStream in) throws IOException {
    long length = number(in.read(), in);
    require(length <= LARGEST_WINDOW);
    return (int) length;
  }

  /** Seven bits in each byte, the highest first. */
  private static long number(int first, InputStream in) throws IOException {
    long number = 0;
    for (int next = first; ; next = in.read()) {
      require(next >= 0 && number < 1L << 48);
      number = number << 7 | (next & 0x7f);
      if (next < 0x80) {
        return number;
      }
    }
  }

  private static void require(boolean sound) throws MalformedDumpException {
    if (!sound) {
      throw new MalformedDumpException(
          "its delta is malformed, or does not fit the revision before it");
    }
  }
}
