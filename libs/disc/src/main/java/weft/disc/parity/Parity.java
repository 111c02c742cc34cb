package weft.disc.parity;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.Map;

/** Adds parity to an image. The result equals that of {@code dvdisaster -mRS02}, byte for byte. */
public final class Parity {
  public static final int USUAL_PERCENT = 20;
  public static final int MOST_PERCENT = 200;

  private Parity() {}

  /** The size of an image once it has its parity. With 0 percent it has none. */
  public static long sectorsWith(long sectors, int percent) {
    return percent == 0 ? sectors : Layout.withPercent(sectors, percent).sectors();
  }

  /** Appends it to an image that has none, and syncs the file. */
  public static void add(Path file, int percent) throws IOException {
    if (percent < 0 || percent > MOST_PERCENT) {
      throw new IllegalArgumentException("parity is 0 to " + MOST_PERCENT + " percent");
    }
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      long data = channel.size() / Layout.SECTOR;
      if (channel.size() % Layout.SECTOR != 0
          || data <= Header.FINGERPRINT_SECTOR
          || data > Layout.MOST_DATA) {
        throw new IOException(
            file + ": parity needs an image of whole sectors, from 34 KiB to 128 GiB");
      }
      if (percent > 0) {
        append(new ImageFile(channel), Layout.withPercent(data, percent));
      }
      channel.force(true);
    }
  }

  private static void append(ImageFile image, Layout layout) throws IOException {
    MessageDigest data = Header.newDigest();
    Checksums checksums = Checksums.ofData(layout, image, data);
    for (int index = 0; index < layout.checksumSectors(); index++) {
      image.write(layout.firstChecksum() + index, checksums.sector(index).orElseThrow());
    }
    Code code = new Code(layout.roots(), Kernel.fastest());
    Sectors covered = image.sectors();
    ImageFile.forEachBatch(
        layout,
        batch -> {
          for (Sectors.Block block : covered.batch(layout, batch, layout.dataRows())) {
            if (!block.unreadable.isEmpty()) {
              throw new IOException(
                  "sector "
                      + layout.sectorAt(block.unreadable.nextSetBit(0), block.number)
                      + " of the image cannot be read");
            }
            byte[][] parity = code.parity(block.rows);
            for (int i = 0; i < parity.length; i++) {
              image.write(layout.sectorAt(layout.dataRows() + i, block.number), parity[i]);
            }
          }
        });
    Header header =
        Header.of(
            layout,
            Map.of(
                Header.Part.FINGERPRINT,
                    Header.newDigest().digest(image.read(Header.FINGERPRINT_SECTOR, 1)),
                Header.Part.DATA, data.digest(),
                Header.Part.CHECKSUMS, checksums.digest(),
                Header.Part.PARITY, image.sectors().parityDigest(layout)),
            checksums);
    for (long place : layout.headers()) {
      image.write(place, header.bytes());
    }
  }
}
