package weft.sccs.bytes;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** Takes lines of any length from a stream, without holding one whole. */
public final class Lines {
  /** Lines are hashed in pieces of this size, so that a hash does not depend on the buffering. */
  private static final int PIECE = 4096;

  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  private final Input input;

  public Lines(InputStream in) {
    input = new Input(in, 4 * PIECE);
  }

  public boolean hasMore() throws IOException {
    return input.hasMore();
  }

  /** Passes the next line, and returns its hash. */
  public long hash(long seed) throws IOException {
    long hash = seed;
    while (true) {
      if (input.limit - input.position < PIECE && input.limit == input.bytes.length) {
        input.readMore();
      }
      int stop = Math.min(input.limit, input.position + PIECE);
      int to = Bytes.findNewline(input.bytes, input.position, stop);
      int at = input.position;
      for (; at <= to - Long.BYTES; at += Long.BYTES) {
        hash = mix(hash ^ Bytes.word(input.bytes, at));
      }
      long tail = (long) to - at;
      for (; at < to; at++) {
        tail = tail << 8 | (input.bytes[at] & 0xFF);
      }
      hash = mix(mix(hash) ^ tail);
      input.position = to < stop ? to + 1 : to;
      if (to < stop || !input.hasMore()) {
        return hash;
      }
    }
  }

  private static long mix(long value) {
    return value * MULTIPLIER ^ Math.unsignedMultiplyHigh(value, MULTIPLIER);
  }

  public void copyLine(OutputStream out) throws IOException {
    boolean ended = false;
    while (!ended && input.hasMore()) {
      int newline = Bytes.findNewline(input.bytes, input.position, input.limit);
      ended = newline < input.limit;
      int to = ended ? newline + 1 : newline;
      out.write(input.bytes, input.position, to - input.position);
      input.position = to;
    }
  }

  /** Passes these bytes, or returns false if they are not what comes next. */
  public boolean skip(byte[] bytes, int from, int to) throws IOException {
    int at = from;
    while (at < to && input.hasMore()) {
      int count = Math.min(to - at, input.limit - input.position);
      if (!Arrays.equals(
          bytes, at, at + count, input.bytes, input.position, input.position + count)) {
        return false;
      }
      at += count;
      input.position += count;
    }
    return at == to;
  }
}
