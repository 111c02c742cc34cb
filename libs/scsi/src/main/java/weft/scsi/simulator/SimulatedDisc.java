package weft.scsi.simulator;

import static weft.scsi.command.Device.SECTOR;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import weft.scsi.command.Medium;

/** The medium in a simulated recorder: its sectors in FILE, and all else in FILE.state. */
final class SimulatedDisc implements Closeable {
  private final HeldFile file;
  private final Path stateFile;
  private final Medium medium;
  private final Set<Long> badSectors = new TreeSet<>();
  private boolean closed;
  private long sectors;

  private SimulatedDisc(HeldFile file, Path stateFile, SimulatorOptions options)
      throws IOException {
    this.file = file;
    this.stateFile = stateFile;
    badSectors.addAll(options.badSectors());
    sectors = Math.ceilDiv(file.channel().size(), SECTOR);
    if (sectors == 0 || !Files.exists(stateFile)) {
      // Data that we did not record is a closed disc, whatever its bytes are.
      medium = options.medium().orElse(Medium.DVD_PLUS_R);
      closed = sectors > 0;
      return;
    }
    SimulatedState state = SimulatedState.read(stateFile);
    medium = state.medium();
    if (options.medium().orElse(medium) != medium) {
      throw new IOException(
          "%s says that the disc is a %s; leave out media=".formatted(stateFile, medium.title()));
    }
    badSectors.addAll(state.badSectors());
    closed = state.closed();
    if (closed) {
      sectors = state.sectors();
    }
  }

  static SimulatedDisc load(Path path, SimulatorOptions options) throws IOException {
    HeldFile file = HeldFile.open(path);
    try {
      return new SimulatedDisc(file, path.resolveSibling(path.getFileName() + ".state"), options);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  Medium medium() {
    return medium;
  }

  long sectors() {
    return sectors;
  }

  boolean isBlank() {
    return sectors == 0 && !closed;
  }

  boolean isClosed() {
    return closed;
  }

  long freeSectors() {
    return closed ? 0 : Math.max(0, (medium == Medium.CD_R ? 359_844 : 2_295_104) - sectors);
  }

  void append(byte[] data) throws IOException {
    if (isBlank()) {
      new SimulatedState(medium, false, 0, badSectors).write(stateFile);
    }
    ByteBuffer recorded = ByteBuffer.wrap(data.clone());
    for (int i = 0; i < data.length / SECTOR; i++) {
      if (badSectors.contains(sectors + i)) {
        // The plain image is spoilt too, so that no reader of FILE takes the disc for good.
        for (int at = i * SECTOR; at < (i + 1) * SECTOR; at++) {
          recorded.put(at, (byte) ~data[at]);
        }
      }
    }
    while (recorded.hasRemaining()) {
      file.channel().write(recorded, sectors * SECTOR + recorded.position());
    }
    sectors += data.length / SECTOR;
  }

  /** Empty if the sector is bad, or the file has been cut short before it. */
  Optional<byte[]> read(long sector) throws IOException {
    ByteBuffer data = ByteBuffer.allocate(SECTOR);
    int count = 0;
    while (count >= 0 && data.hasRemaining()) {
      count = file.channel().read(data, sector * SECTOR + data.position());
    }
    boolean readable = data.position() > 0 && !badSectors.contains(sector);
    return readable ? Optional.of(data.array()) : Optional.empty();
  }

  /** The sectors are durable before the state says that they are there. */
  void closeSession() throws IOException {
    file.channel().force(true);
    new SimulatedState(medium, true, sectors, badSectors).write(stateFile);
    closed = true;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
