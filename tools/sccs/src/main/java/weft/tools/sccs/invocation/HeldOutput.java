package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What one thread writes to both streams, in order, until another prints it. */
final class HeldOutput {
  /** The writer waits while this much is held. */
  private static final int MOST_BYTES = 2 * 1024 * 1024;

  private final Queue<Piece> pieces = new ArrayDeque<>();
  private long size;
  private boolean ended;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Piece(boolean error, byte[] bytes) {}

  /** One of the two streams. */
  final class Stream extends OutputStream {
    private final boolean error;

    private Stream(boolean error) {
      this.error = error;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      add(new Piece(error, Arrays.copyOfRange(bytes, from, from + length)));
    }
  }

  Stdio stdio() {
    return new Stdio(InputStream.nullInputStream(), new Stream(false), new Stream(true), false);
  }

  /** Whatever is written from now on is dropped. */
  synchronized void end() {
    ended = true;
    notifyAll();
  }

  /** Returns once it has ended. */
  void printTo(Stdio io) throws IOException {
    for (Piece piece = take(); piece != null; piece = take()) {
      if (piece.error()) {
        io.printError(new String(piece.bytes(), ISO_8859_1));
      } else {
        io.out().write(piece.bytes());
      }
    }
  }

  private synchronized void add(Piece piece) {
    while (size >= MOST_BYTES && !ended) {
      await();
    }
    if (!ended) {
      pieces.add(piece);
      size += piece.bytes().length;
      if (size >= MOST_BYTES) {
        notifyAll();
      }
    }
  }

  private synchronized @Nullable Piece take() {
    while (pieces.isEmpty() && !ended) {
      await();
    }
    Piece piece = pieces.poll();
    if (piece != null) {
      size -= piece.bytes().length;
      notifyAll();
    }
    return piece;
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private synchronized void await() {
    try {
      wait();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }
}
