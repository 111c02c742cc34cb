package weft.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.FileNames;
import weft.scsi.DeviceName;

/**
 * Gives each burn a new simulated blank, and fetches the discs that it has put away. Only a
 * verified disc's file ends in {@code .iso}.
 */
final class SimulatedLoader implements DiscLoader {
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
  public DeviceName load(String disc) throws IOException {
    Durable.createDirectories(directory);
    Path file = directory.resolve(disc + BURNING);
    if (Files.exists(file) && Files.size(file) > 0) {
      shelve(disc, file, FAILED);
    }
    return recorder.withDisc(file);
  }

  @Override
  public DeviceName reload(String disc) throws IOException {
    Durable.createDirectories(directory);
    return recorder.withDisc(
        Stream.of(BURNING, VERIFIED, FAILED)
            .map(ending -> directory.resolve(disc + ending))
            .filter(Files::exists)
            .findFirst()
            .orElse(directory.resolve(disc + BURNING)));
  }

  @Override
  public Map<String, DeviceName> atHand(List<String> discs) {
    return discs.stream()
        .filter(disc -> Files.exists(directory.resolve(disc + VERIFIED)))
        .collect(
            Collectors.toMap(
                disc -> disc, disc -> recorder.withDisc(directory.resolve(disc + VERIFIED))));
  }

  @Override
  public String unload(String disc, DeviceName device, boolean worthKeeping) throws IOException {
    Path file = device.simulatedDisc().orElseThrow();
    String ending = worthKeeping ? VERIFIED : FAILED;
    boolean stays = file.toString().endsWith(ending) || !Files.exists(file);
    return (stays ? file : shelve(disc, file, ending)).toString();
  }

  /**
   * The file of that name in this loader's directory. No other is ever deleted, since it may be
   * another stack's.
   */
  Path own(String location) {
    return directory.resolve(FileNames.baseName(location));
  }

  static void delete(Path disc) throws IOException {
    Files.deleteIfExists(stateOf(disc));
    Files.deleteIfExists(disc);
  }

  /** No catalogue knows a disc that failed. Names start with the date. */
  void deleteOldFailures(int keep) throws IOException {
    if (Files.isDirectory(directory)) {
      try (Stream<Path> files = Files.list(directory)) {
        for (Path file :
            files
                .filter(
                    file ->
                        file.getFileName().toString().matches("[0-9]{4}-[-.0-9a-zP]+\\" + FAILED))
                .sorted(Comparator.reverseOrder())
                .skip(keep)
                .toList()) {
          delete(file);
        }
      }
    }
  }

  /** Never replaces a disc: an agent that has lost its journal may meet its own earlier ones. */
  private Path shelve(String disc, Path file, String ending) throws IOException {
    Path place = directory.resolve(disc + ending);
    for (int serial = 2; Files.exists(place); serial++) {
      place = directory.resolve(disc + "." + serial + ending);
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
}
