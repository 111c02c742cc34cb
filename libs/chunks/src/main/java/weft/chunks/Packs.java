package weft.chunks;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;

/** Where packs are kept. */
@FunctionalInterface
public interface Packs {
  /** Throws {@link NoSuchFileException} if there is none of that digest. */
  FileChannel open(String sha256) throws IOException;

  default PackIndex index(String sha256) throws IOException {
    try (FileChannel pack = open(sha256)) {
      return PackIndex.read(pack);
    }
  }

  /** Whether {@link #open} gives channels from {@link weft.files.DirectIo}. */
  default boolean isDirect() {
    return false;
  }

  /** Reads the frames from the disk itself. {@code direct} opens a pack for that. */
  default Packs readDirectlyBy(Packs direct) {
    Packs usual = this;
    return new Packs() {
      @Override
      public FileChannel open(String sha256) throws IOException {
        return direct.open(sha256);
      }

      @Override
      public PackIndex index(String sha256) throws IOException {
        return usual.index(sha256);
      }

      @Override
      public boolean isDirect() {
        return true;
      }
    };
  }
}
