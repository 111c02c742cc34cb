package weft.disc;

import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import weft.disc.parity.SectorSource;
import weft.files.Sha256;

/** One archive disc that is being read. */
record ArchiveDisc(String name, IsoReader reader, ArchiveIndex index) {
  static ArchiveDisc open(String name, SectorSource source) throws IOException {
    try {
      IsoReader reader = new IsoReader(source);
      return new ArchiveDisc(name, reader, ArchiveIndex.read(reader));
    } catch (Unreadable e) {
      throw new IOException(name + " is not a readable Weft archive: " + e.getMessage(), e);
    }
  }

  /** Of two copies, the one with the better manifest. A disc with no label counts as the oldest. */
  static ArchiveDisc newestWith(String project, List<ArchiveDisc> discs) throws IOException {
    List<ArchiveDisc> holders =
        discs.stream().filter(disc -> disc.index.projects().contains(project)).toList();
    ArchiveDisc newest =
        Collections.max(
            holders,
            Comparator.<ArchiveDisc, Instant>comparing(
                    disc -> disc.index.label().map(DiscLabel::made).orElse(Instant.MIN))
                .thenComparingLong(
                    disc -> disc.stateOf(project).map(DiscLabel.Project::changeset).orElse(-1L))
                .thenComparing(disc -> disc.index.manifest().intact()));
    for (ArchiveDisc other : holders) {
      Optional<DiscLabel.Project> theirs = other.stateOf(project);
      Optional<DiscLabel.Project> ours = newest.stateOf(project);
      if (theirs.isPresent()
          && !theirs.equals(ours)
          && theirs.get().changeset() >= ours.orElseThrow().changeset()) {
        throw new IOException(
            "%s and %s hold different histories of %s, as after a server was set back; restore from each alone"
                .formatted(other.name, newest.name, project));
      }
    }
    return newest;
  }

  Optional<DiscLabel.Project> stateOf(String project) {
    return index.label().stream()
        .flatMap(label -> label.projects().stream())
        .filter(state -> state.name().equals(project))
        .findFirst();
  }

  /** Returns whether the file is executable, once its content has matched. */
  boolean copy(String path, String sha256, OutputStream out) throws IOException {
    DirectoryRecord file = reader.files().get(path);
    if (file == null) {
      throw new Unreadable("missing from the disc");
    }
    MessageDigest digest = Sha256.newDigest();
    reader.copy(file, new DigestOutputStream(out, digest));
    if (!Sha256.hex(digest).equals(sha256)) {
      throw new Unreadable("its content does not match " + Manifest.PATH);
    }
    return file.isExecutable();
  }
}
