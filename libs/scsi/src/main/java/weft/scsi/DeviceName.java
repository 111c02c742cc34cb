package weft.scsi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A drive's path, or {@code sim:FILE[,media=cd-r][,bad-sector=N]}; {@code dev=} may lead. */
public final class DeviceName {
  private static final String DEV = "dev=";
  private static final String SIM = "sim:";

  private final Path path;
  private final @Nullable SimulatorOptions simulator;

  private DeviceName(Path path, @Nullable SimulatorOptions simulator) {
    this.path = path;
    this.simulator = simulator;
  }

  /** Whether a command's argument means a device rather than an image file. */
  public static boolean isDevice(String text) {
    return text.startsWith(DEV) || text.startsWith(SIM) || text.startsWith("/dev/");
  }

  /**
   * Reads a name, and touches no device.
   *
   * @throws IllegalArgumentException with a message for the user, if the name is not understood
   */
  public static DeviceName parse(String text) {
    String name = text.startsWith(DEV) ? text.substring(DEV.length()) : text;
    if (name.startsWith("/")) {
      return new DeviceName(Path.of(name), null);
    }
    if (!name.startsWith(SIM)) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a device; give a path such as /dev/sr0, or sim:FILE");
    }
    String[] parts = name.substring(SIM.length()).split(",", 2);
    if (parts[0].isBlank()) {
      throw new IllegalArgumentException("'" + text + "' names no file; give sim:FILE");
    }
    return new DeviceName(
        Path.of(parts[0]).toAbsolutePath(),
        SimulatorOptions.parse(parts.length == 1 ? "" : parts[1]));
  }

  /** The file that holds the disc's sectors, if the recorder is simulated. */
  public Optional<Path> simulatedDisc() {
    return simulator == null ? Optional.empty() : Optional.of(path);
  }

  /** A simulated recorder with this one's options and another disc. */
  public DeviceName withDisc(Path file) {
    if (simulator == null) {
      throw new IllegalStateException(this + " is not simulated");
    }
    return new DeviceName(file.toAbsolutePath(), simulator);
  }

  Transport connect() throws IOException {
    return simulator == null
        ? SgIoTransport.open(path)
        : new SimulatedRecorder(SimulatedDisc.load(path, simulator));
  }

  @Override
  public String toString() {
    return simulator == null ? path.toString() : SIM + path;
  }
}
