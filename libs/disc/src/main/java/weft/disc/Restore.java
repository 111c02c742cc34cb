package weft.disc;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.disc.parity.MendingSource;
import weft.disc.parity.SectorSource;
import weft.files.IoErrors;
import weft.files.Trees;

/**
 * Restores each project's s-file tree from the newest disc that has it, and takes what is damaged
 * there from the others. One project goes straight into the target, and several get a folder each.
 * A file gets its name only once it has matched the manifest.
 */
public final class Restore {
  private final List<ArchiveDisc> discs;
  private final SortedMap<String, ArchiveDisc> newest = new TreeMap<>();
  private final String treePrefix;
  private final SortedMap<String, Damage> damage = new TreeMap<>();

  /** An image or a drive, which messages call {@code name}. */
  public record Source(String name, SectorSource sectors, long count) {
    /** The caller closes the channel. */
    public static Source of(Path image, FileChannel channel) throws IOException {
      if (Files.isDirectory(image)) {
        throw new IOException(image + " is a directory; give an image file or a drive");
      }
      return new Source(image.toString(), SectorSource.of(channel), channel.size() / Iso.SECTOR);
    }
  }

  /**
   * What was restored and synced, and how many sectors the parity mended for it. The label has the
   * restored state of each project, and is absent only if the discs' labels are among the damage.
   */
  public record Report(
      Optional<DiscLabel> label, int files, int mendedSectors, List<Damage> damage) {
    public boolean isComplete() {
      return damage.isEmpty();
    }
  }

  private Restore(List<ArchiveDisc> discs) throws IOException {
    this.discs = discs;
    for (String project :
        discs.stream().flatMap(disc -> disc.index().projects().stream()).distinct().toList()) {
      newest.put(project, ArchiveDisc.newestWith(project, discs));
    }
    treePrefix = Archive.PROJECTS + (newest.size() == 1 ? newest.firstKey() + "/" : "");
  }

  public static Report fromImage(Path image, Path target) throws IOException {
    try (FileChannel channel = FileChannel.open(image)) {
      return from(List.of(Source.of(image, channel)), target);
    }
  }

  /** The sources may come in any order. The target is absent or empty. */
  public static Report from(List<Source> sources, Path target) throws IOException {
    if (!Trees.isAbsentOrEmpty(target)) {
      throw new IOException(target + " is not an empty directory; restore to a new one");
    }
    List<MendingSource> mending = new ArrayList<>();
    try {
      List<ArchiveDisc> discs = new ArrayList<>();
      for (Source source : sources) {
        mending.add(new MendingSource(source.sectors, source.count));
        discs.add(ArchiveDisc.open(source.name, mending.getLast()));
      }
      Restore restore = new Restore(discs);
      int files = restore.into(target);
      return new Report(
          restore.label(),
          files,
          mending.stream().mapToInt(MendingSource::mendedSectors).sum(),
          List.copyOf(restore.damage.values()));
    } finally {
      for (MendingSource source : mending) {
        source.close();
      }
    }
  }

  /** Checks every file, and writes none. */
  static List<Damage> damage(ArchiveDisc disc) throws IOException {
    Restore check = new Restore(List.of(disc));
    check.read(disc, null);
    return List.copyOf(check.damage.values());
  }

  private int into(Path target) throws IOException {
    try (Staging staging = new Staging(target)) {
      for (ArchiveDisc disc : discs) {
        read(disc, staging);
      }
      return staging.commit(
          (path, cause) -> note(treePrefix + path, "cannot be written: " + cause));
    }
  }

  private Optional<DiscLabel> label() {
    List<DiscLabel.Project> states =
        newest.entrySet().stream()
            .flatMap(project -> project.getValue().stateOf(project.getKey()).stream())
            .toList();
    return newest.values().stream()
        .flatMap(disc -> disc.index().label().stream())
        .map(DiscLabel::made)
        .max(Comparator.naturalOrder())
        .map(made -> new DiscLabel(made, states));
  }

  private void read(ArchiveDisc disc, @Nullable Staging staging) throws IOException {
    Manifest manifest = disc.index().manifest();
    if (newest.isEmpty() || newest.containsValue(disc)) {
      int before = damage.size();
      // The disc's own order comes first, so that a drive need not seek.
      for (String path :
          Stream.concat(
                  disc.reader().files().keySet().stream(), manifest.digests().keySet().stream())
              .distinct()
              .toList()) {
        try {
          if (!path.equals(Manifest.PATH)) {
            restore(disc, path, staging);
          }
        } catch (Unreadable e) {
          note(path, IoErrors.describe(e));
        }
      }
      if (!manifest.intact()) {
        note(Manifest.PATH, "some of its lines are lost");
      }
      if (damage.size() > before || discs.size() == 1) {
        disc.reader().damage().forEach(directory -> note(directory.path(), directory.cause()));
      }
    }
    // Without its label a disc may be the newest, and nobody would know.
    if (disc.index().label().isEmpty()) {
      note(DiscLabel.PATH, "it cannot be read" + (discs.size() > 1 ? " on " + disc.name() : ""));
    }
  }

  /** Files outside the trees are only checked. */
  private void restore(ArchiveDisc disc, String path, @Nullable Staging staging)
      throws IOException {
    String expected = disc.index().manifest().digests().get(path);
    if (expected == null) {
      throw new Unreadable("not in " + Manifest.PATH + ", so it cannot be checked");
    }
    boolean inTree = path.startsWith(Archive.PROJECTS);
    if (inTree) {
      String[] names = path.split("/", -1);
      if (names.length < 3 || !disc.index().projects().contains(names[1])) {
        throw new Unreadable("its project is not in " + DiscLabel.PATH);
      } else if (!disc.equals(newest.get(names[1]))) {
        return;
      }
    }
    Staging destination = inTree ? staging : null;
    try {
      copy(disc, path, expected, destination);
    } catch (Unreadable damaged) {
      for (ArchiveDisc other : discs) {
        try {
          if (!other.equals(disc)) {
            copy(other, path, expected, destination);
            return;
          }
        } catch (Unreadable _) {
          // It has another revision of the file, or none, or is damaged there too.
        }
      }
      throw damaged;
    }
  }

  private void copy(ArchiveDisc from, String path, String sha256, @Nullable Staging staging)
      throws IOException {
    boolean executable;
    try (OutputStream out =
        staging == null ? OutputStream.nullOutputStream() : Files.newOutputStream(staging.next())) {
      executable = from.copy(path, sha256, out);
    }
    if (staging != null) {
      staging.accept(path.substring(treePrefix.length()), executable);
    }
  }

  private void note(String path, String cause) {
    damage.putIfAbsent(path, new Damage(path, cause));
  }
}
