package weft.disc.parity;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import weft.files.Parallel;
import weft.files.Uncached;

/** Checks an image file against its parity, and mends it in place. */
public final class Repair {
  private final ImageFile file;
  private final Header header;
  private final Layout layout;
  private final BitSet lost = new BitSet();
  private final BitSet mended = new BitSet();
  private int worstBlock;

  private Repair(ImageFile file, Header header) {
    this.file = file;
    this.header = header;
    layout = header.layout();
  }

  /** Changes nothing. Empty if no header of any parity is found. */
  public static Optional<Health> check(Path image) throws IOException {
    return run(image, false);
  }

  /**
   * Writes only sectors that are confirmed, so it can be stopped and run again. It syncs, and reads
   * the whole image once more.
   */
  public static Optional<Health> mend(Path image) throws IOException {
    return run(image, true);
  }

  /** Like {@link #check}, but it does not look for what is wrong. */
  public static boolean isSound(Path image) throws IOException {
    try (FileChannel channel = FileChannel.open(image)) {
      ImageFile file = new ImageFile(channel);
      Optional<Header> header = HeaderSearch.find(file.sectors(), file.sectors().count());
      if (header.isEmpty()) {
        return false;
      }
      Repair repair = new Repair(file, header.get());
      repair.scanHeaders(false);
      return repair.mended.isEmpty() && repair.matchesDigests(false);
    }
  }

  private static Optional<Health> run(Path image, boolean inPlace) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            image,
            StandardOpenOption.READ,
            inPlace ? StandardOpenOption.WRITE : StandardOpenOption.READ)) {
      ImageFile file = new ImageFile(channel);
      Optional<Header> header = HeaderSearch.find(file.sectors(), file.sectors().count());
      return header.isEmpty()
          ? Optional.empty()
          : Optional.of(new Repair(file, header.get()).health(image, inPlace));
    }
  }

  private Health health(Path image, boolean inPlace) throws IOException {
    boolean whole = matchesDigests(true);
    if (!whole) {
      scan(inPlace);
      whole = inPlace ? matchesOnceMended(image) : lost.isEmpty() && !mended.isEmpty();
    }
    scanHeaders(inPlace);
    if (inPlace) {
      file.channel().force(true);
    }
    return new Health(layout.sectors(), layout.roots(), mended, worstBlock, lost, whole);
  }

  private void scanHeaders(boolean inPlace) throws IOException {
    byte[] wanted = header.bytes();
    for (long place : layout.headers()) {
      for (int i = 0; i < Layout.HEADER_SECTORS; i++) {
        byte[] sector = Arrays.copyOfRange(wanted, i * Layout.SECTOR, (i + 1) * Layout.SECTOR);
        if (file.sectors()
            .tryRead(place + i, 1)
            .filter(found -> Arrays.equals(found, sector))
            .isEmpty()) {
          mended.set((int) place + i);
          if (inPlace) {
            file.write(place + i, sector);
          }
        }
      }
    }
  }

  private void scan(boolean inPlace) throws IOException {
    Sectors image = file.sectors();
    BlockDecoder mender = new BlockDecoder(image, header);
    try (Parallel threads = Parallel.onAllCores()) {
      Batch.forEach(
          threads,
          image,
          layout,
          Code.ROWS,
          batch -> {
            for (Batch.Block block : batch.blocks()) {
              BlockDecoder.Outcome outcome = mender.mend(block);
              count(outcome);
              if (inPlace) {
                for (Map.Entry<Long, byte[]> sector : outcome.mended().entrySet()) {
                  file.write(sector.getKey(), sector.getValue());
                }
              }
            }
          });
    }
  }

  private synchronized void count(BlockDecoder.Outcome outcome) {
    outcome.mended().keySet().forEach(sector -> mended.set(sector.intValue()));
    worstBlock = Math.max(worstBlock, outcome.mended().size());
    outcome.lost().forEach(sector -> lost.set(sector.intValue()));
  }

  private boolean matchesOnceMended(Path image) throws IOException {
    Uncached.evict(image);
    return matchesDigests(false);
  }

  /** Where damage is {@code suspected}, the checksums show it long before the data's digest. */
  private boolean matchesDigests(boolean suspected) throws IOException {
    Sectors image = file.sectors();
    try (Parallel threads = Parallel.onAllCores()) {
      Future<Optional<byte[]>> data = threads.start(() -> image.digest(threads, 0, layout.data()));
      return matches(
              Header.Part.CHECKSUMS,
              image.digest(threads, layout.firstChecksum(), layout.firstParity()))
          && (!suspected || Checksums.stored(layout, image).matchData(image))
          && matches(Header.Part.PARITY, image.parityDigest(threads, layout))
          && matches(Header.Part.DATA, Parallel.await(data));
    }
  }

  private boolean matches(Header.Part part, Optional<byte[]> digest) {
    return digest.isPresent() && header.matches(part, digest.get());
  }
}
