package weft.files;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.function.ObjIntConsumer;

/** Collects what is written in large pieces, and has another thread take each, in order. */
public class PieceOutput extends OutputStream {
  public static final int PIECE = 1 << 19;
  public static final int PIECES = 4;

  private final ObjIntConsumer<byte[]> taker;
  private final Parallel thread = new Parallel(1);
  private final Queue<Future<byte[]>> busy = new ArrayDeque<>();
  private byte[] piece = new byte[PIECE];
  private int filled;

  /** {@code taker} gets each piece with its length. */
  public PieceOutput(ObjIntConsumer<byte[]> taker) {
    this.taker = taker;
  }

  /** The writer's own work on a piece, while the other thread has it too. */
  protected void handedOver(byte[] bytes, int length) throws IOException {}

  @Override
  public final void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public final void write(byte[] bytes, int offset, int length) throws IOException {
    for (int taken = 0; taken < length; ) {
      int count = Math.min(length - taken, PIECE - filled);
      System.arraycopy(bytes, offset + taken, piece, filled, count);
      taken += count;
      filled += count;
      if (filled == PIECE) {
        handOver();
        piece = busy.size() < PIECES ? new byte[PIECE] : Parallel.await(busy.remove());
      }
    }
  }

  /** Hands over the rest, and waits until all is taken. */
  public final void finish() throws IOException {
    handOver();
    while (!busy.isEmpty()) {
      Parallel.await(busy.remove());
    }
  }

  private void handOver() throws IOException {
    byte[] bytes = piece;
    int length = filled;
    busy.add(
        thread.start(
            () -> {
              taker.accept(bytes, length);
              return bytes;
            }));
    filled = 0;
    handedOver(bytes, length);
  }

  @Override
  public final void close() {
    thread.close();
  }
}
