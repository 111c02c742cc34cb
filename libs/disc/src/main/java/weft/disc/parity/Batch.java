package weft.disc.parity;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import weft.files.Parallel;

/** Room for some neighbouring blocks, which each read fills anew. For one thread at a time. */
final class Batch {
  /** 64 KiB of each layer, and 16 MiB in all. */
  static final int BLOCKS = 32;

  private final Layout layout;
  private final List<Block> room = new ArrayList<>();
  private final ByteBuffer run;
  private List<Block> blocks = List.of();

  /** The same sector of each layer, as it was read. Unreadable ones are zeros. */
  static final class Block {
    final byte[][] rows = new byte[Code.ROWS][Layout.SECTOR];
    final BitSet unreadable = new BitSet();
    int number;
  }

  interface Work {
    void run(Batch batch) throws IOException;
  }

  Batch(Layout layout) {
    this.layout = layout;
    run = ByteBuffer.allocateDirect(BLOCKS * Layout.SECTOR);
  }

  /** Reads the first {@code rows} of every block, and hands them over on several threads. */
  static void forEach(Parallel threads, Sectors image, Layout layout, int rows, Work work)
      throws IOException {
    Queue<Batch> idle = new ConcurrentLinkedQueue<>();
    threads.forEach(
        IntStream.range(0, Math.ceilDiv(layout.blocks(), BLOCKS)).boxed().toList(),
        number -> {
          Batch used = idle.poll();
          Batch batch = used == null ? new Batch(layout) : used;
          batch.read(image, number * BLOCKS, BLOCKS, rows);
          work.run(batch);
          idle.add(batch);
        });
  }

  List<Block> blocks() {
    return blocks;
  }

  /** The first {@code rows} of up to {@code most} blocks. */
  void read(Sectors image, int firstBlock, int most, int rows) throws IOException {
    int count = Math.min(most, layout.blocks() - firstBlock);
    while (room.size() < count) {
      room.add(new Block());
    }
    blocks = room.subList(0, count);
    for (int i = 0; i < count; i++) {
      blocks.get(i).number = firstBlock + i;
      blocks.get(i).unreadable.clear();
    }
    for (int row = 0; row < rows; row++) {
      for (int done = 0; done < count; ) {
        int length = layout.runAt(row, firstBlock + done, count - done);
        readRun(image, row, done, length);
        done += length;
      }
    }
  }

  private void readRun(Sectors image, int row, int from, int length) throws IOException {
    long start = layout.sectorAt(row, blocks.get(from).number);
    if (start != Layout.NOWHERE && image.tryRead(start, length, run)) {
      for (int i = 0; i < length; i++) {
        run.get(blocks.get(from + i).rows[row]);
      }
    } else if (length == 1) {
      Arrays.fill(blocks.get(from).rows[row], (byte) 0);
      blocks.get(from).unreadable.set(row, start != Layout.NOWHERE);
    } else {
      for (int i = 0; i < length; i++) {
        readRun(image, row, from + i, 1);
      }
    }
  }

  void writeParity(ImageFile image) throws IOException {
    for (int row = layout.dataRows(); row < Code.ROWS; row++) {
      for (int done = 0; done < blocks.size(); ) {
        int first = blocks.get(done).number;
        int end = done + layout.runAt(row, first, blocks.size() - done);
        run.clear();
        for (; done < end; done++) {
          run.put(blocks.get(done).rows[row]);
        }
        image.write(layout.sectorAt(row, first), run.flip());
      }
    }
  }
}
