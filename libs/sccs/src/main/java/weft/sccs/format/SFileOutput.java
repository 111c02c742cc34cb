package weft.sccs.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Header.FirstLine;

/** Writes an s-file. Only {@link #finish} gives it a first line; without one it is deleted. */
public final class SFileOutput extends OutputStream {
  private static final int DIGITS = 5;

  private final Path file;
  private final FirstLine firstLine;
  private final FileChannel channel;
  private final ByteBuffer buffer = ByteBuffer.allocate(Bytes.BUFFER);
  private final Checksum sum = new Checksum();
  private long offset;
  private boolean finished;

  /** The {@code sources} are the files still to be read, which it must not overwrite. */
  public SFileOutput(Path file, FirstLine firstLine, Path... sources) throws IOException {
    for (Path source : sources) {
      if (Files.exists(file) && Files.isSameFile(file, source)) {
        throw new IllegalArgumentException("cannot write over " + source + " while reading it");
      }
    }
    this.file = file;
    this.firstLine = firstLine;
    offset = firstLine("0".repeat(DIGITS)).remaining();
    channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING);
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    int done = 0;
    while (done < length) {
      int count = Math.min(length - done, buffer.remaining());
      buffer.put(bytes, from + done, count);
      done += count;
      if (!buffer.hasRemaining()) {
        drain();
      }
    }
  }

  public void control(char key, int serial) throws IOException {
    print("\1" + key + " " + serial + "\n");
  }

  public void print(String byteString) throws IOException {
    write(byteString.getBytes(ISO_8859_1));
  }

  public void finish() throws IOException {
    drain();
    writeAt(0, firstLine(Bytes.padded(sum.signed(), DIGITS)));
    channel.close();
    finished = true;
  }

  private ByteBuffer firstLine(String checksum) {
    String line = firstLine.prefix() + checksum + firstLine.suffix() + "\n";
    return ByteBuffer.wrap(line.getBytes(ISO_8859_1));
  }

  @SuppressWarnings("ByteBufferBackingArray") // It is our own heap buffer, so its offset is 0.
  private void drain() throws IOException {
    int count = buffer.position();
    sum.add(buffer.array(), 0, count);
    writeAt(offset, buffer.flip());
    offset += count;
    buffer.clear();
  }

  private void writeAt(long position, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes, position + bytes.position());
    }
  }

  @Override
  public void close() throws IOException {
    if (!finished) {
      try (channel) {
        Files.deleteIfExists(file);
      }
    }
  }
}
