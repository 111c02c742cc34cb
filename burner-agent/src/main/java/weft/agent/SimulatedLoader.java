package weft.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.scsi.DeviceName;

/** Gives each burn a new simulated blank. Only a verified disc's file ends in {@code .iso}. */
final class SimulatedLoader implements Feeder {
  static final String PREFIX = "sim-loader:";

  private static final String BURNING = ".burning";
  private static final String VERIFIED = ".iso";
  private static final String FAILED = ".failed";

  private final Path directory;
  private final DeviceName recorder;

  private SimulatedLoader(DeviceName recorder) {
    this.directory = recorder.simulatedDisc().orElseThrow();
    this.recorder = recorder;
  }

  static SimulatedLoader parse(String name) {
    String rest = name.substring(PREFIX.length());
    if (rest.isBlank() || rest.startsWith(",")) {
      throw new IllegalArgumentException("'" + name + "' names no directory; give sim-loader:DIR");
    }
    return new SimulatedLoader(DeviceName.parse("sim:" + rest));
  }

  @Override
  public String name() {
    return PREFIX + directory;
  }

  @Override
  public boolean isSimulated() {
    return true;
  }

  @Override
  public DeviceName next() throws IOException {
    Durable.createDirectories(directory);
    return recorder.withDisc(directory.resolve(".next-blank"));
  }

  @Override
  public DeviceName load(BurnOrder order) throws IOException {
    Durable.createDirectories(directory);
    Path file = directory.resolve(stem(order) + BURNING);
    if (Files.exists(file) && Files.size(file) > 0) {
      shelve(order, file, FAILED);
    }
    return recorder.withDisc(file);
  }

  @Override
  public DeviceName reload(BurnOrder order) throws IOException {
    Durable.createDirectories(directory);
    return recorder.withDisc(
        Stream.of(BURNING, VERIFIED, FAILED)
            .map(ending -> directory.resolve(stem(order) + ending))
            .filter(Files::exists)
            .findFirst()
            .orElse(directory.resolve(stem(order) + BURNING)));
  }

  @Override
  public String unload(BurnOrder order, DeviceName device, boolean verified) throws IOException {
    Path file = device.simulatedDisc().orElseThrow();
    String ending = verified ? VERIFIED : FAILED;
    boolean stays = file.toString().endsWith(ending) || !Files.exists(file);
    return (stays ? file : shelve(order, file, ending)).toString();
  }

  /** Never replaces a disc: an agent that has lost its journal may meet its own earlier ones. */
  private Path shelve(BurnOrder order, Path file, String ending) throws IOException {
    Path place = directory.resolve(stem(order) + ending);
    for (int serial = 2; Files.exists(place); serial++) {
      place = directory.resolve(stem(order) + "." + serial + ending);
    }
    if (Files.exists(stateOf(file))) {
      Files.move(stateOf(file), stateOf(place), StandardCopyOption.ATOMIC_MOVE);
    }
    Files.move(file, place);
    Durable.sync(directory);
    return place;
  }

  private static Path stateOf(Path file) {
    return file.resolveSibling(file.getFileName() + ".state");
  }

  private static String stem(BurnOrder order) {
    AttemptId id = order.attempt();
    return "%s-%d-%.8s-%d-%d"
        .formatted(order.project(), order.changeset(), id.job(), id.copy(), id.attempt());
  }
}
