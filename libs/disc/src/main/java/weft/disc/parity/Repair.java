package weft.disc.parity;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;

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
          : Optional.of(new Repair(file, header.get()).health(inPlace));
    }
  }

  private Health health(boolean inPlace) throws IOException {
    boolean whole = matchesDigests();
    if (!whole) {
      scan(inPlace);
      whole = inPlace ? matchesDigests() : lost.isEmpty() && !mended.isEmpty();
    }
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
    if (inPlace) {
      file.channel().force(true);
    }
    return new Health(layout.sectors(), layout.roots(), mended, worstBlock, lost, whole);
  }

  private void scan(boolean inPlace) throws IOException {
    Sectors image = file.sectors();
    Mender mender = new Mender(image, header);
    ImageFile.forEachBatch(
        layout,
        batch -> {
          for (Sectors.Block block : image.batch(layout, batch, Code.ROWS)) {
            Mender.Outcome outcome = mender.mend(block);
            count(outcome);
            if (inPlace) {
              for (Map.Entry<Long, byte[]> sector : outcome.mended().entrySet()) {
                file.write(sector.getKey(), sector.getValue());
              }
            }
          }
        });
  }

  private synchronized void count(Mender.Outcome outcome) {
    outcome.mended().keySet().forEach(sector -> mended.set(sector.intValue()));
    worstBlock = Math.max(worstBlock, outcome.mended().size());
    outcome.lost().forEach(sector -> lost.set(sector.intValue()));
  }

  private boolean matchesDigests() throws IOException {
    Sectors image = file.sectors();
    return header.matches(
            Header.Part.CHECKSUMS, digest(image, layout.firstChecksum(), layout.firstParity()))
        && header.matches(Header.Part.PARITY, image.parityDigest(layout))
        && header.matches(Header.Part.DATA, digest(image, 0, layout.data()));
  }

  private static byte[] digest(Sectors image, long first, long end) throws IOException {
    MessageDigest digest = Header.newDigest();
    for (long at = first; at < end; at += Sectors.BLOCKS_PER_BATCH) {
      image
          .tryRead(at, (int) Math.min(Sectors.BLOCKS_PER_BATCH, end - at))
          .ifPresent(digest::update);
    }
    return digest.digest();
  }
}
