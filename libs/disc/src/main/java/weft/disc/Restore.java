package weft.disc;

import static weft.disc.Iso.SECTOR;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.disc.parity.MendingSource;
import weft.disc.parity.SectorSource;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.files.Trees;

/**
 * Restores the s-file trees of an archive disc. One project goes straight into the target, and
 * several get a folder each. A file gets its name only once it has matched the manifest.
 */
public final class Restore {
  private final IsoReader disc;
  private final ArchiveIndex index;
  private final String treePrefix;
  private final SortedMap<String, Damage> damage = new TreeMap<>();

  /**
   * What was restored and synced, and how many sectors the parity mended for it. The label is
   * absent only if it is among the damage.
   */
  public record Report(
      Optional<DiscLabel> label, int files, int mendedSectors, List<Damage> damage) {
    public boolean isComplete() {
      return damage.isEmpty();
    }
  }

  private Restore(IsoReader disc) throws IOException {
    this.disc = disc;
    index = ArchiveIndex.read(disc);
    Set<String> projects = index.projects();
    treePrefix = Archive.PROJECTS + (projects.size() == 1 ? projects.iterator().next() + "/" : "");
  }

  /** Restores from an image file into a directory that is absent or empty. */
  public static Report fromImage(Path image, Path target) throws IOException {
    if (Files.isDirectory(image)) {
      throw new IOException(image + " is a directory; give an image file or a drive");
    }
    try (FileChannel channel = FileChannel.open(image)) {
      return from(image.toString(), SectorSource.of(channel), channel.size() / SECTOR, target);
    }
  }

  /** The same from a drive or any other source, which messages call {@code name}. */
  public static Report from(String name, SectorSource source, long sectors, Path target)
      throws IOException {
    if (!Trees.isAbsentOrEmpty(target)) {
      throw new IOException(target + " is not an empty directory; restore to a new one");
    }
    try (MendingSource mending = new MendingSource(source, sectors)) {
      return open(name, mending).into(target, mending);
    }
  }

  private static Restore open(String name, SectorSource source) throws IOException {
    try {
      return new Restore(new IsoReader(source));
    } catch (Unreadable e) {
      throw new IOException(name + " is not a readable Weft archive: " + e.getMessage(), e);
    }
  }

  /** Checks every file, and writes none. */
  static List<Damage> damage(IsoReader disc) throws IOException {
    Restore check = new Restore(disc);
    check.readAll(null);
    return List.copyOf(check.damage.values());
  }

  private Report into(Path target, MendingSource source) throws IOException {
    try (Staging staging = new Staging(target)) {
      readAll(staging);
      int files =
          staging.commit((path, cause) -> note(treePrefix + path, "cannot be written: " + cause));
      return new Report(index.label(), files, source.mendedSectors(), List.copyOf(damage.values()));
    }
  }

  private void readAll(@Nullable Staging staging) throws IOException {
    noteWhatIsMissing();
    for (Map.Entry<String, DirectoryRecord> file : disc.files().entrySet()) {
      try {
        if (!file.getKey().equals(Manifest.PATH)) {
          restore(file.getKey(), file.getValue(), staging);
        }
      } catch (Unreadable e) {
        note(file.getKey(), IoErrors.describe(e));
      }
    }
    if (index.label().isEmpty()) {
      note(DiscLabel.PATH, "it cannot be read");
    }
  }

  private void noteWhatIsMissing() {
    disc.damage().forEach(directory -> note(directory.path(), directory.cause()));
    if (!index.manifest().intact()) {
      note(Manifest.PATH, "some of its lines are lost");
    }
    for (String path : index.manifest().digests().keySet()) {
      if (!disc.files().containsKey(path)) {
        note(path, "missing from the disc");
      }
    }
  }

  /** Files outside the trees are only checked. */
  private void restore(String path, DirectoryRecord file, @Nullable Staging staging)
      throws IOException {
    String expected = index.manifest().digests().get(path);
    if (expected == null) {
      throw new Unreadable("not in " + Manifest.PATH + ", so it cannot be checked");
    }
    boolean wanted = path.startsWith(treePrefix);
    if (!wanted && path.startsWith(Archive.PROJECTS)) {
      throw new Unreadable("its project is not in " + DiscLabel.PATH);
    }
    MessageDigest digest = Sha256.newDigest();
    try (OutputStream out =
        wanted && staging != null
            ? Files.newOutputStream(staging.next())
            : OutputStream.nullOutputStream()) {
      disc.copy(file, new DigestOutputStream(out, digest));
    }
    if (!Sha256.hex(digest).equals(expected)) {
      throw new Unreadable("its content does not match " + Manifest.PATH);
    }
    if (wanted && staging != null) {
      staging.accept(path.substring(treePrefix.length()), file.isExecutable());
    }
  }

  private void note(String path, String cause) {
    damage.putIfAbsent(path, new Damage(path, cause));
  }
}
