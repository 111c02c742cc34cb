package weft.files;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;

/** The room on a file system that is kept for check-ins. */
public final class FreeSpace {
  /** Many check-ins, and the databases' growth. */
  private static final long LARGEST_RESERVE = 5L << 30;

  private FreeSpace() {}

  /** The bytes that other work may take. Below zero, space is low. */
  public static long spare(Path place) throws IOException {
    FileStore store = Files.getFileStore(place);
    return store.getUsableSpace() - Math.min(LARGEST_RESERVE, store.getTotalSpace() / 10);
  }
}
