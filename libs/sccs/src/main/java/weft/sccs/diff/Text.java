package weft.sccs.diff;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Bytes as lines. Each line keeps its line end, which the last may lack. */
public final class Text {
  /** The largest content that is compared and merged by lines. */
  public static final int MAX_BYTES = 32 << 20;

  /** Lines cost more memory than their bytes do. */
  private static final int MAX_LINES = 2_000_000;

  private final byte[] bytes;
  private final int[] starts;

  /** It keeps the array, which must not change. */
  public Text(byte[] bytes) {
    this.bytes = bytes;
    starts =
        IntStream.rangeClosed(0, bytes.length)
            .filter(at -> at == 0 || at == bytes.length || bytes[at - 1] == '\n')
            .toArray();
  }

  /** Whether content is text: it has no NUL, and is within the limits. */
  public static boolean isText(byte[] bytes) {
    Detector detector = new Detector();
    detector.write(bytes, 0, bytes.length);
    return detector.isText();
  }

  public static boolean isText(Path file) throws IOException {
    return Files.size(file) <= MAX_BYTES && detect(file);
  }

  private static boolean detect(Path file) throws IOException {
    Detector detector = new Detector();
    Files.copy(file, detector);
    return detector.isText();
  }

  /** Tells whether what is written to it is text. */
  public static final class Detector extends OutputStream {
    private long size;
    private long lines;
    private boolean hasNul;

    public boolean isText() {
      return !hasNul && size <= MAX_BYTES && lines <= MAX_LINES;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] part, int from, int length) {
      size += length;
      if (isText()) {
        for (int at = from; at < from + length; at++) {
          hasNul |= part[at] == 0;
          lines += part[at] == '\n' ? 1 : 0;
        }
      }
    }
  }

  public int lines() {
    return starts.length - 1;
  }

  /** Lines count from 0. */
  public byte[] line(int line) {
    return Arrays.copyOfRange(bytes, starts[line], starts[line + 1]);
  }

  void write(int from, int to, OutputStream out) throws IOException {
    out.write(bytes, starts[from], starts[to] - starts[from]);
  }

  boolean sameLine(int line, Text other, int otherLine) {
    return Arrays.equals(
        bytes,
        starts[line],
        starts[line + 1],
        other.bytes,
        other.starts[otherLine],
        other.starts[otherLine + 1]);
  }

  boolean lacksNewline(int line) {
    return bytes[starts[line + 1] - 1] != '\n';
  }

  boolean usesCrlf() {
    return lines() > 0
        && starts[1] > 1
        && bytes[starts[1] - 1] == '\n'
        && bytes[starts[1] - 2] == '\r';
  }

  long[] hashes() {
    long[] hashes = new long[lines()];
    for (int line = 0; line < hashes.length; line++) {
      long hash = 0;
      for (int at = starts[line]; at < starts[line + 1]; at++) {
        hash = (hash + bytes[at] + 129) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 32;
      }
      hashes[line] = hash;
    }
    return hashes;
  }
}
