package weft.chunks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import weft.files.FileRange;

/**
 * What a pack says of itself. Its head comes first and its entries last, both in frames that zstd
 * skips.
 *
 * @param base what zstd needs as its dictionary to unpack the frames; mostly nothing
 */
public record PackIndex(List<Range> base, List<Frame> frames) {
  public static final int MOST_PACK_BYTES = 32 << 20;
  static final int MOST_CHUNKS = 4096;
  static final int MOST_BASE_RANGES = 64;

  private static final String VERSION = "weft-chunks 1 ";
  private static final int SKIPPED_FRAME = 0x184D2A50;
  private static final int SKIPPED_HEAD = 2 * Integer.BYTES;
  private static final int LONGEST_HEAD = 8192;

  /** Its frames fill the pack exactly. Their bytes are not read. */
  public static PackIndex read(FileChannel pack) throws IOException {
    long size = pack.size();
    if (size > MOST_PACK_BYTES) {
      throw new ChunkException("it is over 32 MiB");
    }
    byte[] start = new FileRange(pack, 0, LONGEST_HEAD).readAllBytes();
    List<Range> base = baseIn(start);
    int count =
        ByteBuffer.wrap(new FileRange(pack, size - Integer.BYTES, Integer.BYTES).readAllBytes())
            .getInt();
    long tail = SKIPPED_HEAD + (long) count * Frame.ENTRY_BYTES + Integer.BYTES;
    if (count < 1
        || tail > size
        || !Arrays.equals(
            new FileRange(pack, size - tail, SKIPPED_HEAD).readAllBytes(),
            skippedHead((int) tail - SKIPPED_HEAD))) {
      throw new ChunkException("it is cut short, or its index is damaged");
    } else if (count > MOST_CHUNKS) {
      throw new ChunkException("it has over 4,096 chunks");
    }
    PackIndex index =
        of(base, ByteBuffer.wrap(new FileRange(pack, size - tail, tail).readAllBytes()));
    if (index.frames.getLast().end() != size - tail) {
      throw new ChunkException("its index does not fit its chunks");
    }
    return index;
  }

  /** From what {@link #bytes} gave. */
  public static PackIndex parse(byte[] bytes) throws ChunkException {
    List<Range> base = baseIn(Arrays.copyOf(bytes, Math.min(bytes.length, LONGEST_HEAD)));
    return of(base, ByteBuffer.wrap(bytes).position(head(base).length));
  }

  /** The pack without its frames. */
  public byte[] bytes() {
    byte[] head = head(base);
    byte[] tail = tail();
    return ByteBuffer.allocate(head.length + tail.length).put(head).put(tail).array();
  }

  public SortedSet<String> basePacks() {
    return base.stream().map(Range::pack).collect(Collectors.toCollection(TreeSet::new));
  }

  /** Those of a range of this pack, once. */
  List<Frame> framesIn(Range range) throws ChunkException {
    List<Frame> held = frames.stream().filter(range::holds).toList();
    if (held.stream().mapToLong(Frame::length).sum() != range.length()) {
      throw new ChunkException("a range does not fit the chunks of pack " + range.pack());
    }
    return held;
  }

  static byte[] head(List<Range> base) {
    byte[] text =
        (VERSION
                + base.size()
                + "\n"
                + base.stream().map(Range::line).collect(Collectors.joining()))
            .getBytes(US_ASCII);
    return ByteBuffer.allocate(SKIPPED_HEAD + text.length)
        .put(skippedHead(text.length))
        .put(text)
        .array();
  }

  byte[] tail() {
    int length = frames.size() * Frame.ENTRY_BYTES + Integer.BYTES;
    ByteBuffer tail = ByteBuffer.allocate(SKIPPED_HEAD + length).put(skippedHead(length));
    frames.forEach(frame -> tail.put(frame.chunk().entry()).putInt(frame.length()));
    return tail.putInt(frames.size()).array();
  }

  private static List<Range> baseIn(byte[] start) throws ChunkException {
    String text = new String(start, ISO_8859_1);
    int length =
        start.length < SKIPPED_HEAD
            ? 0
            : ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).getInt(Integer.BYTES);
    if (length > 0 && length <= start.length - SKIPPED_HEAD) {
      List<Range> base =
          text.substring(SKIPPED_HEAD, SKIPPED_HEAD + length)
              .lines()
              .skip(1)
              .limit(MOST_BASE_RANGES)
              .flatMap(line -> Range.parse(line).stream())
              .toList();
      if (base.stream().allMatch(range -> range.times() == 1)
          && text.startsWith(new String(head(base), ISO_8859_1))) {
        return base;
      }
    }
    throw new ChunkException(
        text.startsWith("weft-chunks ", SKIPPED_HEAD) && !text.startsWith(VERSION, SKIPPED_HEAD)
            ? "it is cut short or damaged, or needs a later release of Weft"
            : "it is cut short, or does not start as a pack does");
  }

  private static PackIndex of(List<Range> base, ByteBuffer tail) throws ChunkException {
    List<Frame> frames = new ArrayList<>();
    int offset = head(base).length;
    tail.position(tail.position() + SKIPPED_HEAD);
    while (tail.remaining() >= Frame.ENTRY_BYTES) {
      Frame frame =
          new Frame(
              Chunk.read(tail, frames.isEmpty() ? 0 : frames.getLast().chunk().end()),
              offset,
              tail.getInt());
      if (frame.length() < 1 || frame.length() > Frame.MOST_BYTES) {
        throw new ChunkException("it lists a frame that is empty, or longer than any chunk's");
      }
      frames.add(frame);
      offset = frame.end();
    }
    return new PackIndex(base, frames);
  }

  private static byte[] skippedHead(int length) {
    return ByteBuffer.allocate(SKIPPED_HEAD)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(SKIPPED_FRAME)
        .putInt(length)
        .array();
  }
}
