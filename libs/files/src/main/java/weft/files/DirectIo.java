package weft.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;

/**
 * Reads and writes that pass the kernel's page cache by. Gigabytes that are used once would push
 * everything else out of it, and filling it costs more than a fast disk does.
 */
public final class DirectIo {
  /** Offsets, lengths and buffers must be multiples of the disk's block, and so of this. */
  static final int BLOCK = 4096;

  private DirectIo() {}

  /** For a {@link DirectReader} or {@link DirectOutput}. It uses the cache where it must. */
  public static FileChannel open(Path file, OpenOption access) throws IOException {
    try {
      if (Platform.LINUX && BLOCK % Files.getFileStore(file).getBlockSize() == 0) {
        return FileChannel.open(file, access, direct());
      }
    } catch (IOException | UnsupportedOperationException | ReflectiveOperationException _) {
      // Some file systems refuse direct I/O. Any other fault shows again below.
    }
    return FileChannel.open(file, access);
  }

  /** The JDK's only way to O_DIRECT. Naming it in code draws a warning that nothing suppresses. */
  private static OpenOption direct() throws ReflectiveOperationException {
    return (OpenOption)
        Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
  }
}
