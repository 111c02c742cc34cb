package weft.disc.parity;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.stream.IntStream;
import weft.files.Parallel;

/** An image file, which several threads may read and write. */
record ImageFile(FileChannel channel) implements SectorSource {
  private static final long HEAP_PER_THREAD = 64 << 20;

  interface BatchWork {
    void run(int batch) throws IOException;
  }

  /** On all cores, as far as the heap allows. */
  static void forEachBatch(Layout layout, BatchWork work) throws IOException {
    Runtime runtime = Runtime.getRuntime();
    Parallel.forEach(
        IntStream.range(0, Math.ceilDiv(layout.blocks(), Sectors.BLOCKS_PER_BATCH))
            .boxed()
            .toList(),
        Math.clamp(runtime.maxMemory() / 2 / HEAP_PER_THREAD, 1, runtime.availableProcessors()),
        work::run);
  }

  @Override
  public byte[] read(long first, int count) throws IOException {
    return SectorSource.of(channel).read(first, count);
  }

  Sectors sectors() throws IOException {
    return new Sectors(this, channel.size() / Layout.SECTOR);
  }

  void write(long first, byte[] bytes) throws IOException {
    ByteBuffer rest = ByteBuffer.wrap(bytes);
    while (rest.hasRemaining()) {
      channel.write(rest, first * Layout.SECTOR + rest.position());
    }
  }
}
