package weft.disc.parity;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A disc or image whose damaged sectors are mended as they are read. It is not changed. For one
 * thread at a time.
 */
public final class MendingSource implements SectorSource, Closeable {
  private final Sectors image;
  private final @Nullable Header header;
  private final @Nullable BlockDecoder mender;
  private final BitSet triedBatches = new BitSet();
  private final BitSet mended = new BitSet();

  /**
   * Holds the mended sectors, each at its own address, since they can be more than fits in memory.
   */
  private @Nullable ImageFile spare;

  /** Without parity, it passes on what {@code source} gives. */
  public MendingSource(SectorSource source, long sectors) throws IOException {
    image = new Sectors(source, sectors);
    header = HeaderSearch.find(image, sectors).orElse(null);
    mender = header == null ? null : new BlockDecoder(image, header);
  }

  /** Of the data sectors that have been looked at so far. */
  public int mendedSectors() {
    return mended.cardinality();
  }

  /** A sector that is past repair comes as it is, for the caller's own checks to judge. */
  @Override
  public byte[] read(long first, int count) throws IOException {
    if (header == null || mender == null || first + count > header.layout().data()) {
      return image.source().read(first, count);
    }
    ByteArrayOutputStream sectors = new ByteArrayOutputStream(count * Layout.SECTOR);
    for (Optional<byte[]> found : image.each(first, count)) {
      long sector = first + sectors.size() / Layout.SECTOR;
      if (found.isEmpty() || !mender.isSound(sector, found.get())) {
        mendAround(sector, header.layout(), mender);
      }
      if (mended.get((int) sector)) {
        sectors.writeBytes(spare().read(sector, 1));
      } else {
        sectors.writeBytes(found.isPresent() ? found.get() : image.source().read(sector, 1));
      }
    }
    return sectors.toByteArray();
  }

  /** A drive takes as long for one block as for a batch, and damage comes in runs. */
  private void mendAround(long sector, Layout layout, BlockDecoder with) throws IOException {
    int batch = (int) (sector % layout.blocks()) / Batch.BLOCKS;
    if (triedBatches.get(batch)) {
      return;
    }
    Batch read = new Batch(layout);
    read.read(image, batch * Batch.BLOCKS, Batch.BLOCKS, Code.ROWS);
    for (Batch.Block block : read.blocks()) {
      for (Map.Entry<Long, byte[]> good :
          with.mend(block).mended().headMap(layout.data()).entrySet()) {
        spare().write(good.getKey(), good.getValue());
        mended.set(good.getKey().intValue());
      }
    }
    triedBatches.set(batch);
  }

  private ImageFile spare() throws IOException {
    if (spare == null) {
      spare =
          new ImageFile(
              FileChannel.open(
                  Files.createTempFile("weft-mended-", ".tmp"),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE));
    }
    return spare;
  }

  @Override
  public void close() throws IOException {
    if (spare != null) {
      spare.channel().close();
    }
  }
}
