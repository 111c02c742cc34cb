package weft.disc;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import java.util.function.ObjIntConsumer;

/** Writes in large pieces, while another thread digests them. It leaves the file open. */
final class ImageOutput extends OutputStream {
  static final int PIECE = 1 << 19;
  static final int PIECES = 8;

  private final WritableByteChannel file;
  private final LongConsumer progress;
  private final ObjIntConsumer<byte[]> digest;
  private final ExecutorService hasher = Executors.newSingleThreadExecutor();
  private final Queue<Future<byte[]>> hashing = new ArrayDeque<>();
  private byte[] piece = new byte[PIECE];
  private int filled;
  private long done;

  /** {@code digest} gets each piece with its length, in order. */
  ImageOutput(WritableByteChannel file, ObjIntConsumer<byte[]> digest, LongConsumer progress) {
    this.digest = digest;
    this.file = file;
    this.progress = progress;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int taken = 0; taken < length; ) {
      int count = Math.min(length - taken, PIECE - filled);
      System.arraycopy(bytes, offset + taken, piece, filled, count);
      taken += count;
      filled += count;
      if (filled == PIECE) {
        send();
        piece = hashing.size() < PIECES ? new byte[PIECE] : oldestPiece();
      }
    }
  }

  /** Writes the rest, and waits until all is digested. */
  void finish() throws IOException {
    send();
    while (!hashing.isEmpty()) {
      oldestPiece();
    }
  }

  private void send() throws IOException {
    byte[] bytes = piece;
    int length = filled;
    hashing.add(hasher.submit(() -> digest.accept(bytes, length), bytes));
    for (ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length); rest.hasRemaining(); ) {
      file.write(rest);
    }
    filled = 0;
    done += length;
    progress.accept(done);
  }

  private byte[] oldestPiece() throws IOException {
    try {
      return hashing.remove().get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    hasher.shutdownNow();
  }
}
