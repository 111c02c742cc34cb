package weft.transfer;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import weft.disc.DiscSource;
import weft.disc.StoredImage;
import weft.files.StoreFiles;
import weft.protocol.Problem;
import weft.scsi.DeviceName;
import weft.scsi.Drive;

/** The drives and image files that a user has named, held open until this is closed. */
public final class OpenDiscs implements Closeable {
  private static final int MOST_SOURCES = 500;

  private final List<Closeable> open = new ArrayList<>();

  private final Path directory;
  private final Map<String, String> environment;

  /** {@code simulated} is true of all but a real drive. */
  public record Opened(DiscSource source, String medium, boolean simulated, String location) {}

  /** Names are relative to {@code directory}. */
  public OpenDiscs(Path directory, Map<String, String> environment) {
    this.directory = directory;
    this.environment = environment;
  }

  public List<Opened> open(List<String> names) throws IOException {
    if (names.size() > MOST_SOURCES) {
      throw Problem.Kind.INVALID.because(
          "at most " + MOST_SOURCES + " sources can be given",
          "leave out those from before each project's last full archive");
    }
    List<Opened> discs = new ArrayList<>();
    for (String name : names.stream().distinct().toList()) {
      discs.add(
          DeviceName.isDevice(name) && !Files.isRegularFile(directory.resolve(name))
              ? drive(name)
              : image(directory.resolve(name)));
    }
    return discs;
  }

  /** A remote store stands for all the images in it. */
  public List<DiscSource> withStores(List<String> names, RemoteStores stores) throws IOException {
    List<DiscSource> sources = new ArrayList<>();
    for (String name : names) {
      if (!stores.isStore(name)) {
        sources.add(open(List.of(name)).getFirst().source());
        continue;
      }
      StoreFiles store = stores.open(name);
      List<String> volumes = RemoteStores.volumesIn(store);
      if (volumes.isEmpty() || volumes.size() > MOST_SOURCES) {
        throw Problem.Kind.INVALID.because(
            name
                + " has "
                + volumes.size()
                + " images, and from 1 to "
                + MOST_SOURCES
                + " can be read",
            "name the images that you mean");
      }
      for (String volume : volumes) {
        sources.add(StoredImage.of(store, volume));
      }
    }
    return sources;
  }

  private Opened drive(String name) throws IOException {
    DeviceName device;
    try {
      device = DeviceName.parse(name, directory, environment);
    } catch (IllegalArgumentException e) {
      throw Problem.Kind.INVALID.because(String.valueOf(e.getMessage()));
    }
    Drive drive = Drive.open(device);
    open.add(drive);
    return new Opened(
        new DiscSource(name, drive::read, drive.sectors(), drive.trackStarts()),
        drive.inspect().medium(),
        device.simulatedDisc().isPresent(),
        device.simulatedDisc().map(Path::toString).orElse(device.toString()));
  }

  private Opened image(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file);
    open.add(channel);
    return new Opened(DiscSource.of(file, channel), "image file", true, file.toString());
  }

  @Override
  public void close() throws IOException {
    for (Closeable each : open) {
      each.close();
    }
  }
}
