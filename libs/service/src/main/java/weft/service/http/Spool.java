package weft.service.http;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.files.FreeSpace;
import weft.files.IoErrors;
import weft.protocol.Payload;
import weft.protocol.Problem;

/**
 * Bytes on their way between a slow peer and costly work, so that neither waits for the other. Past
 * a few, they are in a file with no name, which no kill can leave behind.
 */
public final class Spool extends OutputStream {
  private static final int IN_MEMORY = 64 << 10;
  private static final int BETWEEN_SPACE_CHECKS = 16 << 20;

  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
  private @Nullable FileChannel file;
  private long size;

  private Spool() {}

  public static Spool of(Durable.Content content) throws IOException {
    Spool spool = new Spool();
    try {
      content.writeTo(
          new FilterOutputStream(spool) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              spool.write(bytes, offset, length);
            }

            @Override
            public void close() {}
          });
      return spool;
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  /** All of a service's reply. */
  public static Spool of(Payload reply) {
    try (reply) {
      return of(reply::writeTo);
    } catch (IOException e) {
      throw Problem.Kind.UNAVAILABLE.because(
          "a service's answer could not be taken: " + IoErrors.describe(e), "try again");
    }
  }

  public long size() {
    return size;
  }

  /** Reads it from the start. Closing the stream closes the spool. */
  public InputStream read() throws IOException {
    if (file == null) {
      return new ByteArrayInputStream(buffer.toByteArray());
    }
    return Channels.newInputStream(spill().position(0));
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; done += IN_MEMORY) {
      int count = Math.min(IN_MEMORY, length - done);
      buffer.write(bytes, offset + done, count);
      size += count;
      if (size % BETWEEN_SPACE_CHECKS < count
          && FreeSpace.spare(Path.of(System.getProperty("java.io.tmpdir"))) < 0) {
        throw Problem.Kind.TOO_MANY.because(
            "the server has too little room for temporary files",
            "try again, or ask for less at once");
      }
      if (buffer.size() >= IN_MEMORY) {
        spill();
      }
    }
  }

  private FileChannel spill() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("weft-spool-", ""),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    buffer.writeTo(Channels.newOutputStream(file));
    buffer.reset();
    return file;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
