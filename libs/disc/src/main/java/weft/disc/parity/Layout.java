package weft.disc.parity;

import java.util.List;
import java.util.stream.LongStream;

/**
 * Where everything is, in sectors: the data, a header, the data's checksums, and the parity, with a
 * copy of the header at each multiple of {@code period}. All but the copies are cut into 255
 * layers, and a block has the same sector of each.
 */
record Layout(long data, int roots, long period) {
  static final int SECTOR = 2048;
  static final int HEADER_SECTORS = 2;
  static final int FEWEST_ROOTS = 8;
  static final int MOST_ROOTS = 170;
  static final int SHORTEST_PERIOD = 32;

  /** 128 GiB, which is more than any disc holds. */
  static final long MOST_DATA = 1L << 26;

  /** Stands for a sector that counts as zeros in its block. */
  static final long NOWHERE = -1;

  private static final int MOST_COPIES = 40;

  static Layout of(long data, int roots) {
    long parity = new Layout(data, roots, SHORTEST_PERIOD).paritySectors();
    long period = SHORTEST_PERIOD;
    while (parity / period > MOST_COPIES) {
      period *= 2;
    }
    return new Layout(data, roots, period);
  }

  /** A tiny image gets more, so that its parity reaches the first copy of the header. */
  static Layout withPercent(long data, int percent) {
    Layout layout =
        of(data, Math.max(FEWEST_ROOTS, Math.ceilDiv(Code.ROWS * percent, 100 + percent)));
    while (layout.firstParity() + layout.paritySectors() < layout.firstCopy()) {
      layout = of(data, layout.roots + 1);
    }
    return layout;
  }

  int dataRows() {
    return Code.ROWS - roots;
  }

  long firstChecksum() {
    return data + HEADER_SECTORS;
  }

  int checksumSectors() {
    return (int) Math.ceilDiv(data * Integer.BYTES, SECTOR);
  }

  long firstParity() {
    return firstChecksum() + checksumSectors();
  }

  /** Also the length of a layer. */
  int blocks() {
    return (int) Math.ceilDiv(firstParity(), dataRows());
  }

  long paritySectors() {
    return (long) roots * blocks();
  }

  long sectors() {
    return firstParity() + paritySectors() + HEADER_SECTORS * copies();
  }

  List<Long> headers() {
    return LongStream.concat(
            LongStream.of(data),
            LongStream.range(0, copies()).map(copy -> firstCopy() + copy * period))
        .boxed()
        .toList();
  }

  /** The header holds a digest of the parity, so the parity cannot cover it. */
  long sectorAt(int row, int block) {
    if (row < dataRows()) {
      long sector = (long) row * blocks() + block;
      return sector >= firstParity() || (sector >= data && sector < firstChecksum())
          ? NOWHERE
          : sector;
    }
    long unbroken = firstParity() + (long) (row - dataRows()) * blocks() + block;
    return unbroken < firstCopy()
        ? unbroken
        : unbroken + HEADER_SECTORS * ((unbroken - firstCopy()) / (period - HEADER_SECTORS) + 1);
  }

  /** How many of a layer's sectors from this block's on lie in a row: from 1 to {@code most}. */
  int runAt(int row, int block, int most) {
    long start = sectorAt(row, block);
    int run = 1;
    while (start != NOWHERE && run < most && sectorAt(row, block + run) == start + run) {
      run++;
    }
    return run;
  }

  /** The block with the first checksum sector. The header has a copy of its checksums. */
  int firstBlock() {
    return (int) (firstChecksum() % blocks());
  }

  /**
   * Checksums go block by block, from the one after {@link #firstBlock}, so that each block that is
   * mended gives those of the next.
   */
  int checksumIndex(long sector) {
    int block = (int) (sector % blocks());
    long before = dataBefore(block) - dataBefore(firstBlock() + 1);
    return (int) ((block > firstBlock() ? before : before + data) + sector / blocks());
  }

  private long dataBefore(int block) {
    return block * (data / blocks()) + Math.min(block, data % blocks());
  }

  private long firstCopy() {
    return Math.ceilDiv(firstParity(), period) * period;
  }

  private long copies() {
    return (firstParity() + paritySectors() - firstCopy()) / (period - HEADER_SECTORS) + 1;
  }
}
