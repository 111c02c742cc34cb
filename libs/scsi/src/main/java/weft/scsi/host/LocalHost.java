package weft.scsi.host;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.scsi.command.Identity;
import weft.scsi.command.SystemException;
import weft.scsi.command.Transport;

/** This machine's devices, as sysfs lists them. Listing them opens none. */
public record LocalHost(Path root) implements Host {
  public static final LocalHost THIS = new LocalHost(Path.of("/"));

  @Override
  public SortedMap<ScsiAddress, Identity> scan() throws IOException {
    SortedMap<ScsiAddress, Identity> devices = new TreeMap<>();
    for (Map.Entry<ScsiAddress, Path> device : folders().entrySet()) {
      Path folder = device.getValue();
      int type = Integer.parseInt(line(folder, "type").strip());
      devices.put(
          device.getKey(),
          new Identity(
              type,
              type == Identity.OPTICAL,
              0,
              0,
              line(folder, "vendor"),
              line(folder, "model"),
              line(folder, "rev")));
    }
    return devices;
  }

  /** By its generic node, if that may be written. */
  @Override
  public Transport open(ScsiAddress address) throws IOException {
    Path folder = folders().get(address);
    List<Path> nodes = folder == null ? List.of() : nodes(folder);
    if (nodes.isEmpty()) {
      throw new IOException("there is no device at " + address + "; -scanbus lists them");
    }
    return open(nodes.stream().filter(Files::isWritable).findFirst().orElse(nodes.getFirst()));
  }

  /**
   * Linux locks each node of a drive apart, so this holds the other one too, and looks for a mount.
   */
  @Override
  public Transport open(Path node) throws IOException {
    List<Path> others = List.of();
    if (Files.exists(node)) {
      Path real = node.toRealPath();
      for (Path folder : folders().values()) {
        List<Path> all = nodes(folder);
        if (all.contains(real)) {
          requireUnmounted(node, folder);
          others =
              all.stream().filter(other -> !other.equals(real) && Files.isWritable(other)).toList();
        }
      }
    }
    return SgIoTransport.open(node, others);
  }

  private void requireUnmounted(Path node, Path folder) throws IOException {
    for (Path block : children(folder.resolve("block"))) {
      String number = line(block, "dev");
      if (Files.readAllLines(root.resolve("proc/self/mountinfo"), ISO_8859_1).stream()
          .anyMatch(mount -> mount.split(" ", -1)[2].equals(number))) {
        throw new SystemException(
            node + ": the drive is busy; unmount its disc", SystemException.BUSY);
      }
    }
  }

  /** The kernel names each host:channel:target:lun. */
  private SortedMap<ScsiAddress, Path> folders() throws IOException {
    SortedMap<ScsiAddress, Path> folders = new TreeMap<>();
    for (Path folder : children(root.resolve("sys/bus/scsi/devices"))) {
      ScsiAddress.parse(
              folder
                  .getFileName()
                  .toString()
                  .replaceFirst("^(\\d+):\\d+:(\\d+):(\\d+)$", "$1,$2,$3"))
          .ifPresent(address -> folders.putIfAbsent(address, folder));
    }
    return folders;
  }

  private List<Path> nodes(Path folder) throws IOException {
    return Stream.concat(nodes(folder, "scsi_generic").stream(), nodes(folder, "block").stream())
        .toList();
  }

  private List<Path> nodes(Path folder, String kind) throws IOException {
    return children(folder.resolve(kind)).stream()
        .map(child -> root.resolve("dev").resolve(child.getFileName()))
        .filter(Files::exists)
        .toList();
  }

  private static List<Path> children(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  private static String line(Path folder, String name) throws IOException {
    return Files.readString(folder.resolve(name), ISO_8859_1).replace("\n", "");
  }
}
