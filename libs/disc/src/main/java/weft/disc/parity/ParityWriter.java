package weft.disc.parity;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import weft.files.Parallel;

/**
 * Takes a volume's digest and checksums while it is written, which saves two passes over the file.
 * The header then vouches for what was meant, so checking the image is also its read-back.
 */
public final class ParityWriter {
  private final Layout layout;
  private final Checksums checksums;
  private final MessageDigest digest = Header.newDigest();
  private long sectors;

  /** For a volume of that many sectors, and at least 1 percent. */
  public ParityWriter(long volumeSectors, int percent) throws IOException {
    layout = Layout.withPercent(volumeSectors, percent);
    checksums = Checksums.blank(layout);
  }

  /** The volume's next whole sectors. */
  public void take(byte[] bytes, int length) {
    digest.update(bytes, 0, length);
    checksums.take(sectors, length / Layout.SECTOR, bytes);
    sectors += length / Layout.SECTOR;
  }

  /** Once the file holds the whole volume. The caller syncs it. */
  public void appendTo(FileChannel file) throws IOException {
    try (Parallel threads = Parallel.onAllCores()) {
      Parity.append(
          threads,
          new ImageFile(file),
          layout,
          checksums,
          CompletableFuture.completedFuture(Optional.of(digest.digest())));
    }
  }
}
