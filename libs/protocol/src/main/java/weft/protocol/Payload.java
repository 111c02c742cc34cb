package weft.protocol;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import weft.chunks.Meter;
import weft.files.Durable;

/**
 * The body of a request or a reply that is streamed. Whoever receives one reads it or closes it.
 */
public final class Payload implements Closeable {
  private static final long UNKNOWN = -1;

  private final Durable.Content content;
  private final @Nullable InputStream stream;
  private final long length;
  private final @Nullable String sha256;
  private boolean compressed;

  private Payload(
      Durable.Content content, @Nullable InputStream stream, long length, @Nullable String sha256) {
    this.content = content;
    this.stream = stream;
    this.length = length;
    this.sha256 = sha256;
  }

  /** Bytes that are made while they are sent. */
  public static Payload writtenBy(Durable.Content content) {
    return new Payload(content, null, UNKNOWN, null);
  }

  public static Payload of(InputStream stream) {
    return of(stream, null);
  }

  /** With the digest that the sender gave for it, if any. */
  public static Payload of(InputStream stream, @Nullable String sha256) {
    return new Payload(stream::transferTo, stream, UNKNOWN, sha256);
  }

  public static Payload of(byte[] bytes) {
    return new Payload(out -> out.write(bytes), null, bytes.length, null);
  }

  /** Without a copy, so it must stay as it is until it is sent. */
  public static Payload of(ByteArrayOutputStream bytes) {
    return new Payload(bytes::writeTo, null, bytes.size(), null);
  }

  public static Payload of(Path file) throws IOException {
    return new Payload(out -> Files.copy(file, out), null, Files.size(file), null);
  }

  /** A file that is sent as it is. {@code compressed} if that is the body in zstd's format. */
  public static Payload of(Path file, boolean compressed, Meter sent) throws IOException {
    Payload payload =
        new Payload(
            out -> {
              sent.expect(Files.size(file));
              try (InputStream in = sent.counting(Files.newInputStream(file))) {
                in.transferTo(out);
              }
            },
            null,
            Files.size(file),
            null);
    payload.compressed = compressed;
    return payload;
  }

  public boolean isCompressed() {
    return compressed;
  }

  /** Known for bytes and files, which can also be sent again. */
  public OptionalLong length() {
    return length == UNKNOWN ? OptionalLong.empty() : OptionalLong.of(length);
  }

  public Optional<String> sha256() {
    return Optional.ofNullable(sha256);
  }

  /** For one that was received. Closing either closes the other. */
  public InputStream stream() {
    if (stream == null) {
      throw new IllegalStateException("this payload is to be sent, not read");
    }
    return stream;
  }

  /** Closes neither. */
  public void writeTo(OutputStream out) throws IOException {
    content.writeTo(out);
  }

  @Override
  public void close() throws IOException {
    if (stream != null) {
      stream.close();
    }
  }
}
