package weft.scsi.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Collectors;
import weft.scsi.command.Identity;
import weft.scsi.command.Transport;

/** A machine with SCSI devices. */
public interface Host {
  /** What is on its buses, in order. */
  SortedMap<ScsiAddress, Identity> scan() throws IOException;

  Transport open(ScsiAddress address) throws IOException;

  Transport open(Path node) throws IOException;

  /** The address of its one optical drive. */
  default ScsiAddress onlyDrive() throws IOException {
    List<ScsiAddress> drives =
        scan().entrySet().stream()
            .filter(device -> device.getValue().type() == Identity.OPTICAL)
            .map(Map.Entry::getKey)
            .toList();
    if (drives.size() != 1) {
      throw new IOException(
          drives.isEmpty()
              ? "no optical drive was found; name one with dev=, or a simulated one with dev=sim:FILE"
              : "there are several drives; name one of "
                  + drives.stream()
                      .map(address -> "dev=" + address)
                      .collect(Collectors.joining(" ")));
    }
    return drives.getFirst();
  }
}
