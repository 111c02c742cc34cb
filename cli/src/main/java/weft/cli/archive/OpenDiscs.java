package weft.cli.archive;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.cli.context.Context;
import weft.disc.DiscSource;
import weft.protocol.Problem;
import weft.scsi.DeviceName;
import weft.scsi.Drive;

/** The drives and image files that a command was given, held open until it is closed. */
final class OpenDiscs implements Closeable {
  static final String HELP = "Image files, drives such as /dev/sr0, or dev=sim:FILE, in any order.";

  private static final int MOST_SOURCES = 500;

  private final List<Closeable> open = new ArrayList<>();

  /** {@code simulated} is true of all but a real drive. */
  record Opened(DiscSource source, String medium, boolean simulated, String location) {}

  List<Opened> open(Context context, List<String> names) throws IOException {
    if (names.size() > MOST_SOURCES) {
      throw Problem.Kind.INVALID.because(
          "at most " + MOST_SOURCES + " sources can be given",
          "leave out those from before each project's last full archive");
    }
    List<Opened> discs = new ArrayList<>();
    for (String name : names.stream().distinct().toList()) {
      discs.add(
          DeviceName.isDevice(name) && !Files.isRegularFile(context.resolve(Path.of(name)))
              ? drive(context, name)
              : image(context.resolve(Path.of(name))));
    }
    return discs;
  }

  private Opened drive(Context context, String name) throws IOException {
    DeviceName device;
    try {
      device = DeviceName.parse(name, context.directory(), context.environment());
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
