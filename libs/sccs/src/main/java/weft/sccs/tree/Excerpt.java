package weft.sccs.tree;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.model.Sid;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.edit.Rewrite;
import weft.sccs.format.Delta;

/**
 * A part of an s-file tree: as it was at an earlier changeset, or one file or folder of it, or
 * both.
 */
public final class Excerpt {
  private final TreeLog log;
  private final List<LoggedChangeset> changesets;
  private final boolean wholeTree;

  /** What each history on the trunk held at the end. */
  private final Map<Long, LoggedChangeset.Change> trunk = new HashMap<>();

  private final Map<Long, Map<Sid, String>> digests = new HashMap<>();
  private final List<TreeLog.Part> parts;

  /**
   * A {@code path} that the trunk lacks at that changeset means whatever was there before, on any
   * branch.
   */
  public Excerpt(TreeLog log, long changeset, @Nullable String path) {
    this.log = log;
    changesets = log.changesets().stream().limit(changeset).toList();
    wholeTree = path == null;
    Predicate<LoggedChangeset.Change> wanted =
        change -> path == null || (change.path() + "/").startsWith(path + "/");
    Set<Long> ever = new HashSet<>();
    for (LoggedChangeset each : changesets) {
      for (LoggedChangeset.Change change : each.changes()) {
        digests
            .computeIfAbsent(change.history(), _ -> new HashMap<>())
            .put(change.sid(), change.sha256());
        if (wanted.test(change)) {
          ever.add(change.history());
        }
      }
      if (each.branch().equals(LoggedChangeset.TRUNK)) {
        replay(each);
      }
    }
    Set<Long> now =
        trunk.values().stream()
            .filter(wanted)
            .map(LoggedChangeset.Change::history)
            .collect(Collectors.toSet());
    parts =
        log.parts().stream()
            .filter(part -> (wholeTree || now.isEmpty() ? ever : now).contains(part.history()))
            .toList();
  }

  private void replay(LoggedChangeset changeset) {
    changeset.changes().stream()
        .filter(change -> change.kind() == LoggedChangeset.Kind.DELETE)
        .forEach(change -> trunk.remove(change.history()));
    for (LoggedChangeset.Change change : changeset.changes()) {
      switch (change.kind()) {
        case ADD, EDIT, MOVE -> trunk.put(change.history(), change);
        case DELETE, ASIDE, RULES -> {}
      }
    }
  }

  /** The locations in the whole tree that it is made from. */
  public Set<String> sources() {
    return Stream.concat(
            parts.stream().map(TreeLog.Part::location), kept().stream().map(TreeLog.Kept::location))
        .collect(Collectors.toSet());
  }

  /**
   * Moves and cuts the {@link #sources} that {@code from} has, and returns the locations that it
   * wrote. It syncs nothing.
   */
  public List<String> write(Path from, Path to) throws IOException {
    List<String> written = new ArrayList<>();
    List<TreeLog.Part> placed = new ArrayList<>();
    for (TreeLog.Part part : parts) {
      Path source = inside(from, part.location());
      if (!Files.exists(source)) {
        // The log keeps it, so that an import notices the loss.
        placed.add(part);
        continue;
      }
      Optional<String> location = write(part, source, to);
      location.ifPresent(written::add);
      location.ifPresent(
          place -> placed.add(new TreeLog.Part(part.history(), part.part(), part.origin(), place)));
    }
    for (TreeLog.Kept file : kept()) {
      if (Files.exists(inside(from, file.location()))) {
        Files.move(inside(from, file.location()), prepare(to, file.location()));
        written.add(file.location());
      }
    }
    if (wholeTree) {
      Durable.replace(
          prepare(to, TreeLayout.LOG),
          "r--r--r--",
          out -> TreeLog.write(log.setup(), placed, log.kept(), changesets.iterator(), out));
      written.add(TreeLayout.LOG);
    }
    return written;
  }

  private List<TreeLog.Kept> kept() {
    return wholeTree ? log.kept() : List.of();
  }

  /** Empty if the s-file was begun later. */
  private Optional<String> write(TreeLog.Part part, Path source, Path to) throws IOException {
    Map<Sid, String> logged = digests.getOrDefault(part.history(), Map.of());
    SFile file = SFile.read(source);
    Set<Sid> sids =
        file.revisions().stream()
            .map(Delta::sid)
            .filter(logged::containsKey)
            .collect(Collectors.toSet());
    if (sids.isEmpty()) {
      return Optional.empty();
    }
    Optional<LoggedChangeset.Change> tip =
        Optional.ofNullable(trunk.get(part.history()))
            .filter(change -> sids.contains(change.sid()));
    String location =
        tip.map(change -> TreeLayout.sFileOf(change.path()))
            .orElseGet(() -> TreeLayout.inAttic(part.history(), part.part(), part.origin()));
    Path target = prepare(to, location);
    if (sids.size() == file.revisions().size()) {
      Files.move(source, target);
    } else {
      Rewrite.keeping(file, sids, target);
      Map<Sid, Fingerprint> found = SFile.read(target).fingerprints();
      for (Sid sid : sids) {
        if (!requireNonNull(found.get(sid)).sha256().equals(logged.get(sid))) {
          Files.delete(target);
          throw new IOException(
              location
                  + ": revision "
                  + sid
                  + " does not match the log once later deltas are taken out; restore the newest changeset instead");
        }
      }
    }
    boolean executable =
        tip.filter(change -> change.mode() == LoggedChangeset.Mode.EXECUTABLE).isPresent();
    Files.setPosixFilePermissions(
        target, PosixFilePermissions.fromString(executable ? "r-xr-xr-x" : "r--r--r--"));
    return Optional.of(location);
  }

  private static Path prepare(Path root, String location) throws IOException {
    Path file = inside(root, location);
    Files.createDirectories(requireNonNull(file.getParent()));
    return file;
  }

  private static Path inside(Path root, String location) throws IOException {
    if (location.indexOf(0) >= 0
        || !root.resolve(location).normalize().startsWith(root.normalize())) {
      throw new IOException(TreeLayout.LOG + " names " + location + ", which is outside the tree");
    }
    return root.resolve(location);
  }
}
