package weft.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import weft.files.FreeSpace;
import weft.scsi.Drive;

/** Keeps the agent's work out of the room that check-ins need. */
record DiskSpace(Path workDirectory, Gauge gauge) {
  /** As {@link FreeSpace#spare}. */
  interface Gauge {
    long spare(Path place) throws IOException;
  }

  /**
   * Why there is no room for the fetched files, the image and a copy of it in {@code destination};
   * empty if there is.
   *
   * @param destination empty if the copy is no file of this machine
   */
  Optional<String> shortage(long sectors, Optional<Path> destination) throws IOException {
    long image = sectors * Drive.SECTOR;
    Files.createDirectories(workDirectory);
    boolean together =
        destination.isPresent()
            && Files.getFileStore(destination.get()).equals(Files.getFileStore(workDirectory));
    Optional<String> atWork = shortage(workDirectory, (together ? 3 : 2) * image);
    return atWork.isPresent() || destination.isEmpty()
        ? atWork
        : shortage(destination.get(), image);
  }

  private Optional<String> shortage(Path place, long bytes) throws IOException {
    long lacking = bytes - gauge.spare(place);
    return lacking <= 0
        ? Optional.empty()
        : Optional.of(
            place.toAbsolutePath() + " needs " + Math.ceilDiv(lacking, 1 << 20) + " MiB more");
  }
}
