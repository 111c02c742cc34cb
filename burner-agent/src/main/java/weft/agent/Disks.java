package weft.agent;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tells whether a directory would outlive the disk that holds another. What cannot be told counts
 * as no.
 */
final class Disks {
  private static final Set<String> IN_MEMORY = Set.of("tmpfs", "ramfs", "devtmpfs");
  private static final Pattern NETWORK =
      Pattern.compile("nfs4?|cifs|smb3|ceph|afs|lustre|fuse\\.(sshfs|glusterfs|ceph-fuse)");
  private static final String MEMORY = "memory";
  private static final String UNKNOWN = "unknown";

  private final Path sys;

  /** {@code sys} is where sysfs is mounted. */
  Disks(Path sys) {
    this.sys = sys;
  }

  /** Why a copy in {@code directory} would be lost with {@code data}; empty if it would not. */
  Optional<String> sharedFate(Path directory, Path data) throws IOException {
    Set<String> theirs = below(directory);
    Set<String> ours = below(data);
    if (theirs.contains(MEMORY)) {
      return Optional.of(directory + " is in memory");
    } else if (!Collections.disjoint(theirs, ours)) {
      return Optional.of(directory + " is on the same disk as the server's data");
    } else if (theirs.contains(UNKNOWN)
        || (ours.contains(UNKNOWN)
            && !NETWORK.matcher(Files.getFileStore(directory).type()).matches())) {
      return Optional.of(directory + " is not known to be on another disk than the server's data");
    }
    return Optional.empty();
  }

  private Set<String> below(Path directory) throws IOException {
    FileStore store = Files.getFileStore(directory);
    if (IN_MEMORY.contains(store.type())) {
      return Set.of(MEMORY);
    } else if (NETWORK.matcher(store.type()).matches() || store.type().equals("zfs")) {
      // The server, or the pool.
      return Set.of("named " + store.name().replaceFirst("^/+", "").replaceFirst("[:/].*", ""));
    }
    long device = (Long) Files.getAttribute(directory, "unix:dev");
    Path byNumber =
        sys.resolve(
            "dev/block/"
                + ((device >> 8) & 0xfff)
                + ":"
                + ((device & 0xff) | ((device >> 12) & 0xfff00)));
    if (Files.exists(byNumber)) {
      return belowDevice(byNumber);
    }
    // Btrfs gives each subvolume a number of its own.
    Path source = Path.of(store.name());
    return source.startsWith("/dev") && Files.exists(source)
        ? belowDevice(sys.resolve("class/block/" + source.toRealPath().getFileName()))
        : Set.of(UNKNOWN);
  }

  /** The whole disks behind a partition, a loop device, or a volume of LVM, LUKS or RAID. */
  Set<String> belowDevice(Path entry) throws IOException {
    if (!Files.exists(entry)) {
      return Set.of(UNKNOWN);
    }
    Path device = entry.toRealPath();
    if (Files.exists(device.resolve("partition"))) {
      return belowDevice(device.resolve(".."));
    } else if (Files.exists(device.resolve("loop/backing_file"))) {
      Path file = Path.of(Files.readString(device.resolve("loop/backing_file")).strip());
      return Files.exists(file) ? below(file) : Set.of(UNKNOWN);
    }
    Set<String> disks = new HashSet<>();
    if (Files.isDirectory(device.resolve("slaves"))) {
      try (Stream<Path> members = Files.list(device.resolve("slaves"))) {
        for (Path member : members.toList()) {
          disks.addAll(belowDevice(member));
        }
      }
    }
    String name = String.valueOf(device.getFileName());
    return disks.isEmpty() ? Set.of(name.matches("z?ram[0-9]+") ? MEMORY : name) : disks;
  }
}
