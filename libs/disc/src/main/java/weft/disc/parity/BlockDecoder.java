package weft.disc.parity;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Works out what the damaged sectors of a block held. It writes nothing. */
final class BlockDecoder {
  private final Sectors image;
  private final Header header;
  private final Layout layout;
  private final Code code;

  /** The checksum sectors that are known to be right. */
  private final BitSet proven = new BitSet();

  private Checksums checksums;

  /** What its damaged sectors should hold, and the data sectors that are not known to be sound. */
  record Outcome(SortedMap<Long, byte[]> mended, List<Long> lost) {}

  BlockDecoder(Sectors image, Header header) throws IOException {
    this.image = image;
    this.header = header;
    layout = header.layout();
    code = new Code(layout.roots(), Kernel.of(layout));
    checksums = Checksums.stored(layout, image);
    if (!areSound(checksums)) {
      recoverChecksums();
    }
  }

  /** Each block that holds checksums gives those of the blocks after it. */
  private void recoverChecksums() throws IOException {
    Checksums stored = checksums;
    checksums = new Checksums(layout);
    Batch batch = new Batch(layout);
    for (int index = 0; index < layout.checksumSectors(); index++) {
      long sector = layout.firstChecksum() + index;
      batch.read(image, (int) (sector % layout.blocks()), 1, Code.ROWS);
      Optional<byte[]> recovered =
          decode(batch.blocks().getFirst())
              .map(rows -> rows[(int) (sector / layout.blocks())].clone());
      // A sector that cannot be proved may still be right, and vouches for data that matches it.
      checksums.put(index, recovered.orElse(stored.sector(index).orElseThrow()));
      proven.set(index, recovered.isPresent());
    }
    if (!areSound(checksums)) {
      try {
        Checksums ofData = Checksums.ofData(layout, image.source());
        checksums = areSound(ofData) ? ofData : checksums;
      } catch (IOException _) {
        // The data is damaged too, so what was recovered is all there is.
      }
    }
  }

  private boolean areSound(Checksums candidate) {
    boolean sound = header.matches(Header.Part.CHECKSUMS, candidate.digest());
    if (sound) {
      proven.set(0, layout.checksumSectors());
    }
    return sound;
  }

  /** Whether a data sector matches its checksum. */
  boolean isSound(long sector, byte[] bytes) {
    OptionalInt expected =
        sector % layout.blocks() == layout.firstBlock()
            ? OptionalInt.of(header.checksum(sector))
            : checksums.of(sector);
    return expected.equals(OptionalInt.of(Checksums.crc(bytes, 0, Layout.SECTOR)));
  }

  Outcome mend(Batch.Block block) {
    Optional<byte[][]> sound = decode(block);
    SortedMap<Long, byte[]> mended = new TreeMap<>();
    List<Long> lost = new ArrayList<>();
    for (int row = 0; row < Code.ROWS; row++) {
      long sector = layout.sectorAt(row, block.number);
      boolean unreadable = block.unreadable.get(row);
      if (sound.isPresent() && (unreadable || !Arrays.equals(sound.get()[row], block.rows[row]))) {
        mended.put(sector, sound.get()[row]);
      } else if (sound.isEmpty() && isData(sector) && !isSound(sector, block.rows[row])) {
        lost.add(sector);
      } else if (unreadable && isData(sector)) {
        // Its checksum is that of zeros.
        mended.put(sector, block.rows[row]);
      }
    }
    return new Outcome(mended, lost);
  }

  /** Tries the likeliest explanation first, and takes only a result that the checksums confirm. */
  private Optional<byte[][]> decode(Batch.Block block) {
    byte[][] rows = block.rows.clone();
    BitSet missing = (BitSet) block.unreadable.clone();
    BitSet wrong = new BitSet();
    BitSet blank = new BitSet();
    BitSet matching = new BitSet();
    boolean allProven = true;
    for (int row = 0; row < Code.ROWS; row++) {
      long sector = layout.sectorAt(row, block.number);
      Optional<byte[]> known = provenChecksums(sector);
      if (known.isPresent()) {
        rows[row] = known.get();
        missing.clear(row);
      } else if (isData(sector) && isSound(sector, rows[row])) {
        missing.clear(row);
        matching.set(row);
      } else if (isData(sector) && canJudge(sector)) {
        wrong.set(row);
      } else if (sector != Layout.NOWHERE) {
        blank.set(row, Code.isUniform(rows[row]));
        allProven &= row >= layout.dataRows();
      }
    }
    if (allProven && wrong.isEmpty()) {
      System.arraycopy(code.parity(rows), 0, rows, layout.dataRows(), layout.roots());
      return Optional.of(rows);
    }
    wrong.or(missing);
    blank.or(wrong);
    Predicate<byte[][]> confirmed =
        result ->
            IntStream.range(0, layout.dataRows())
                .filter(row -> !matching.get(row) || !Arrays.equals(result[row], rows[row]))
                .allMatch(row -> fits(layout.sectorAt(row, block.number), result[row], rows[row]));
    // Naming the blank rows saves a search for them, and is safe where checksums judge all data.
    BitSet first = allProven ? blank : wrong;
    BitSet second = allProven ? wrong : blank;
    return code.corrected(rows, first)
        .filter(confirmed)
        .or(() -> code.corrected(rows, second).filter(confirmed))
        .or(() -> code.correctedByColumn(rows, missing).filter(confirmed));
  }

  private boolean fits(long sector, byte[] result, byte[] before) {
    if (isData(sector)) {
      return isSound(sector, result) || (!canJudge(sector) && !isSound(sector, before));
    }
    return (sector != Layout.NOWHERE && provenChecksums(sector).isEmpty())
        || Arrays.equals(result, before);
  }

  private boolean isData(long sector) {
    return sector != Layout.NOWHERE && sector < layout.data();
  }

  private boolean canJudge(long sector) {
    return sector % layout.blocks() == layout.firstBlock()
        || proven.get(layout.checksumIndex(sector) / (Layout.SECTOR / Integer.BYTES));
  }

  private Optional<byte[]> provenChecksums(long sector) {
    int index = (int) (sector - layout.firstChecksum());
    return index >= 0 && proven.get(index) ? checksums.sector(index) : Optional.empty();
  }
}
