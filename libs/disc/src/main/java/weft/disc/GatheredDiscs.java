package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.age.ArchiveKey;
import weft.age.Identities;
import weft.disc.iso.IsoReader;
import weft.disc.iso.Unreadable;
import weft.disc.parity.SectorSource;
import weft.files.Durable;
import weft.model.ManifestEntry;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/**
 * What has been copied from discs that come one at a time, in any order. Of each it keeps the
 * lists, and the files that the newest archives so far name. All of it is in a folder, so the work
 * can stop and go on.
 */
public final class GatheredDiscs {
  private static final String FORMAT = "weft-gathered 1\n";
  private static final String LOST = "lost";
  private static final String FAULTS = "faults";

  private final Path folder;
  private final Identities identities;
  private final Predicate<String> projects;

  /**
   * A volume that was just read.
   *
   * @param mended how many sectors its disc's parity has repaired
   * @param unreadable how many of its wanted files are past repair
   */
  public record Read(
      DiscLabel label, Stamp stamp, int mended, int unreadable, Optional<ArchiveKey> key) {}

  public GatheredDiscs(Path folder, Identities identities, Predicate<String> projects)
      throws IOException {
    this.folder = folder;
    this.identities = identities;
    this.projects = projects;
    if (!isIn(folder)) {
      Restore.requireEmpty(folder);
      Durable.createDirectories(folder);
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      Durable.replace(folder.resolve("format"), FORMAT.getBytes(UTF_8));
    }
    for (String part : List.of("volumes", LOST, FAULTS, "sums")) {
      Files.createDirectories(folder.resolve(part));
    }
  }

  public static boolean isIn(Path folder) throws IOException {
    Path format = folder.resolve("format");
    return Files.isRegularFile(format)
        && Arrays.equals(Files.readAllBytes(format), FORMAT.getBytes(UTF_8));
  }

  /** The caller closes it. */
  public DiscSet discSet() throws IOException {
    return DiscSet.ofCopies(
        names("volumes").stream().map(this::copyOf).filter(copy -> copy.has(Sums.PATH)).toList());
  }

  /**
   * Throws if the source is no archive, or does not belong with the others. It then keeps nothing
   * of it.
   */
  public List<Read> add(DiscSource source) throws IOException {
    List<Read> read = new ArrayList<>();
    try (DiscSet disc = DiscSet.of(List.of(source), identities)) {
      if (disc.volumes().isEmpty()) {
        throw new IOException(
            "the label of "
                + source.name()
                + " is past repair; load another copy, or copy it with readcd and restore from images alone");
      }
      try (DiscSet known = discSet()) {
        known.requireFit(disc);
      }
      for (DiscSet.Volume volume : disc.volumes().reversed()) {
        int before = disc.mendedSectors();
        int unreadable = keep(volume.disc());
        addToSums(volume);
        read.add(
            new Read(
                volume.label(),
                volume.stamp(),
                disc.mendedSectors() - before,
                unreadable,
                volume.key()));
      }
    }
    rebuild();
    return read;
  }

  /** From now on the rest of its set is wanted in its place, if that has a parity disc. */
  public void markLost(String volume) throws IOException {
    Durable.replace(folder.resolve(LOST).resolve(volume), new byte[0]);
  }

  public boolean isLost(String volume) {
    return Files.exists(folder.resolve(LOST).resolve(volume));
  }

  /** The volumes with files that are wanted and not here, whether or not they can be had. */
  public Set<String> incomplete() throws IOException {
    try (DiscSet known = discSet()) {
      return incomplete(known);
    }
  }

  /** The volumes that should be read next. */
  public NavigableSet<String> needed() throws IOException {
    NavigableSet<String> needed = new TreeSet<>();
    List<String> gone = gone();
    try (DiscSet known = discSet()) {
      for (String volume : incomplete(known)) {
        if (!gone.contains(volume)) {
          needed.add(volume);
          continue;
        }
        Optional<DiscLabel> ofSet = known.labelOfSet(volume);
        List<String> rest =
            ofSet.isEmpty()
                ? List.of(volume.replaceFirst("[0-9]+$", "P"))
                : ofSet.get().parityVolume() ? sumOf(volume, ofSet.get()).lacking() : List.of();
        if (rest.stream().noneMatch(other -> !other.equals(volume) && isLost(other))) {
          rest.stream().filter(other -> !other.equals(volume)).forEach(needed::add);
        }
      }
    }
    return needed;
  }

  /** The volumes that their parity discs have stood in for. */
  public List<String> rebuilt() throws IOException {
    return names("sums").stream()
        .filter(name -> name.endsWith(".used"))
        .map(name -> name.replace(".used", ""))
        .toList();
  }

  private Set<String> incomplete(DiscSet known) throws IOException {
    Set<String> volumes = new TreeSet<>();
    StoredFiles files = new StoredFiles(known);
    Restore.newest(known, projects)
        .forEachWanted(
            entry -> {
              if (!volumes.contains(entry.volume()) && !files.has(entry)) {
                volumes.add(entry.volume());
              }
            });
    volumes.removeAll(List.of("", ManifestEntry.NO_VOLUME));
    return volumes;
  }

  /** Returns how many files could not be read. */
  private int keep(ArchiveDisc disc) throws IOException {
    String volume = disc.label().orElseThrow().volume();
    CopiedFiles copy = copyOf(volume);
    try (Scratch scratch = Scratch.onDisk()) {
      if ((disc.manifest(scratch).intact() && disc.sums().intact()) || !copy.has(Sums.PATH)) {
        for (String list : List.of(DiscLabel.PATH, Manifest.PATH, Sums.PATH)) {
          copy.add(
              list,
              out -> {
                disc.files().salvage(list, Long.MAX_VALUE, out);
                return false;
              });
        }
      }
      int unreadable = 0;
      for (ManifestEntry entry : wantedOf(disc, scratch)) {
        try {
          copy.add(entry.pathOnDisc(), out -> StoredFiles.copy(disc, entry, out));
        } catch (Unreadable _) {
          unreadable++;
        }
      }
      Durable.syncTree(copy.folder());
      if (unreadable > 0) {
        Durable.replace(folder.resolve(FAULTS).resolve(volume), new byte[0]);
      }
      return unreadable;
    }
  }

  private Iterable<ManifestEntry> wantedOf(ArchiveDisc disc, Scratch scratch) throws IOException {
    ScratchMap<ManifestEntry> wanted = scratch.map(ManifestEntry.class);
    try (DiscSet known = discSet()) {
      StoredFiles files = new StoredFiles(known);
      Restore.newest(known, projects)
          .forEachWanted(
              entry -> {
                if ((disc.is(entry.volume()) || StoredFiles.mayHold(disc, entry))
                    && !files.has(entry)) {
                  wanted.put(VolumeImage.placeOf(entry.pathOnDisc()), entry);
                }
              });
    }
    return wanted;
  }

  private void addToSums(DiscSet.Volume volume) throws IOException {
    DiscLabel label = volume.label();
    for (String lost : gone()) {
      if (label.parityVolume()
          && label.set().contains(lost)
          && !lost.equals(label.volume())
          && !lost.equals(label.set().getLast())
          && sumOf(lost, label).lacking().contains(label.volume())) {
        sumOf(lost, label).add(label.volume(), volume.disc().reader());
      }
    }
  }

  private void rebuild() throws IOException {
    for (String lost : gone()) {
      Optional<ParitySum> sum;
      try (DiscSet known = discSet()) {
        sum = known.labelOfSet(lost).map(label -> sumOf(lost, label));
        if (sum.isEmpty()
            || !sum.get().lacking().equals(List.of(lost))
            || !Files.exists(sum.get().file())
            || !incomplete(known).contains(lost)) {
          continue;
        }
      }
      try (FileChannel image = FileChannel.open(sum.get().file());
          Scratch scratch = Scratch.onDisk()) {
        ArchiveDisc disc =
            ArchiveDisc.open(lost, new IsoReader(SectorSource.of(image), scratch), scratch)
                .decrypted(identities, scratch);
        if (disc.is(lost)) {
          keep(disc);
          Files.write(folder.resolve("sums").resolve(lost + ".used"), new byte[0]);
        }
      } catch (Unreadable _) {
        // The restore names its files.
      }
    }
  }

  /** They are lost, or some of their files are. */
  private List<String> gone() throws IOException {
    return Stream.concat(names(LOST).stream(), names(FAULTS).stream()).distinct().toList();
  }

  private ParitySum sumOf(String lost, DiscLabel ofSet) {
    return new ParitySum(folder.resolve("sums").resolve(lost), ofSet.set());
  }

  private CopiedFiles copyOf(String volume) {
    return new CopiedFiles(folder.resolve("volumes").resolve(volume));
  }

  private List<String> names(String part) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(part))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
