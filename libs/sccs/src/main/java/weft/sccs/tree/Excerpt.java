package weft.sccs.tree;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkException;
import weft.chunks.Chunker;
import weft.files.Durable;
import weft.files.IoErrors;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.edit.Rewrite;
import weft.sccs.format.Delta;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/**
 * A part of an s-file tree: as it was at an earlier changeset, or one file or folder of it, or
 * both.
 */
public final class Excerpt {
  private final TreeLog log;
  private final Scratch scratch;
  private final Iterable<Changeset> changesets;
  private final boolean wholeTree;

  /** What each history on the trunk held at the end. */
  private final ScratchMap<TreeEntry> trunk;

  /** By history and SID. */
  private final ScratchMap<String> digests;

  private final List<TreeLog.Part> parts;
  private final ScratchMap<Boolean> sources;
  private final SortedMap<String, String> unexpanded = new TreeMap<>();

  /**
   * A {@code path} that the trunk lacks at that changeset means whatever was there before, on any
   * branch.
   */
  public Excerpt(TreeLog log, long changeset, @Nullable ProjectPath path, Scratch scratch) {
    this.log = log;
    this.scratch = scratch;
    changesets = () -> Sequences.stream(log.changesets()).limit(changeset).iterator();
    wholeTree = path == null;
    trunk = scratch.map(TreeEntry.class);
    digests = scratch.map(String.class);
    parts = scratch.list(TreeLog.Part.class);
    sources = scratch.map(Boolean.class);
    Predicate<TreeEntry> wanted =
        entry -> path == null || (entry.path() + "/").startsWith(path + "/");
    ScratchMap<Boolean> ever = scratch.map(Boolean.class);
    for (Changeset each : changesets) {
      for (Changeset.Change change : each.changes()) {
        TreeEntry entry = change.entry();
        digests.put(Keys.of(entry.history(), entry.sid()), entry.sha256());
        if (wanted.test(entry)) {
          ever.put(Keys.of(entry.history()), true);
        }
      }
      if (each.branch().equals(RefName.TRUNK)) {
        replay(each);
      }
    }
    boolean standing = !wholeTree && trunk.stream().anyMatch(wanted);
    for (TreeLog.Part part : log.parts()) {
      if (standing ? tipOf(part).filter(wanted).isPresent() : ever.has(Keys.of(part.history()))) {
        parts.add(part);
        sources.put(part.location(), true);
      }
    }
    kept().forEach(file -> sources.put(file.location(), true));
    addRangeLists();
  }

  /** The log does not say which revisions are in chunks, so this names all that may be. */
  private void addRangeLists() {
    ScratchMap<Boolean> histories = scratch.map(Boolean.class);
    parts.forEach(part -> histories.put(Keys.of(part.history()), true));
    for (Changeset each : changesets) {
      for (Changeset.Change change : each.changes()) {
        TreeEntry entry = change.entry();
        if (entry.size() >= Chunker.LARGE && histories.has(Keys.of(entry.history()))) {
          sources.put(TreeLayout.RANGE_LISTS + entry.sha256(), true);
        }
      }
    }
  }

  private void replay(Changeset changeset) {
    for (Changeset.Change change : changeset.changes()) {
      if (change.kind() == Changeset.Kind.DELETE) {
        trunk.remove(Keys.of(change.entry().history()));
      }
    }
    for (Changeset.Change change : changeset.changes()) {
      if (change.fillsPath()) {
        trunk.put(Keys.of(change.entry().history()), change.entry());
      }
    }
  }

  private Optional<TreeEntry> tipOf(TreeLog.Part part) {
    return Optional.ofNullable(trunk.get(Keys.of(part.history())));
  }

  public boolean isEmpty() {
    return sources.isEmpty();
  }

  /** Whether it is made from that location of the whole tree. Its range lists name its packs. */
  public boolean needs(String location) {
    return sources.has(location);
  }

  /**
   * Moves and cuts the files of {@code from} that it {@link #needs}, and returns the locations that
   * it wrote. It syncs nothing.
   */
  public List<String> write(Path from, Path to) throws IOException {
    List<String> written = scratch.list(String.class);
    List<TreeLog.Part> placed = scratch.list(TreeLog.Part.class);
    for (TreeLog.Part part : parts) {
      Path source = inside(from, part.location());
      if (!Files.exists(source)) {
        // The log keeps it, so that an import notices the loss.
        placed.add(part);
        continue;
      }
      Optional<String> location = write(part, from, to);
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
      for (String folder : List.of(TreeLayout.RANGE_LISTS, TreeLayout.PACKS)) {
        if (Files.exists(from.resolve(folder))) {
          try (Stream<Path> files =
              Files.list(Files.move(from.resolve(folder), prepare(to, folder)))) {
            files.forEach(file -> written.add(folder + file.getFileName()));
          }
        }
      }
      Durable.replace(
          prepare(to, TreeLayout.LOG),
          "r--r--r--",
          new TreeLog(log.setup(), placed, log.kept(), changesets)::write);
      written.add(TreeLayout.LOG);
    }
    return written;
  }

  /** The locations that {@link #write} left out for want of chunks, each with the cause. */
  public SortedMap<String, String> unexpanded() {
    return unexpanded;
  }

  private Iterable<TreeLog.Kept> kept() {
    return wholeTree ? log.kept() : List.of();
  }

  /** Empty if the s-file was begun later, or its chunks are lost. */
  private Optional<String> write(TreeLog.Part part, Path from, Path to) throws IOException {
    Path source = inside(from, part.location());

    SFile file = SFile.read(source);
    Set<Sid> sids =
        file.revisions().stream()
            .map(Delta::sid)
            .filter(sid -> digests.has(Keys.of(part.history(), sid)))
            .collect(Collectors.toSet());
    if (sids.isEmpty()) {
      return Optional.empty();
    }
    Optional<TreeEntry> tip = tipOf(part).filter(entry -> sids.contains(entry.sid()));
    String location =
        tip.map(entry -> TreeLayout.sFileOf(entry.path().value()))
            .orElseGet(() -> TreeLayout.inAttic(part.history(), part.part(), part.origin()));
    Path target = prepare(to, location);
    if (sids.size() == file.revisions().size()) {
      Files.move(source, target);
    } else {
      Rewrite.keeping(file, sids, target);
      Map<Sid, Fingerprint> found = Pointers.contentsOf(SFile.read(target));
      for (Sid sid : sids) {
        String sha256 = requireNonNull(found.get(sid)).sha256();
        if (!Purged.is(sha256) && !sha256.equals(digests.get(Keys.of(part.history(), sid)))) {
          Files.delete(target);
          throw new IOException(
              location
                  + ": revision "
                  + sid
                  + " does not match the log once later deltas are taken out; restore the newest changeset instead");
        }
      }
    }
    // Without the log no import follows, so the s-file must serve any SCCS.
    if (!wholeTree && Pointers.areIn(file)) {
      Files.move(target, source, StandardCopyOption.REPLACE_EXISTING);
      try {
        Pointers.expand(SFile.read(source), Pointers.inTree(from), target);
      } catch (ChunkException e) {
        unexpanded.put(location, IoErrors.cause(e));
        return Optional.empty();
      }
    }
    boolean executable = tip.filter(entry -> entry.mode() == Mode.EXECUTABLE).isPresent();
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
