package weft.disc;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.age.ArchiveKey;
import weft.disc.iso.Iso;
import weft.disc.parity.Parity;
import weft.model.ManifestEntry;
import weft.scratch.Scratch;

/** Decides which volume holds each file. A file is split only if no disc could hold it whole. */
public final class Spanning {
  private static final int MOST_VOLUMES = 999;

  /** The two directory records and the line of SHA256SUMS, apart from the names. */
  private static final int BYTES_PER_FILE = 280;

  private static final int SECTORS_PER_FOLDER = 3;

  /** Room for a volume's own files, and for the folders of the deepest path. */
  private static final int SPARE_ENTRIES = Iso.MAX_PATH_BYTES / 2;

  private static final int SMALLEST_PART = 16 * Iso.SECTOR;

  private final ArchiveHeading heading;
  private final long budget;
  private final Manifest entries;
  private final Set<String> folders = new HashSet<>();
  private int volume = 1;
  private long used;
  private int files;

  private Spanning(ArchiveHeading heading, long budget, Manifest entries) {
    this.heading = heading;
    this.budget = budget;
    this.entries = entries;
  }

  /**
   * Lays an archive out so that no image, with its parity, has more than {@code capacity} sectors.
   * A file that {@code earlier} has, with the same path, mode and content, stays where it is. The
   * archive lasts as long as {@code scratch}.
   */
  public static Archive layOut(
      ArchiveHeading heading,
      Manifest files,
      Manifest earlier,
      long capacity,
      boolean parityVolume,
      @Nullable ArchiveKey key,
      Scratch scratch)
      throws IOException {
    boolean increment = earlier.iterator().hasNext();
    // Sizes are estimated while files are placed, so the budget shrinks until the true sizes fit.
    long budget =
        Math.min(
            capacity * Iso.SECTOR * 100 / (100 + Parity.USUAL_PERCENT), Iso.MAX_BYTES_OF_ALL_FILES);
    while (budget >= 4L * SMALLEST_PART) {
      Spanning spanning = new Spanning(heading, budget, new Manifest(scratch));
      for (ManifestEntry file : files) {
        List<ManifestEntry> old = increment ? earlier.partsOf(file.path()) : List.of();
        if (!old.isEmpty()
            && old.getFirst().sha256().equals(file.sha256())
            && old.getFirst().executable() == file.executable()) {
          old.forEach(spanning.entries::add);
        } else {
          spanning.place(file);
        }
      }
      Archive archive = new Archive(heading, spanning.entries, parityVolume, key);
      long largest = 0;
      for (String volume : archive.volumes()) {
        largest = Math.max(largest, archive.sectors(volume));
      }
      if (largest <= capacity) {
        return archive;
      }
      budget -=
          Math.max(
              (largest - capacity) * Iso.SECTOR * 100 / (100 + Parity.USUAL_PERCENT), budget / 200);
    }
    throw new IOException(
        "a disc of "
            + capacity
            + " sectors is too small for the archive's manifest and any content; load a larger blank");
  }

  private void place(ManifestEntry file) throws IOException {
    if (++files > Iso.MAX_FILES - SPARE_ENTRIES
        || folders.size() > Iso.MAX_DIRECTORIES - SPARE_ENTRIES) {
      nextVolume();
    }
    long bytes = Iso.sectorsFor(file.size()) * Iso.SECTOR;
    boolean oversized = bytes + overhead(file, Set.of()) > budget;
    if (!oversized) {
      if (used + bytes + overhead(file, folders) > budget) {
        nextVolume();
      }
      used += bytes + overhead(file, folders);
      folders.addAll(foldersOf(file));
      // A part is named by its digest, so only the manifest has the name that Linux would cut.
      entries.add(entry(file, file.size(), Iso.isCutWhenMounted(file.path()) ? 1 : 0));
      return;
    }
    long left = file.size();
    for (int part = 1; part == 1 || left > 0; part++) {
      if (budget - used < SMALLEST_PART) {
        nextVolume();
      }
      long size = Math.min(left, (budget - used) / Iso.SECTOR * Iso.SECTOR);
      entries.add(entry(file, size, part));
      used += size + BYTES_PER_FILE;
      left -= size;
    }
  }

  private ManifestEntry entry(ManifestEntry file, long size, int part) {
    return new ManifestEntry(
        file.path(), file.sha256(), size, file.executable(), heading.volume(volume), part);
  }

  private void nextVolume() throws IOException {
    if (++volume > MOST_VOLUMES) {
      throw new IOException(
          "the archive would take more than " + MOST_VOLUMES + " discs; load a larger blank");
    }
    used = 0;
    files = 0;
    folders.clear();
  }

  private static long overhead(ManifestEntry file, Set<String> present) {
    return BYTES_PER_FILE
        + 2L * file.path().length()
        + foldersOf(file).stream().filter(folder -> !present.contains(folder)).count()
            * SECTORS_PER_FOLDER
            * Iso.SECTOR;
  }

  private static List<String> foldersOf(ManifestEntry file) {
    String path = file.path();
    return IntStream.iterate(path.indexOf('/'), at -> at >= 0, at -> path.indexOf('/', at + 1))
        .mapToObj(at -> path.substring(0, at))
        .toList();
  }
}
