package weft.disc.iso;

import static weft.disc.iso.Iso.SECTOR;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import weft.disc.parity.Repair;
import weft.files.Sha256;
import weft.files.Uncached;

/** The checks of an image file that was just written. They may run at the same time. */
record ReadBack(Path file) {
  private static final int BYTES_PER_READ = 1 << 18;

  /** Syncs the file, and makes the checks read its medium. */
  static ReadBack of(Path file) throws IOException {
    Uncached.evict(file);
    return new ReadBack(file);
  }

  /** The system area has the stamp, and the rest of the volume has that digest. */
  void requireVolume(byte[] stamp, long sectors, String sha256) throws IOException {
    MessageDigest found = Sha256.newDigest();
    try (InputStream in = Files.newInputStream(file)) {
      for (int i = 0; i < Iso.FIRST_DESCRIPTOR; i++) {
        require(Arrays.equals(in.readNBytes(SECTOR), stamp));
      }
      digest(in, (sectors - Iso.FIRST_DESCRIPTOR) * SECTOR, found);
    }
    require(Sha256.hex(found).equals(sha256));
  }

  void requireSoundParity() throws IOException {
    require(Repair.isSound(file));
  }

  /** Of the whole file. */
  String sha256() throws IOException {
    MessageDigest whole = Sha256.newDigest();
    try (InputStream in = Files.newInputStream(file)) {
      digest(in, Files.size(file), whole);
    }
    return Sha256.hex(whole);
  }

  private void digest(InputStream in, long bytes, MessageDigest digest) throws IOException {
    byte[] buffer = new byte[BYTES_PER_READ];
    for (long left = bytes; left > 0; ) {
      int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
      require(count > 0);
      digest.update(buffer, 0, count);
      left -= count;
    }
  }

  private void require(boolean same) throws IOException {
    if (!same) {
      throw new IOException(file + " does not read back as it was written; check its disk");
    }
  }
}
