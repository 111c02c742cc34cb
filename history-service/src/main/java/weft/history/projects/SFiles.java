package weft.history.projects;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import weft.sccs.SFile;
import weft.service.http.RequestMemory;

/**
 * Opens stored s-files within the request's memory. An s-file's header is held whole, and can have
 * 32 MiB.
 */
public final class SFiles {
  static final int SMALL = 64 << 10;
  private static final int MEMORY_PER_BYTE = 6;

  /** A newline, ^A, T and a newline. */
  private static final int END_OF_HEADER = 0x0A01540A;

  private static final int LONGEST_HEADER = 32 << 20;

  private SFiles() {}

  public static SFile read(Path file) throws IOException {
    if (Files.size(file) <= SMALL) {
      return SFile.load(file);
    }
    RequestMemory.use(memoryFor(file));
    return SFile.read(file);
  }

  /** 0 if that is too little to count. */
  public static long memoryFor(Path file) throws IOException {
    if (Files.size(file) <= SMALL) {
      return 0;
    }
    long length = 0;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[8192];
      int last = 0;
      for (int count;
          last != END_OF_HEADER && length < LONGEST_HEADER && (count = in.read(buffer)) >= 0; ) {
        for (int at = 0; at < count && last != END_OF_HEADER; at++, length++) {
          last = (last << 8) | (buffer[at] & 0xFF);
        }
      }
    }
    return length <= SMALL ? 0 : MEMORY_PER_BYTE * length;
  }
}
