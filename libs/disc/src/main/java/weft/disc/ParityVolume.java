package weft.disc;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import weft.disc.iso.DirectoryRecord;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoImage;
import weft.disc.iso.Unreadable;
import weft.disc.parity.SectorSource;

/** The exclusive or of an archive's data volumes, with which any one follows from the others. */
final class ParityVolume {
  private ParityVolume() {}

  /** Adds a volume to the file, and returns the volume's digest. */
  static String add(IsoImage volume, Path sum) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(sum.toFile(), "rw")) {
      file.setLength(Math.max(file.length(), volume.sectors() * Iso.SECTOR));
      OutputStream adding =
          new OutputStream() {
            @Override
            public void write(int b) throws IOException {
              write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              byte[] before = new byte[length];
              file.readFully(before);
              file.seek(file.getFilePointer() - length);
              xor(bytes, offset, length, before);
              file.write(before);
            }
          };
      try (OutputStream out = new BufferedOutputStream(adding, 1 << 20)) {
        return volume.writeTo(out);
      }
    }
  }

  /** The sectors of the one data volume that is not among {@code others}. */
  static SectorSource missing(ArchiveDisc parity, List<ArchiveDisc> others) {
    return (first, count) -> {
      DirectoryRecord sum = parity.reader().file(Archive.PARITY_FILE);
      if (sum == null || (first + count) * Iso.SECTOR > sum.size()) {
        throw new Unreadable("the parity disc does not cover sector " + (first + count - 1));
      }
      byte[] sectors = parity.reader().read(sum.sector() + first, count);
      for (ArchiveDisc other : others) {
        int present = Math.clamp(other.reader().volumeSectors() - first, 0, count);
        if (present > 0) {
          xor(other.reader().read(first, present), 0, present * Iso.SECTOR, sectors);
        }
      }
      return sectors;
    };
  }

  static void xor(byte[] from, int offset, int length, byte[] to) {
    for (int i = 0; i < length; i++) {
      to[i] = (byte) (to[i] ^ from[offset + i]);
    }
  }
}
