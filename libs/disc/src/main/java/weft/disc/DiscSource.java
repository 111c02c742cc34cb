package weft.disc;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import weft.disc.iso.Iso;
import weft.disc.parity.MendingSource;
import weft.disc.parity.SectorSource;

/**
 * An image file or a drive, which messages call {@code name}.
 *
 * @param tracks where each starts, as far as that is known
 */
public record DiscSource(String name, SectorSource sectors, long count, List<Long> tracks) {
  /** A session ends in at least 150 stamps, so most of them may be lost. */
  private static final int STEP = 4;

  public DiscSource(String name, SectorSource sectors, long count) {
    this(name, sectors, count, List.of(0L));
  }

  /** The caller closes the channel. */
  public static DiscSource of(Path image, FileChannel channel) throws IOException {
    if (Files.isDirectory(image)) {
      throw new IOException(image + " is a directory; give an image file or a drive");
    }
    return new DiscSource(image.toString(), SectorSource.of(channel), channel.size() / Iso.SECTOR);
  }

  /** The name that an agent gave the disc. It reads little, unless the disc's start is damaged. */
  public Optional<String> discName() throws IOException {
    for (long track : tracks) {
      Optional<Stamp> stamp = headOf(track);
      if (stamp.isPresent()) {
        return stamp.map(Stamp::disc);
      }
    }
    if (tryRead(0).filter(first -> Arrays.equals(first, new byte[Iso.SECTOR])).isPresent()) {
      return Optional.empty();
    }
    try (MendingSource mending = new MendingSource(sectors, count)) {
      return new DiscSource(name, mending, count).headOf(0).map(Stamp::disc);
    }
  }

  Optional<Stamp> headOf(long track) throws IOException {
    for (long sector = track; sector < track + Iso.FIRST_DESCRIPTOR; sector++) {
      Optional<Stamp> stamp = tryRead(sector).flatMap(Stamp::parse);
      if (stamp.isPresent()) {
        return stamp;
      }
    }
    return Optional.empty();
  }

  /** The images of an appended disc. Its directories have no parity, so they are not relied on. */
  List<Stamp> nights() throws IOException {
    List<Stamp> found = new ArrayList<>();
    for (int track = 0; track < tracks.size(); track++) {
      long end = track + 1 < tracks.size() ? tracks.get(track + 1) : count;
      for (long sector = tracks.get(track); sector < end; sector += STEP) {
        long at = sector;
        Optional<Stamp> stamp =
            tryRead(at)
                .flatMap(Stamp::parse)
                .filter(each -> each.belongsAt(at) && !found.contains(each));
        if (stamp.isPresent()) {
          found.add(stamp.get());
          // A drive takes long to refuse the gap between two tracks.
          sector =
              tracks.size() > 1 ? end : Math.max(at, stamp.get().start() + stamp.get().sectors());
        }
      }
    }
    return found;
  }

  DiscSource slice(long start, long length) {
    return new DiscSource(
        name,
        (first, wanted) -> sectors.read(start + first, wanted),
        Math.clamp(count - start, 0, length));
  }

  Optional<byte[]> tryRead(long sector) throws IOException {
    return sector < count ? sectors.tryRead(sector, 1) : Optional.empty();
  }
}
