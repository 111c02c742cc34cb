package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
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
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.files.Trees;

/**
 * Restores projects' s-file trees from a pile of discs. A file gets its name only once it has
 * matched its SHA-256.
 */
public final class Restore {
  private final DiscSet discSet;
  private final SortedMap<String, Edition> chosen = new TreeMap<>();
  private final SortedMap<String, Damage> damage = new TreeMap<>();
  private final SortedSet<String> missing = new TreeSet<>();
  private final SortedSet<String> misdated = new TreeSet<>();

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

  private Restore(DiscSet discSet) {
    this.discSet = discSet;
  }

  /**
   * Each project, as the archive with its latest changeset has it. A date decides only between
   * equals, since a clock can be wrong.
   */
  public static Restore newest(DiscSet discSet, Predicate<String> projects) throws IOException {
    Restore restore = new Restore(discSet);
    for (Edition edition : Edition.in(discSet)) {
      for (String project : edition.projects().stream().filter(projects).toList()) {
        Edition earlier = restore.chosen.get(project);
        if (earlier == null || !restore.outranks(earlier, edition, project)) {
          restore.chosen.put(project, edition);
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
    for (Edition edition : Edition.in(discSet)) {
      if (edition.stateOf(project).filter(state -> state.changeset() >= changeset).isPresent()) {
        if (edition.manifest().entries().stream()
            .filter(entry -> entry.project().equals(project))
            .map(Manifest.Entry::volume)
            .distinct()
            .allMatch(discSet::has)) {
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

  /**
   * Whether an archive continues one that has a later date. Throws if neither continues the other.
   */
  private boolean outranks(Edition earlier, Edition later, String project) throws IOException {
    Heading.Project before = earlier.stateOf(project).orElse(null);
    Heading.Project after = later.stateOf(project).orElse(null);
    if (before == null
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

  private boolean logHas(Edition edition, Heading.Project state) throws IOException {
    List<Manifest.Entry> log =
        Manifest.byPath(edition.manifest().entries())
            .get(Manifest.treeOf(state.name()) + "SCCS/weft/log");
    Path file = Files.createTempFile("weft-log-", "");
    try {
      if (log == null) {
        return false;
      }
      join(log, file);
      try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
        return lines.anyMatch(("changeset " + state.changeset() + " " + state.digest())::equals);
      }
    } catch (Unreadable _) {
      return false;
    } finally {
      Files.delete(file);
    }
  }

  /** The discs that are dated after one with later changesets. */
  public List<String> misdated() {
    return List.copyOf(misdated);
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
    discSet.unread().forEach(source -> note(source.path(), source.cause()));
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
    SortedMap<String, List<Manifest.Entry>> byPath = Manifest.byPath(manifest.entries());
    for (String project : edition.projects()) {
      List<Manifest.Entry> list = byPath.remove(Omissions.pathIn(project));
      if (list != null && edition.equals(chosen.get(project))) {
        omitted(list, staging.next())
            .forEach(entry -> byPath.putIfAbsent(entry.path(), List.of(entry)));
      }
    }
    List<List<Manifest.Entry>> files = new ArrayList<>(byPath.values());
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
              .filter(part -> !Omissions.isOmitted(part))
              .map(Manifest.Entry::volume)
              .filter(volume -> !volume.isEmpty() && !discSet.has(volume))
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
            Omissions.isOmitted(file)
                ? "it was damaged on the server when this archive was made; add an earlier disc that has it"
                : absent.isEmpty()
                    ? IoErrors.describe(e)
                    : "it is on " + String.join(" and ", absent) + ", which is missing");
      }
    }
  }

  /** They are looked for on the other discs, like any file whose own volume fails. */
  private List<Manifest.Entry> omitted(List<Manifest.Entry> list, Path scratch) throws IOException {
    try {
      join(list, scratch);
      return Manifest.parse(Files.readAllBytes(scratch)).entries();
    } catch (Unreadable e) {
      note(
          list.getFirst().path(),
          "it names the files that this archive lacks, and cannot be read: "
              + IoErrors.describe(e));
      return List.of();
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
                discSet.discs().stream().filter(disc -> disc.is(entry.volume())),
                discSet.discs().stream()
                    .filter(disc -> !disc.is(entry.volume()) && mayHold(disc, entry)))
            .toList()) {
      try {
        return copy(disc, entry, out.truncate(start));
      } catch (Unreadable e) {
        first = first == null ? e : first;
      }
    }
    Optional<ArchiveDisc> rebuilt = discSet.rebuild(entry.volume());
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
    // An older disc, or another file that shares the part, may have the same content with another
    // mode.
    return (entry.part() == 0 && (disc.is(entry.volume()) || disc.label().isEmpty()))
        ? executable
        : entry.executable();
  }

  private void note(String path, String cause) {
    damage.putIfAbsent(path, new Damage(path, cause));
  }
}
