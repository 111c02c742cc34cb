package weft.disc;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.files.Trees;

/**
 * Restores projects' s-file trees from a pile of discs. A file gets its name only once it has
 * matched its SHA-256.
 */
public final class Restore {
  private final Pile pile;
  private final SortedMap<String, Edition> chosen = new TreeMap<>();
  private final SortedMap<String, Damage> damage = new TreeMap<>();
  private final SortedSet<String> missing = new TreeSet<>();

  /**
   * What was restored and synced.
   *
   * @param missing the volumes that hold files of it, and are not in the pile
   */
  public record Report(int files, List<String> missing, List<Damage> damage) {
    public boolean isComplete() {
      return damage.isEmpty();
    }
  }

  private Restore(Pile pile) {
    this.pile = pile;
  }

  /** Each project, as its newest archive has it. */
  public static Restore newest(Pile pile, Predicate<String> projects) throws IOException {
    Restore restore = new Restore(pile);
    for (Edition edition : Edition.in(pile)) {
      for (String project : edition.projects().stream().filter(projects).toList()) {
        requireOneHistory(project, restore.chosen.put(project, edition), edition);
      }
    }
    return restore;
  }

  /**
   * The oldest archive that has the changeset and lacks no disc; failing that, the oldest that has
   * it.
   */
  public static Restore reaching(Pile pile, String project, long changeset) throws IOException {
    Restore restore = new Restore(pile);
    for (Edition edition : Edition.in(pile)) {
      if (edition.stateOf(project).filter(state -> state.changeset() >= changeset).isPresent()) {
        if (edition.manifest().entries().stream()
            .filter(entry -> entry.project().equals(project))
            .map(Manifest.Entry::volume)
            .distinct()
            .allMatch(pile::has)) {
          restore.chosen.put(project, edition);
          return restore;
        }
        restore.chosen.putIfAbsent(project, edition);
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

  private static void requireOneHistory(String project, @Nullable Edition older, Edition newer)
      throws IOException {
    Optional<Heading.Project> before =
        Optional.ofNullable(older).flatMap(edition -> edition.stateOf(project));
    Optional<Heading.Project> after = newer.stateOf(project);
    if (older != null
        && before.isPresent()
        && !before.equals(after)
        && before.get().changeset() >= after.orElseThrow().changeset()) {
      throw new IOException(
          "%s and %s hold different histories of %s, as after a server was set back; restore from the discs of each alone"
              .formatted(
                  older.discs().getFirst().name(), newer.discs().getFirst().name(), project));
    }
  }

  public List<String> projects() {
    return List.copyOf(chosen.keySet());
  }

  /** Empty if the label is lost. */
  public Optional<Heading.Project> stateOf(String project) {
    return Optional.ofNullable(chosen.get(project)).flatMap(edition -> edition.stateOf(project));
  }

  /**
   * Restores these locations of each tree. One project goes straight into the target, and several
   * get a folder each. The target is absent or empty.
   */
  public Report into(Path target, Predicate<String> locations) throws IOException {
    requireEmpty(target);
    damage.clear();
    missing.clear();
    pile.unread().forEach(source -> note(source.path(), source.cause()));
    int files;
    try (Staging staging = new Staging(target)) {
      for (Edition edition : chosen.values().stream().distinct().toList()) {
        stage(edition, locations, staging);
      }
      files = staging.commit((path, cause) -> note(path, "cannot be written: " + cause));
    }
    return new Report(files, List.copyOf(missing), List.copyOf(damage.values()));
  }

  public static void requireEmpty(Path target) throws IOException {
    if (!Trees.isAbsentOrEmpty(target)) {
      throw new IOException(target + " is not an empty directory; restore to a new one");
    }
  }

  private void stage(Edition edition, Predicate<String> locations, Staging staging)
      throws IOException {
    Manifest manifest = edition.manifest();
    if (!manifest.intact()) {
      note(Manifest.PATH, "it is damaged, so files of other discs may be left out unnamed");
    }
    List<List<Manifest.Entry>> files =
        new ArrayList<>(Manifest.byPath(manifest.entries()).values());
    files.removeIf(
        parts -> {
          Manifest.Entry file = parts.getFirst();
          return !file.isInTree()
              || !edition.equals(chosen.get(file.project()))
              || !locations.test(locationOf(file));
        });
    // As they lie on their discs, so that a drive need not seek.
    files.sort(
        Comparator.<List<Manifest.Entry>, String>comparing(parts -> parts.getFirst().volume())
            .thenComparingLong(
                parts -> parts.getFirst().path().chars().filter(c -> c == '/').count()));
    for (List<Manifest.Entry> parts : files) {
      Manifest.Entry file = parts.getFirst();
      List<String> absent =
          parts.stream()
              .map(Manifest.Entry::volume)
              .filter(volume -> !volume.isEmpty() && !pile.has(volume))
              .toList();
      try {
        if (!Stream.of(file.path().split("/", -1)).allMatch(Iso::isName)) {
          throw new Unreadable("its path is not one that a disc can hold");
        }
        boolean executable = join(parts, staging.next());
        staging.accept(
            (chosen.size() > 1 ? file.project() + "/" : "") + locationOf(file), executable);
      } catch (Unreadable e) {
        missing.addAll(absent);
        note(
            file.path(),
            absent.isEmpty()
                ? IoErrors.describe(e)
                : "it is on " + String.join(" and ", absent) + ", which is missing");
      }
    }
  }

  private static String locationOf(Manifest.Entry file) {
    return file.path().substring(Manifest.treeOf(file.project()).length());
  }

  /** Returns whether the file is executable. */
  private boolean join(List<Manifest.Entry> parts, Path file) throws IOException {
    boolean executable = false;
    try (FileChannel out =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      for (Manifest.Entry part : parts) {
        executable = append(part, out);
      }
    }
    if (parts.getFirst().part() > 0 && !Sha256.of(file).equals(parts.getFirst().sha256())) {
      throw new Unreadable("its parts do not match its SHA-256");
    }
    return executable;
  }

  /** From its own volume; else from any disc with the same content; else from the parity disc. */
  private boolean append(Manifest.Entry entry, FileChannel out) throws IOException {
    long start = out.position();
    Unreadable first = null;
    for (ArchiveDisc disc :
        Stream.concat(
                pile.discs().stream().filter(disc -> disc.is(entry.volume())),
                pile.discs().stream()
                    .filter(disc -> !disc.is(entry.volume()) && mayHold(disc, entry)))
            .toList()) {
      try {
        return copy(disc, entry, out.truncate(start));
      } catch (Unreadable e) {
        first = first == null ? e : first;
      }
    }
    Optional<ArchiveDisc> rebuilt = pile.rebuild(entry.volume());
    if (rebuilt.isEmpty()) {
      throw first == null ? new Unreadable("missing from the disc") : first;
    }
    return copy(rebuilt.get(), entry, out.truncate(start));
  }

  /** Another archive may have cut a file into other parts. */
  private static boolean mayHold(ArchiveDisc disc, Manifest.Entry entry) {
    return disc.label().isEmpty()
        ? disc.reader().files().containsKey(entry.pathOnDisc())
        : entry.part() == 0 && entry.sha256().equals(disc.sums().digests().get(entry.path()));
  }

  private static boolean copy(ArchiveDisc disc, Manifest.Entry entry, FileChannel out)
      throws IOException {
    String sha256 =
        entry.part() == 0 && !entry.sha256().isEmpty()
            ? entry.sha256()
            : disc.sums().digests().get(entry.pathOnDisc());
    boolean executable = disc.copy(entry.pathOnDisc(), sha256, Channels.newOutputStream(out));
    // An older disc may have the same content with another mode.
    return (disc.is(entry.volume()) || disc.label().isEmpty()) ? executable : entry.executable();
  }

  private void note(String path, String cause) {
    damage.putIfAbsent(path, new Damage(path, cause));
  }
}
