package weft.make.output;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/** Output that waits for the console: in memory while it is small, and then in an unnamed file. */
final class PendingOutput {
  private static final int MEMORY = 1 << 20;

  interface Sink {
    void write(boolean error, byte[] bytes, int offset, int length);
  }

  private final ByteArrayOutputStream recent = new ByteArrayOutputStream();
  private @Nullable FileChannel earlier;

  boolean isEmpty() {
    return earlier == null && recent.size() == 0;
  }

  void add(boolean error, byte[] bytes, int offset, int length) throws IOException {
    DataOutputStream chunk = new DataOutputStream(recent);
    chunk.writeBoolean(error);
    chunk.writeInt(length);
    chunk.write(bytes, offset, length);
    if (recent.size() > MEMORY) {
      if (earlier == null) {
        earlier =
            FileChannel.open(Files.createTempFile("dmake", ".out"), READ, WRITE, DELETE_ON_CLOSE);
      }
      try {
        recent.writeTo(Channels.newOutputStream(earlier));
      } finally {
        recent.reset();
      }
    }
  }

  void drainTo(Sink sink) throws IOException {
    if (earlier != null) {
      try (FileChannel file = earlier) {
        earlier = null;
        replay(Channels.newInputStream(file.position(0)), sink);
      }
    }
    replay(new ByteArrayInputStream(recent.toByteArray()), sink);
    recent.reset();
  }

  private static void replay(InputStream chunks, Sink sink) throws IOException {
    DataInputStream in = new DataInputStream(chunks);
    for (int side = in.read(); side >= 0; side = in.read()) {
      byte[] bytes = in.readNBytes(in.readInt());
      sink.write(side == 1, bytes, 0, bytes.length);
    }
  }
}
