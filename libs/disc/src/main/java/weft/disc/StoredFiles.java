package weft.disc;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import weft.disc.iso.Unreadable;
import weft.files.Sha256;
import weft.model.ManifestEntry;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

/** Reads an archive's files from whichever of some discs has them sound. */
public record StoredFiles(DiscSet discSet) {
  /** Takes a file that has matched its digest. The file is reused afterwards. */
  public interface Taker {
    void take(String sha256, Path file) throws IOException;
  }

  /**
   * Passes on the files with those digests, each once. Returns the digests that it did not find.
   */
  public Set<String> find(Set<String> digests, Path temporary, Taker taker) throws IOException {
    Set<String> left = new HashSet<>(digests);
    for (FoundArchive archive : FoundArchive.in(discSet).reversed()) {
      try (Scratch scratch = Scratch.onDisk()) {
        Manifest manifest = archive.manifest(scratch);
        for (ManifestEntry entry :
            Sequences.filter(manifest, each -> each.part() <= 1 && left.contains(each.sha256()))) {
          try {
            join(manifest.partsOf(entry.path()), temporary);
          } catch (Unreadable _) {
            continue;
          }
          taker.take(entry.sha256(), temporary);
          left.remove(entry.sha256());
        }
      }
    }
    return left;
  }

  /** Whether a disc lists the entry, which may still be damaged there. */
  boolean has(ManifestEntry entry) {
    return holders(entry).stream().anyMatch(disc -> disc.files().has(entry.pathOnDisc()));
  }

  /** Returns whether the file is executable. */
  boolean join(List<ManifestEntry> parts, Path file) throws IOException {
    // It may be a link to a file that was gathered.
    Files.deleteIfExists(file);
    FileAttribute<?> own =
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
    if (parts.getFirst().part() == 0 && link(parts.getFirst(), file)) {
      return parts.getFirst().executable();
    }
    boolean executable = false;
    try (FileChannel out =
        FileChannel.open(
            file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), own)) {
      for (ManifestEntry part : parts) {
        executable = append(part, out);
      }
    }
    if (parts.getFirst().part() > 0 && !Sha256.of(file).equals(parts.getFirst().sha256())) {
      throw new Unreadable("its parts do not match its SHA-256");
    }
    return executable;
  }

  /** So that a file which was gathered needs no second room. */
  private boolean link(ManifestEntry entry, Path file) throws IOException {
    for (ArchiveDisc disc : holders(entry)) {
      Optional<Path> local = disc.files().local(entry.path());
      if (local.isPresent() && entry.size() > 0 && Sha256.of(local.get()).equals(entry.sha256())) {
        try {
          Files.createLink(file, local.get());
          return true;
        } catch (FileSystemException _) {
          return false;
        }
      }
    }
    return false;
  }

  /** Its own volume comes first. */
  private List<ArchiveDisc> holders(ManifestEntry entry) {
    return Stream.concat(
            discSet.discs().stream().filter(disc -> disc.is(entry.volume())),
            discSet.discs().stream()
                .filter(disc -> !disc.is(entry.volume()) && mayHold(disc, entry)))
        .toList();
  }

  /** From its own volume; else from any disc with the same content; else from the parity disc. */
  private boolean append(ManifestEntry entry, FileChannel out) throws IOException {
    long start = out.position();
    Unreadable first = null;
    for (ArchiveDisc disc : holders(entry)) {
      try {
        return copy(disc, entry, Channels.newOutputStream(out.truncate(start)));
      } catch (Unreadable e) {
        first = first == null ? e : first;
      }
    }
    Optional<ArchiveDisc> rebuilt = discSet.rebuild(entry.volume());
    if (rebuilt.isEmpty()) {
      throw first == null ? new Unreadable("missing from the disc") : first;
    }
    return copy(rebuilt.get(), entry, Channels.newOutputStream(out.truncate(start)));
  }

  /** Another archive may have cut a file into other parts. */
  static boolean mayHold(ArchiveDisc disc, ManifestEntry entry) {
    return disc.label().isEmpty()
        ? disc.files().has(entry.pathOnDisc())
        : (entry.part() == 0 && entry.sha256().equals(disc.sums().digestOf(entry.path())));
  }

  static boolean copy(ArchiveDisc disc, ManifestEntry entry, OutputStream out) throws IOException {
    String sha256 =
        entry.part() == 0 && !entry.sha256().isEmpty()
            ? entry.sha256()
            : disc.sums().digestOf(entry.pathOnDisc());
    boolean executable = disc.copy(entry.pathOnDisc(), sha256, out);
    // An older disc, or another file that shares the part, may have it with another mode.
    return (entry.part() == 0 && (disc.is(entry.volume()) || disc.label().isEmpty()))
        ? executable
        : entry.executable();
  }
}
