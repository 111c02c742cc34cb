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
}
