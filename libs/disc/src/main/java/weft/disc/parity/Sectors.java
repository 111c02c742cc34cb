package weft.disc.parity;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads an image around its unreadable sectors. */
record Sectors(SectorSource source, long count) {
  /** 64 KiB of each layer, and 16 MiB in all. */
  static final int BLOCKS_PER_BATCH = 32;

  Optional<byte[]> tryRead(long first, int sectors) throws IOException {
    return first + sectors > count ? Optional.empty() : source.tryRead(first, sectors);
  }

  /** Each sector alone, and empty if it is unreadable. */
  List<Optional<byte[]>> each(long first, int sectors) throws IOException {
    Optional<byte[]> all = tryRead(first, sectors);
    List<Optional<byte[]>> found = new ArrayList<>();
    for (int i = 0; i < sectors; i++) {
      found.add(
          all.isPresent()
              ? Optional.of(
                  Arrays.copyOfRange(all.get(), i * Layout.SECTOR, (i + 1) * Layout.SECTOR))
              : sectors == 1 ? all : tryRead(first + i, 1));
    }
    return found;
  }

  /** One layer's sectors of these blocks, in as few reads as there can be. */
  List<Optional<byte[]>> ofLayer(Layout layout, int row, int firstBlock, int blocks)
      throws IOException {
    List<Optional<byte[]>> found = new ArrayList<>();
    while (found.size() < blocks) {
      int block = firstBlock + found.size();
      long start = layout.sectorAt(row, block);
      int run = 1;
      while (start != Layout.NOWHERE
          && found.size() + run < blocks
          && layout.sectorAt(row, block + run) == start + run) {
        run++;
      }
      found.addAll(
          start == Layout.NOWHERE
              ? List.of(Optional.of(new byte[Layout.SECTOR]))
              : each(start, run));
    }
    return found;
  }

  /** The first {@code rows} of these blocks. */
  List<Block> blocks(Layout layout, int firstBlock, int blocks, int rows) throws IOException {
    List<Block> found =
        IntStream.range(0, blocks).mapToObj(i -> new Block(firstBlock + i, rows)).toList();
    for (int row = 0; row < rows; row++) {
      List<Optional<byte[]>> layer = ofLayer(layout, row, firstBlock, blocks);
      for (int i = 0; i < blocks; i++) {
        found.get(i).rows[row] = layer.get(i).orElseGet(() -> new byte[Layout.SECTOR]);
        found.get(i).unreadable.set(row, layer.get(i).isEmpty());
      }
    }
    return found;
  }

  List<Block> batch(Layout layout, int batch, int rows) throws IOException {
    int first = batch * BLOCKS_PER_BATCH;
    return blocks(layout, first, Math.min(BLOCKS_PER_BATCH, layout.blocks() - first), rows);
  }

  /** The digest of each parity layer's digest. An unreadable sector is left out. */
  byte[] parityDigest(Layout layout) throws IOException {
    MessageDigest all = Header.newDigest();
    for (int row = layout.dataRows(); row < Code.ROWS; row++) {
      MessageDigest layer = Header.newDigest();
      for (int block = 0; block < layout.blocks(); block += BLOCKS_PER_BATCH) {
        ofLayer(layout, row, block, Math.min(BLOCKS_PER_BATCH, layout.blocks() - block))
            .forEach(sector -> sector.ifPresent(layer::update));
      }
      all.update(layer.digest());
    }
    return all.digest();
  }

  /** The same sector of each layer, as it was read. Unreadable ones are zeros. */
  static final class Block {
    final int number;
    final byte[][] rows;
    final BitSet unreadable = new BitSet();

    private Block(int number, int rows) {
      this.number = number;
      this.rows = new byte[rows][];
    }
  }
}
