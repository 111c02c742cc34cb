package weft.scsi.simulator;

import static java.util.Objects.requireNonNullElse;
import static weft.scsi.command.Device.SECTOR;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.scsi.command.Medium;

/** The medium in a simulated recorder, and what keeps it in its files. */
final class SimulatedDisc implements Closeable {
  final SectorStore store;
  final WriteCache cache = new WriteCache();
  private final Path stateFile;
  private DiscState contents;

  /** During a test write, what is really on the disc. */
  private @Nullable DiscState real;

  private boolean hasState;
  private boolean unsaved;

  private SimulatedDisc(
      SectorStore store, Path stateFile, Optional<DiscState> saved, SimulatorOptions options)
      throws IOException {
    this.store = store;
    this.stateFile = stateFile;
    hasState = saved.isPresent();
    contents = hasState ? resumed(saved.get(), options) : fresh(options);
    contents.badSectors.addAll(options.badSectors);
  }

  static SimulatedDisc load(Path path, SimulatorOptions options) throws IOException {
    HeldFile file = HeldFile.open(path);
    SectorStore store = new SectorStore(file, path.resolveSibling(path.getFileName() + ".raw"));
    try {
      Path stateFile = path.resolveSibling(path.getFileName() + ".state");
      Optional<DiscState> saved =
          file.isNew() || !Files.exists(stateFile)
              ? Optional.empty()
              : Optional.of(StateFile.read(stateFile));
      // Whoever emptied FILE wants a blank.
      boolean emptied = store.bytes() == 0;
      return new SimulatedDisc(
          store, stateFile, saved.filter(state -> !emptied || state.tracks.isEmpty()), options);
    } catch (IOException | RuntimeException e) {
      store.close();
      throw e;
    }
  }

  private DiscState resumed(DiscState saved, SimulatorOptions options) throws IOException {
    if (options.medium != null && options.medium != saved.medium) {
      throw new IOException(
          "%s says that the disc is a %s; leave out media="
              .formatted(stateFile, saved.medium.title()));
    }
    store.adoptRaw();
    int written = (int) (store.bytes() / SECTOR);
    saved.unfinished().ifPresent(track -> track.end = Math.max(track.end, written));
    saved.breakOff();
    if (saved.medium == Medium.DVD_PLUS_RW && saved.format == DiscState.Format.GROWING) {
      saved.format = DiscState.Format.PARTIAL;
    }
    return saved;
  }

  /** Data that we did not record is a closed disc, whatever its bytes are. */
  private DiscState fresh(SimulatorOptions options) throws IOException {
    DiscState fresh = new DiscState(requireNonNullElse(options.medium, Medium.DVD_PLUS_R));
    int sectors = Math.clamp(Math.ceilDiv(store.bytes(), SECTOR), 0, Integer.MAX_VALUE);
    fresh.capacity = Math.max(sectors, options.capacity.orElse(fresh.capacity));
    if (options.formatted && !Formatting.appliesTo(fresh.medium)) {
      throw new IOException(
          "a " + fresh.medium.title() + " cannot be formatted; leave out the option formatted");
    }
    if (options.formatted
        || fresh.medium == Medium.DVD_RAM
        || (sectors > 0 && fresh.isOverwritable())) {
      fresh.setFormat(DiscState.Format.COMPLETE, Math.max(sectors, fresh.capacityWithSpares()));
    }
    if (sectors > 0 && !fresh.isOverwritable()) {
      RecordedTrack track = fresh.nextTrack();
      track.end = sectors;
      track.state = RecordedTrack.State.CLOSED;
      fresh.tracks.add(track);
      fresh.closeSession(true);
    }
    return fresh;
  }

  DiscState contents() {
    return contents;
  }

  /** In a test write, tracks come and go as ever, and nothing reaches the files. */
  void setTestWrite(boolean test) {
    if (test && real == null) {
      real = contents;
      contents = StateFile.copy(contents);
    } else if (!test && real != null) {
      contents = real;
      real = null;
    }
  }

  boolean isTestWrite() {
    return real != null;
  }

  /**
   * Puts a track on the disc before any of its sectors, so that a crash cannot leave a false blank.
   */
  void begin(RecordedTrack track) throws IOException {
    if (real == null) {
      store.truncate(contents.tracks.isEmpty() ? 0 : contents.tracks.getLast().limit());
    }
    contents.tracks.add(track);
    save();
  }

  /** Records sectors of 2,048 bytes. The pause before sector 0 has no place in FILE. */
  void write(int address, byte[] data, int at, int count) throws IOException {
    if (real != null || address < 0) {
      return;
    }
    if (!hasState) {
      save();
    }
    unsaved = true;
    store.write(address, data, at, count);
    for (int n = 0; n < count; n++) {
      int from = at + n * SECTOR;
      cache.put(address + n, data, from);
      if (contents.badSectors.contains(address + n)) {
        // The plain image is spoilt too, so that no reader of FILE takes the disc for good.
        byte[] spoilt = new byte[SECTOR];
        for (int i = 0; i < SECTOR; i++) {
          spoilt[i] = (byte) ~data[from + i];
        }
        store.write(address + n, spoilt, 0, 1);
      }
    }
  }

  /**
   * Records a whole CD sector with its sub-channel, and in FILE whatever READ would return of it.
   */
  void writeSlot(int address, byte[] slot, int flags) throws IOException {
    if (real != null) {
      return;
    }
    unsaved = true;
    slot[SectorStore.FLAGS] = (byte) (flags | SectorStore.PRESENT);
    store.writeSlot(address, slot);
    SectorForm form = SectorForm.of(slot, RecordedTrack.Kind.XA);
    if (form.userBytes == SECTOR) {
      write(address, slot, form.userStart, 1);
    }
  }

  /** Forgets all sectors after the last track, once the state no longer claims them. */
  void saveErased() throws IOException {
    cache.clear();
    save();
    store.truncate(contents.tracks.isEmpty() ? 0 : contents.tracks.getLast().end);
    save();
  }

  /**
   * The sectors are durable before the state says that they are there. A test write ends with its
   * session.
   */
  void save() throws IOException {
    if (real != null) {
      setTestWrite(contents.hasOpenSession());
      return;
    }
    // FILE is never empty while there is a track, since that would make it a blank.
    store.force(
        contents.tracks.isEmpty() ? 0 : Math.max(1, (long) contents.tracks.getLast().end * SECTOR));
    StateFile.write(stateFile, contents);
    hasState = true;
    unsaved = false;
  }

  void saveIfWritten() throws IOException {
    if (unsaved && real == null) {
      save();
    }
  }

  @Override
  public void close() throws IOException {
    store.close();
  }
}
