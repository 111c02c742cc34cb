package weft.scsi.reading;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;

/**
 * An image that is filled over several reads, from one disc or from copies of it. Each sector is at
 * its own address, and the map is saved only after the image is synced.
 */
public final class MappedImage implements Sink {
  private static final Duration CHECKPOINT = Duration.ofSeconds(10);
  private static final int SAMPLES = 32;
  private static final long VOLUME_DESCRIPTOR = 16;

  /** Nothing corrects a whole sector, so two reads of one may differ a little. */
  private static final int RAW_TOLERANCE = 200;

  private final Path mapPath;
  private final RescueMap map;
  private final ImageTarget image;
  private final int sectorBytes;
  private final boolean truncate;
  private long position;
  private long savedAt;
  private boolean syncFailed;

  private MappedImage(
      Path mapPath, RescueMap map, ImageTarget image, int sectorBytes, boolean truncate) {
    this.mapPath = mapPath;
    this.map = map;
    this.image = image;
    this.sectorBytes = sectorBytes;
    this.truncate = truncate;
  }

  /**
   * Refuses a map, an image and a disc that do not belong together. With {@code truncate}, a
   * finished image loses what was in the file after it.
   */
  public static MappedImage open(
      Path imagePath, Path mapPath, ReadPass reading, DiscLayout layout, boolean truncate)
      throws IOException {
    int sectorBytes = reading.reader().form().bytes();
    requirePlainFile(imagePath, mapPath);
    MapFile stored = MapFile.read(mapPath);
    RescueMap map = stored.map();
    requireMatch(imagePath, mapPath, stored, sectorBytes);
    long end = reading.range().end() * sectorBytes;
    if (stored.sectorBytes().isEmpty()
        && reading.withoutData() > 0
        && map.size() == layout.end() * sectorBytes) {
      // ddrescue takes the run-out for a part of the image.
      map.cutTo(Math.max(end, map.finishedEnd()));
    }
    map.growTo(end);
    MappedImage opened =
        new MappedImage(
            mapPath,
            map,
            new ImageTarget(imagePath, StandardOpenOption.READ),
            sectorBytes,
            truncate);
    try {
      opened.requireSameDisc(imagePath, reading, layout);
      opened.save();
      return opened;
    } catch (IOException | RuntimeException e) {
      opened.image.close();
      throw e;
    }
  }

  private static void requirePlainFile(Path image, Path mapPath) throws IOException {
    if (image.normalize().equals(mapPath.normalize())
        || (Files.exists(image)
            && (!Files.isRegularFile(image)
                || (Files.exists(mapPath) && Files.isSameFile(image, mapPath))))) {
      throw new IOException(
          image + ": map= needs an f= that is a plain file, and not the map itself");
    }
  }

  private static void requireMatch(Path image, Path mapPath, MapFile stored, int sectorBytes)
      throws IOException {
    int storedBytes = stored.sectorBytes().orElse(Device.SECTOR);
    if (stored.map().size() > 0 && storedBytes != sectorBytes) {
      throw new IOException(
          mapPath
              + " is the map of an image with sectors of "
              + storedBytes
              + " bytes; "
              + (sectorBytes == Device.SECTOR ? "add" : "leave out")
              + " -clone, or name a new map=");
    }
    long size = Files.exists(image) ? Files.size(image) : 0;
    if (size < stored.map().finishedEnd()) {
      throw new IOException(
          image
              + " has "
              + size
              + " bytes, and "
              + mapPath
              + " says that it has "
              + stored.map().finishedEnd()
              + "; name that map's own image, or a new map=");
    }
  }

  private void requireSameDisc(Path imagePath, ReadPass reading, DiscLayout layout)
      throws IOException {
    for (long address : samples(layout.end())) {
      Optional<byte[]> found =
          reading.holdsData(address)
              ? reading.reader().as(reading.reader().form()).ifReadable(address)
              : Optional.empty();
      if (found.isPresent()
          && !agree(found.get(), image.read(address * sectorBytes, sectorBytes))) {
        throw new IOException(
            "sector "
                + address
                + " of this disc differs from that of "
                + imagePath
                + ", so it is no copy of the same disc; load one that is, or name a new f= and map=");
      }
    }
  }

  /**
   * Spread evenly over the finished sectors, with the one that names a file system and its time.
   */
  private SortedSet<Long> samples(long discEnd) {
    List<SectorRange> finished =
        map.blocks(0, discEnd * sectorBytes).stream()
            .filter(
                block ->
                    block.state() == RescueMap.FINISHED
                        && Math.ceilDiv(block.start(), sectorBytes) < block.end() / sectorBytes)
            .map(
                block ->
                    new SectorRange(
                        Math.ceilDiv(block.start(), sectorBytes), block.end() / sectorBytes))
            .toList();
    long step = Math.ceilDiv(finished.stream().mapToLong(SectorRange::count).sum(), SAMPLES);
    SortedSet<Long> samples = new TreeSet<>();
    long skip = 0;
    for (SectorRange part : finished) {
      for (; skip < part.count(); skip += step) {
        samples.add(part.first() + skip);
      }
      skip -= part.count();
      if (part.contains(VOLUME_DESCRIPTOR)) {
        samples.add(VOLUME_DESCRIPTOR);
      }
    }
    return samples;
  }

  private boolean agree(byte[] found, byte[] kept) {
    return sectorBytes == Device.SECTOR
        ? Arrays.equals(found, kept)
        : IntStream.range(0, Sector.BYTES).filter(at -> found[at] != kept[at]).count()
            <= RAW_TOLERANCE;
  }

  /** Untried sectors first, since a failing disc may not last through the retries. */
  @Override
  public List<SectorRange> wanted(SectorRange range) {
    List<SectorRange> untried = new ArrayList<>();
    List<SectorRange> failed = new ArrayList<>();
    long next = range.first();
    for (RescueMap.Block block :
        map.blocks(range.first() * sectorBytes, range.end() * sectorBytes)) {
      long end = Math.ceilDiv(block.end(), sectorBytes);
      if (block.state() != RescueMap.FINISHED && end > next) {
        (block.state() == RescueMap.UNTRIED ? untried : failed)
            .add(new SectorRange(Math.max(next, block.start() / sectorBytes), end));
        next = end;
      }
    }
    return Stream.concat(untried.stream(), failed.stream()).toList();
  }

  /** Whether the map lists unread sectors from there on, as it does after a longer copy. */
  public boolean lacksSectorsFrom(long address) {
    return !map.isFinished(address * sectorBytes, map.size());
  }

  @Override
  public void put(long first, byte[] sectors) throws IOException {
    image.write(first * sectorBytes, sectors);
    position = first * sectorBytes + sectors.length;
    map.mark(first * sectorBytes, position, RescueMap.FINISHED);
    saveIfDue();
  }

  /** What the image holds there stays. */
  @Override
  public void lose(long address) throws IOException {
    position = (address + 1) * sectorBytes;
    if (image.size() < position) {
      image.write(position - 1, new byte[1]);
    }
    map.blocks(address * sectorBytes, position).stream()
        .filter(block -> block.state() != RescueMap.FINISHED)
        .forEach(block -> map.mark(block.start(), block.end(), RescueMap.BAD));
    saveIfDue();
  }

  private void saveIfDue() throws IOException {
    if (System.nanoTime() - savedAt >= CHECKPOINT.toNanos()) {
      save();
    }
  }

  private void save() throws IOException {
    // Linux reports a failed write-back once, so a second sync would pass with the data gone.
    syncFailed = true;
    image.sync();
    syncFailed = false;
    MapFile.write(mapPath, map, sectorBytes, position);
    savedAt = System.nanoTime();
  }

  @Override
  public void close() throws IOException {
    try (image) {
      if (!syncFailed) {
        if (truncate && map.isFinished(0, map.size())) {
          image.cut(map.size());
        }
        save();
      }
    }
  }
}
