package weft.workspace.client;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import weft.chunks.Compression;
import weft.chunks.Meter;
import weft.files.Durable;
import weft.protocol.BundleWriter;
import weft.protocol.Payload;

/** A bundle in a temporary file, so that it can be sent again. Closing it deletes the file. */
public record PackedBundle(Path file, boolean compressed) implements Closeable {
  /** Less is sent in about the time that it takes to load zstd. */
  private static final long WORTH_COMPRESSING = 16 << 10;

  /** {@code bytes} is about how much it will hold. */
  public static PackedBundle of(Path scratch, long bytes, RemoteProject.Packer packer)
      throws IOException {
    PackedBundle packed =
        new PackedBundle(Durable.createDraftIn(scratch), bytes >= WORTH_COMPRESSING);
    try (OutputStream plain = Files.newOutputStream(packed.file);
        OutputStream out = packed.compressed ? Compression.compressing(plain) : plain) {
      BundleWriter bundle = new BundleWriter(out);
      packer.pack(bundle);
      bundle.finish();
    } catch (IOException | RuntimeException e) {
      packed.close();
      throw e;
    }
    return packed;
  }

  public Payload payload(Meter meter) throws IOException {
    return Payload.of(file, compressed, meter);
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }
}
