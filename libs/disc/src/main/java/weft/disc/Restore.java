package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.disc.iso.Damage;
import weft.disc.iso.Iso;
import weft.disc.iso.Unreadable;
import weft.files.IoErrors;
import weft.files.Trees;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/**
 * Restores projects' s-file trees from a set of discs. A file gets its name only once it has
 * matched its SHA-256.
 */
public final class Restore {
  /** A missing disc can cost millions of files, and its name says it all. */
  private static final int MOST_NAMED = 10_000;

  private final DiscSet discSet;
  private final StoredFiles stored;
  private final SortedMap<String, FoundArchive> chosen = new TreeMap<>();
  private final SortedMap<String, Damage> damage = new TreeMap<>();
  private final SortedSet<String> missing = new TreeSet<>();
  private final SortedSet<String> misdated = new TreeSet<>();
  private long unnamed;

  /**
   * What was restored and synced.
   *
   * @param missing the volumes that hold files of it, and were not given
   * @param unnamed how many more files are lost than {@code damage} names
   */
  public record Report(int files, List<String> missing, List<Damage> damage, long unnamed) {
    public boolean isComplete() {
      return damage.isEmpty();
    }
  }

  private Restore(DiscSet discSet) {
    this.discSet = discSet;
    stored = new StoredFiles(discSet);
  }

  /**
   * Each project, as the archive with its latest changeset has it. A date decides only between
   * equals, since a clock can be wrong.
   */
  public static Restore newest(DiscSet discSet, Predicate<String> projects) throws IOException {
    Restore restore = new Restore(discSet);
    for (FoundArchive foundArchive : FoundArchive.in(discSet)) {
      for (String project : foundArchive.projects().stream().filter(projects).toList()) {
        FoundArchive earlier = restore.chosen.get(project);
        if (earlier == null || !restore.outranks(earlier, foundArchive, project)) {
          restore.chosen.put(project, foundArchive);
        }
      }
    }
    return restore;
  }

  /**
   * The oldest archive that has the changeset and lacks no disc; failing that, the oldest that has
   * it.
   */
  public static Restore reaching(DiscSet discSet, String project, long changeset)
      throws IOException {
    Restore restore = new Restore(discSet);
    for (FoundArchive foundArchive : FoundArchive.in(discSet)) {
      if (foundArchive
          .stateOf(project)
          .filter(state -> state.changeset() >= changeset)
          .isPresent()) {
        if (restore.hasAllVolumes(foundArchive, project)) {
          restore.chosen.put(project, foundArchive);
          return restore;
        }
        restore.chosen.putIfAbsent(project, foundArchive);
      }
    }
    if (restore.chosen.isEmpty()) {
      throw new IOException(
          "none of these discs reaches changeset "
              + changeset
              + " of "
              + project
              + "; give a later one");
    }
    return restore;
  }

  private boolean hasAllVolumes(FoundArchive foundArchive, String project) throws IOException {
    try (Scratch scratch = Scratch.onDisk()) {
      return Sequences.stream(foundArchive.manifest(scratch).of(project))
          .map(ManifestEntry::volume)
          .distinct()
          .allMatch(discSet::has);
    }
  }

  /**
   * Whether an archive continues one that has a later date. Throws if neither continues the other.
   */
  private boolean outranks(FoundArchive earlier, FoundArchive later, String project)
      throws IOException {
    ArchiveHeading.Project before = earlier.stateOf(project).orElse(null);
    ArchiveHeading.Project after = later.stateOf(project).orElse(null);
    if (before != null
        && after != null
        && isOfAnotherServer(earlier, later)
        && !before.equals(after)
        && (before.changeset() < after.changeset()
            ? !logHas(later, before)
            : !project.equals(ProjectName.TEAM.value()) && !logHas(earlier, after))) {
      throw new IOException(
          "%s and %s are discs of different servers, with different projects named %s; restore from the discs of each alone"
              .formatted(
                  earlier.discs().getFirst().name(), later.discs().getFirst().name(), project));
    } else if (before != null && after != null && project.equals(ProjectName.TEAM.value())) {
      return before.changeset() > after.changeset();
    } else if (before == null
        || after == null
        || before.equals(after)
        || before.changeset() < after.changeset()) {
      return false;
    } else if (!logHas(earlier, after)) {
      throw new IOException(
          "%s and %s hold different histories of %s, as after a server was set back; restore from the discs of each alone"
              .formatted(
                  earlier.discs().getFirst().name(), later.discs().getFirst().name(), project));
    }
    misdated.add(later.discs().getFirst().name());
    return true;
  }

  private static boolean isOfAnotherServer(FoundArchive one, FoundArchive other) {
    return Stream.of(one, other)
            .flatMap(archive -> archive.heading().map(ArchiveHeading::origin).stream())
            .map(ArchiveHeading.Origin::server)
            .distinct()
            .count()
        > 1;
  }

  private boolean logHas(FoundArchive foundArchive, ArchiveHeading.Project state)
      throws IOException {
    Path file = Files.createTempFile("weft-log-", "");
    try (Scratch scratch = Scratch.onDisk()) {
      List<ManifestEntry> log =
          foundArchive
              .manifest(scratch)
              .partsOf(ManifestEntry.treeOf(state.name()) + "SCCS/weft/log");
      if (log.isEmpty()) {
        return false;
      }
      stored.join(log, file);
      try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
        return lines.anyMatch(("changeset " + state.changeset() + " " + state.digest())::equals);
      }
    } catch (Unreadable _) {
      return foundArchive.isCopy();
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /** The discs that are dated after one with later changesets. */
  public List<String> misdated() {
    return List.copyOf(misdated);
  }

  public List<String> projects() {
    return List.copyOf(chosen.keySet());
  }

  /** The archive that it takes the project from. Empty if the label is lost. */
  public Optional<ArchiveHeading> headingOf(String project) {
    return Optional.ofNullable(chosen.get(project)).flatMap(FoundArchive::heading);
  }

  /** One small file of a tree. Empty if it cannot be had. */
  public Optional<byte[]> read(String project, String location) throws IOException {
    FoundArchive archive = chosen.get(project);
    Path file = Files.createTempFile("weft-file-", "");
    try (Scratch scratch = Scratch.onDisk()) {
      List<ManifestEntry> parts =
          archive == null
              ? List.of()
              : archive.manifest(scratch).partsOf(ManifestEntry.treeOf(project) + location);
      if (parts.isEmpty()) {
        return Optional.empty();
      }
      stored.join(parts, file);
      return Optional.of(Files.readAllBytes(file));
    } catch (Unreadable _) {
      return Optional.empty();
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /** Passes on each file and part that a whole restore reads. */
  void forEachWanted(Consumer<ManifestEntry> taker) throws IOException {
    Path temporary = Files.createTempFile("weft-omitted-", "");
    try (Scratch scratch = Scratch.onDisk()) {
      for (FoundArchive foundArchive : chosen.values().stream().distinct().toList()) {
        Manifest manifest = foundArchive.manifest(scratch);
        for (String project : foundArchive.projects()) {
          if (foundArchive.equals(chosen.get(project))) {
            addOmitted(manifest.partsOf(ManifestEntry.omissionsOf(project)), manifest, temporary);
            Sequences.filter(manifest.of(project), ManifestEntry::inTree).forEach(taker);
          }
        }
      }
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** Empty if the label is lost. */
  public Optional<ArchiveHeading.Project> stateOf(String project) {
    return Optional.ofNullable(chosen.get(project))
        .flatMap(foundArchive -> foundArchive.stateOf(project));
  }

  /**
   * Restores these locations of each tree. One project goes straight into the target, and several
   * get a folder each. The target is absent or empty.
   */
  public Report into(Path target, Predicate<String> locations) throws IOException {
    requireEmpty(target);
    damage.clear();
    unnamed = 0;
    missing.clear();
    discSet.unread().forEach(source -> note(source.path(), source.cause()));
    int files;
    try (Scratch scratch = Scratch.onDisk();
        Staging staging = new Staging(target, scratch)) {
      for (FoundArchive foundArchive : chosen.values().stream().distinct().toList()) {
        Manifest manifest = foundArchive.manifest(scratch);
        for (ManifestEntry file :
            inDiscOrder(foundArchive, manifest, locations, staging, scratch)) {
          stage(file.part() == 0 ? List.of(file) : manifest.partsOf(file.path()), staging);
        }
      }
      files = staging.commit((path, cause) -> note(path, "cannot be written: " + cause));
    }
    return new Report(files, List.copyOf(missing), List.copyOf(damage.values()), unnamed);
  }

  public static void requireEmpty(Path target) throws IOException {
    if (!Trees.isAbsentOrEmpty(target)) {
      throw new IOException(target + " is not an empty directory; restore to a new one");
    }
  }

  /** The first part of each file that is wanted, as they lie, so that a drive need not seek. */
  private Iterable<ManifestEntry> inDiscOrder(
      FoundArchive foundArchive,
      Manifest manifest,
      Predicate<String> locations,
      Staging staging,
      Scratch scratch)
      throws IOException {
    if (!manifest.intact()) {
      note(Manifest.PATH, "it is damaged, so files of other discs may be left out unnamed");
    }
    ScratchMap<ManifestEntry> files = scratch.map(ManifestEntry.class);
    for (String project : foundArchive.projects()) {
      if (foundArchive.equals(chosen.get(project))) {
        String omissions = ManifestEntry.omissionsOf(project);
        addOmitted(manifest.partsOf(omissions), manifest, staging.next());
        String previous = "";
        for (ManifestEntry file : manifest.of(project)) {
          if (!file.path().equals(previous)
              && file.inTree()
              && !file.path().equals(omissions)
              && locations.test(file.location())) {
            files.put(Keys.of(file.volume()) + VolumeImage.placeOf(file.path()), file);
          }
          previous = file.path();
        }
      }
    }
    return files;
  }

  private void stage(List<ManifestEntry> parts, Staging staging) throws IOException {
    ManifestEntry file = parts.getFirst();
    try {
      if (!Stream.of(file.path().split("/", -1)).allMatch(Iso::isName)) {
        throw new Unreadable("its path is not one that a disc can hold");
      }
      boolean executable = stored.join(parts, staging.next());
      staging.accept((chosen.size() > 1 ? file.project() + "/" : "") + file.location(), executable);
    } catch (Unreadable e) {
      if (file.volume().equals(ManifestEntry.NO_VOLUME)) {
        note(
            file.path(),
            "it was damaged on the server when this archive was made; add an earlier disc that has it");
        return;
      }
      List<String> absent =
          parts.stream()
              .map(ManifestEntry::volume)
              .filter(volume -> !volume.isEmpty() && !discSet.has(volume))
              .toList();
      missing.addAll(absent);
      note(
          file.path(),
          absent.isEmpty()
              ? IoErrors.describe(e)
              : "it is on " + String.join(" and ", absent) + ", which is missing");
    }
  }

  /** They are looked for on the other discs, like any file whose own volume fails. */
  private void addOmitted(List<ManifestEntry> list, Manifest manifest, Path temporary)
      throws IOException {
    if (list.isEmpty()) {
      return;
    }
    try {
      stored.join(list, temporary);
      Files.copy(temporary, Manifest.parser(manifest::add));
    } catch (Unreadable e) {
      note(
          list.getFirst().path(),
          "it names the files that this archive lacks, and cannot be read: "
              + IoErrors.describe(e));
    }
  }

  private void note(String path, String cause) {
    if (damage.size() < MOST_NAMED) {
      damage.putIfAbsent(path, new Damage(path, cause));
    } else {
      unnamed++;
    }
  }
}
