package weft.disc.parity;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import weft.files.Durable;
import weft.files.Parallel;
import weft.files.WriteBehind;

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
        try (Parallel threads = Parallel.onAllCores()) {
          append(threads, new ImageFile(channel), Layout.withPercent(data, percent));
        }
      }
      channel.force(true);
    }
  }

  /** The data's digest cannot be split and takes longest, so all else is done beside it. */
  private static void append(Parallel threads, ImageFile image, Layout layout) throws IOException {
    Sectors volume = image.sectors();
    Future<Optional<byte[]>> data = threads.start(() -> volume.digest(threads, 0, layout.data()));
    Checksums checksums = Checksums.ofData(layout, image);
    append(threads, image, layout, checksums, data);
  }

  static void append(
      Parallel threads,
      ImageFile image,
      Layout layout,
      Checksums checksums,
      Future<Optional<byte[]>> data)
      throws IOException {
    for (int index = 0; index < layout.checksumSectors(); index++) {
      image.write(layout.firstChecksum() + index, checksums.sector(index).orElseThrow());
    }
    Code code = new Code(layout.roots(), Kernel.of(layout));
    Batch.forEach(
        threads,
        image.sectors(),
        layout,
        layout.dataRows(),
        batch -> {
          for (Batch.Block block : batch.blocks()) {
            if (!block.unreadable.isEmpty()) {
              throw new IOException(
                  "sector "
                      + layout.sectorAt(block.unreadable.nextSetBit(0), block.number)
                      + " of the image cannot be read");
            }
            code.encode(block.rows);
          }
          batch.writeParity(image);
        });
    Durable.writeOutGradually(image.channel(), layout.firstParity() * Layout.SECTOR);
    Sectors all = image.sectors();
    try (WriteBehind _ = new WriteBehind(image.channel())) {
      Header header =
          Header.of(
              layout,
              Map.of(
                  Header.Part.FINGERPRINT,
                      Header.newDigest().digest(image.read(Header.FINGERPRINT_SECTOR, 1)),
                  Header.Part.PARITY,
                      all.parityDigest(threads, layout).orElseThrow(Parity::unreadable),
                  Header.Part.DATA, Parallel.await(data).orElseThrow(Parity::unreadable),
                  Header.Part.CHECKSUMS, checksums.digest()),
              checksums);
      for (long place : layout.headers()) {
        image.write(place, header.bytes());
      }
    }
  }

  private static IOException unreadable() {
    return new IOException("a sector of the image cannot be read");
  }
}
