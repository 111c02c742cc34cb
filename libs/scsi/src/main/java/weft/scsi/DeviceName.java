package weft.scsi;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.scsi.command.Device;
import weft.scsi.command.Identity;
import weft.scsi.command.Transport;
import weft.scsi.host.Host;
import weft.scsi.host.LocalHost;
import weft.scsi.host.RemoteHost;
import weft.scsi.host.ScsiAddress;
import weft.scsi.simulator.SimulatorOptions;

/**
 * What {@code dev=} says, which may lead: a path, {@code BUS,TARGET,LUN}, nothing for the only
 * drive, one of those after {@code REMOTE:user@host:}, or {@code sim:FILE[,OPTION...]}.
 */
public final class DeviceName {
  private static final String DEV = "dev=";
  private static final String SIM = "sim:";
  private static final String REMOTE = "REMOTE:";

  private final String spelling;
  private final Host host;
  private final @Nullable Path path;
  private final @Nullable ScsiAddress address;
  private final @Nullable SimulatorOptions simulator;

  private DeviceName(
      String spelling,
      Host host,
      @Nullable Path path,
      @Nullable ScsiAddress address,
      @Nullable SimulatorOptions simulator) {
    this.spelling = spelling;
    this.host = host;
    this.path = path;
    this.address = address;
    this.simulator = simulator;
  }

  /** Whether a command's argument means a device rather than an image file. */
  public static boolean isDevice(String text) {
    return text.startsWith(DEV) || text.startsWith(SIM) || text.startsWith("/dev/");
  }

  /** {@link #parse(String, Path, Map)} in this process's directory and environment. */
  public static DeviceName parse(String text) {
    return parse(text, Path.of(""), System.getenv());
  }

  /**
   * Reads a name, and touches no device.
   *
   * @throws IllegalArgumentException with a message for the user, if the name is not understood
   */
  public static DeviceName parse(String text, Path directory, Map<String, String> environment) {
    String name = text.startsWith(DEV) ? text.substring(DEV.length()) : text;
    if (name.startsWith(SIM)) {
      String[] parts = name.substring(SIM.length()).split(",", 2);
      if (parts[0].isBlank()) {
        throw new IllegalArgumentException("'" + text + "' names no file; give sim:FILE");
      }
      return simulated(
          directory.resolve(parts[0]), SimulatorOptions.parse(parts.length == 1 ? "" : parts[1]));
    }
    Host host = LocalHost.THIS;
    String device = name;
    if (name.startsWith(REMOTE)) {
      String[] parts = name.substring(REMOTE.length()).split(":", 2);
      host =
          new RemoteHost(
              parts[0],
              environment.getOrDefault("RSH", "ssh"),
              environment.getOrDefault("RSCSI", "/opt/schily/sbin/rscsi"));
      device = parts.length == 1 ? "" : parts[1];
    }
    // Linux has one transport for all drives, and a node is one device, so neither addition says
    // anything.
    device =
        device
            .replaceFirst("^(ATAPI|ATA|sg)(:|$)", "")
            .replaceFirst("(?<=.):(@(,\\d+)?|(\\d+,){1,2}\\d+)$", "");
    Optional<ScsiAddress> address = ScsiAddress.parse(device);
    if (!device.isEmpty() && !device.startsWith("/") && address.isEmpty()) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is not a device; give a path such as /dev/sr0, BUS,TARGET,LUN, or sim:FILE");
    }
    return new DeviceName(
        name, host, device.startsWith("/") ? Path.of(device) : null, address.orElse(null), null);
  }

  private static DeviceName simulated(Path file, SimulatorOptions options) {
    return new DeviceName(
        SIM + file.toAbsolutePath(), LocalHost.THIS, file.toAbsolutePath(), null, options);
  }

  /** The file that holds the disc's sectors, if the recorder is simulated. */
  public Optional<Path> simulatedDisc() {
    return Optional.ofNullable(simulator == null ? null : path);
  }

  /** A simulated recorder with this one's options and another disc. */
  public DeviceName withDisc(Path file) {
    if (simulator == null) {
      throw new IllegalStateException(this + " is not simulated");
    }
    return simulated(file, simulator);
  }

  /** The devices on its host. A simulated recorder is alone on a bus of its own. */
  public SortedMap<ScsiAddress, Identity> scan() throws IOException {
    if (simulator == null) {
      return host.scan();
    }
    try (Device device = new Device(spelling, connect(), Duration.ofMinutes(1))) {
      return new TreeMap<>(Map.of(new ScsiAddress(0, 0, 0), device.queries().identity()));
    }
  }

  public Transport connect() throws IOException {
    if (path == null) {
      return host.open(address == null ? host.onlyDrive() : address);
    }
    return simulator == null ? host.open(path) : simulator.open(path);
  }

  @Override
  public String toString() {
    return spelling.isEmpty() ? "the drive" : spelling;
  }
}
