package weft.sccs.git;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds all of one s-file's revisions, which its weave yields side by side, until they can be sent
 * one after the other. What does not fit in memory goes to a temporary file.
 */
final class Spool implements Closeable {
  private static final int MEMORY = 32 << 20;
  private static final int SMALLEST_CHUNK = 512;

  private final int chunkSize;
  private final List<Content> contents = new ArrayList<>();
  private @Nullable FileChannel overflow;

  Spool(int revisions) {
    chunkSize = Math.max(SMALLEST_CHUNK, MEMORY / Math.max(1, revisions));
    for (int n = 0; n < revisions; n++) {
      contents.add(new Content());
    }
  }

  List<Content> contents() {
    return contents;
  }

  @Override
  public void close() throws IOException {
    if (overflow != null) {
      overflow.close();
    }
  }

  private FileChannel overflow() throws IOException {
    if (overflow == null) {
      overflow =
          FileChannel.open(
              Files.createTempFile("weft-git", ".spool"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return overflow;
  }

  /** One revision: whole chunks in the file, then the rest in memory. */
  final class Content extends OutputStream {
    private final LongStream.Builder chunkOffsets = LongStream.builder();
    private final ByteArrayOutputStream rest = new ByteArrayOutputStream();
    private long size;

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      size += length;
      for (int done = 0; done < length; ) {
        int count = Math.min(length - done, chunkSize - rest.size());
        rest.write(bytes, from + done, count);
        done += count;
        if (rest.size() == chunkSize) {
          chunkOffsets.add(overflow().position());
          rest.writeTo(Channels.newOutputStream(overflow()));
          rest.reset();
        }
      }
    }

    long size() {
      return size;
    }

    /** Once, after all revisions have been written. */
    void sendTo(OutputStream out) throws IOException {
      for (long offset : chunkOffsets.build().toArray()) {
        out.write(Channels.newInputStream(overflow().position(offset)).readNBytes(chunkSize));
      }
      rest.writeTo(out);
    }
  }
}
