package weft.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * Finds the samples in a WAV, AU or AIFF file, and refuses any that a CD cannot hold as they are.
 */
public final class SoundFile {
  private static final int PCM = 1;
  private static final int EXTENSIBLE = 0xFFFE;
  private static final int MOST_CHUNKS = 10_000;

  private final Path file;
  private final FileChannel channel;

  private SoundFile(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Its first bytes tell the format, whatever its name says. */
  public static Extent samples(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      SoundFile sound = new SoundFile(file, channel);
      ByteBuffer start = sound.read(0, 12);
      return switch (tag(start, 0).equals(".snd") ? "AU" : tag(start, 0) + tag(start, 8)) {
        case "AU" -> sound.au();
        case "RIFFWAVE" -> sound.wave();
        case "FORMAIFF" -> sound.aiff();
        default -> throw sound.refusal("it is not a WAV, AU or AIFF file");
      };
    }
  }

  private Extent au() throws IOException {
    ByteBuffer header = read(0, 24);
    requireCdAudio(header.getInt(12) == 3, header.getInt(20), 16, header.getInt(16));
    return extent(
        Integer.toUnsignedLong(header.getInt(4)), Integer.toUnsignedLong(header.getInt(8)), true);
  }

  private Extent wave() throws IOException {
    Extent format = chunk("fmt ", ByteOrder.LITTLE_ENDIAN);
    ByteBuffer fields = read(format.offset(), 16).order(ByteOrder.LITTLE_ENDIAN);
    // The extensible format names the real one at the start of a GUID.
    int coding =
        fields.getChar(0) == EXTENSIBLE && format.length() >= 40
            ? read(format.offset() + 24, 2).order(ByteOrder.LITTLE_ENDIAN).getChar(0)
            : fields.getChar(0);
    requireCdAudio(coding == PCM, fields.getChar(2), fields.getChar(14), fields.getInt(4));
    Extent data = chunk("data", ByteOrder.LITTLE_ENDIAN);
    return extent(data.offset(), data.length(), false);
  }

  private Extent aiff() throws IOException {
    ByteBuffer fields = read(chunk("COMM", ByteOrder.BIG_ENDIAN).offset(), 18);
    // The rate is a float of 80 bits.
    requireCdAudio(
        true,
        fields.getChar(0),
        fields.getChar(6),
        (int) Math.scalb((double) fields.getChar(10), fields.getChar(8) - 16383 - 15));
    Extent data = chunk("SSND", ByteOrder.BIG_ENDIAN);
    long skipped = 8 + Integer.toUnsignedLong(read(data.offset(), 4).getInt(0));
    return extent(data.offset() + skipped, data.length() - skipped, true);
  }

  private Extent chunk(String name, ByteOrder order) throws IOException {
    long at = 12;
    for (int n = 0; n < MOST_CHUNKS && at + 8 <= channel.size(); n++) {
      ByteBuffer header = read(at, 8).order(order);
      long length = Integer.toUnsignedLong(header.getInt(4));
      if (tag(header, 0).equals(name)) {
        return new Extent(file, at + 8, length, false);
      }
      at += 8 + length + length % 2;
    }
    throw refusal("it has no '" + name + "' chunk");
  }

  /**
   * A program that wrote to a pipe could not know the length, and gave about the largest there is.
   */
  private Extent extent(long offset, long length, boolean bigEndian) throws IOException {
    long rest = channel.size() - offset;
    if (rest < 0 || length < 0 || (length > rest && length < 0x7FFF_0000L)) {
      throw new IOException(
          file
              + ": it is cut short: its header promises "
              + length
              + " bytes of samples, and "
              + Math.max(0, rest)
              + " are there; make it again");
    }
    return new Extent(file, offset, Math.min(length, rest), bigEndian);
  }

  private void requireCdAudio(boolean linear, int channels, int bits, int rate) throws IOException {
    if (!linear || channels != 2 || bits != 16 || rate != 44_100) {
      throw refusal(
          "inappropriate audio coding: "
              + (linear
                  ? channels + " channels of " + bits + " bits at " + rate + " Hz"
                  : "it is not 16-bit PCM"));
    }
  }

  private ByteBuffer read(long at, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, at + bytes.position()) < 0) {
        throw refusal("its header is cut short");
      }
    }
    return bytes;
  }

  private static String tag(ByteBuffer bytes, int at) {
    return ISO_8859_1.decode(bytes.slice(at, 4)).toString();
  }

  private IOException refusal(String cause) {
    return new IOException(
        file + ": " + cause + "; convert it to a stereo WAV of 16 bits at 44,100 Hz");
  }
}
