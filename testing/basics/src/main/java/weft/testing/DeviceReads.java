package weft.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The kernel's count of the bytes that this process has fetched from block devices. */
public final class DeviceReads {
  private DeviceReads() {}

  /** A new directory in the checkout's {@code target}, since {@code /tmp} may be in memory. */
  public static Path directoryOnDisk() throws IOException {
    Path target = Files.createDirectories(Needs.root().resolve("target"));
    if (Files.getFileStore(target).type().equals("tmpfs")) {
      Needs.skip("a checkout on a disk");
    }
    return Files.createTempDirectory(target, "on-disk");
  }

  public static long soFar() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/io")).stream()
        .filter(line -> line.startsWith("read_bytes: "))
        .mapToLong(line -> Long.parseLong(line.substring("read_bytes: ".length())))
        .sum();
  }
}
