package weft.disc;

import static weft.disc.Iso.SECTOR;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.files.Sha256;

/** What a disc says that it holds: as much of its manifest and label as can be trusted. */
record ArchiveIndex(Manifest manifest, Optional<DiscLabel> label) {
  static ArchiveIndex read(IsoReader disc) throws IOException {
    Map<String, DirectoryRecord> files = disc.files();
    if (!files.containsKey(DiscLabel.PATH)) {
      boolean looksLikeOurs =
          files.containsKey(Manifest.PATH)
              && files.keySet().stream().anyMatch(path -> path.startsWith(Archive.PROJECTS));
      if (!looksLikeOurs) {
        throw new Unreadable(
            disc.damage().stream()
                .findFirst()
                .map(Damage::cause)
                .orElse("it has no " + DiscLabel.PATH));
      }
    }
    Manifest manifest = Manifest.parse(salvage(disc, Manifest.PATH, Manifest.MAX_BYTES));
    byte[] label = salvage(disc, DiscLabel.PATH, DiscLabel.MAX_BYTES);
    String listed = manifest.digests().get(DiscLabel.PATH);
    boolean sound = Sha256.of(label).equals(listed);
    // A later format may have another manifest, so only a contradicted version is put down to
    // damage.
    String version = DiscLabel.versionOf(label).orElse(DiscLabel.VERSION);
    if (!version.equals(DiscLabel.VERSION) && (sound || listed == null)) {
      throw new IOException(
          "the disc has archive format version %s, and this Weft reads version %s; use a newer Weft"
              .formatted(version, DiscLabel.VERSION));
    }
    return new ArchiveIndex(manifest, sound ? DiscLabel.parse(label) : Optional.empty());
  }

  /** A text file, with a line that no parser accepts in place of each unreadable sector. */
  private static byte[] salvage(IsoReader disc, String path, long limit) throws IOException {
    DirectoryRecord file = disc.files().get(path);
    if (file == null || file.size() > limit) {
      return new byte[] {0};
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (long done = 0; done < file.size(); done += SECTOR) {
      try {
        byte[] sector = disc.read(file.sector() + done / SECTOR, 1);
        text.write(sector, 0, (int) Math.min(SECTOR, file.size() - done));
      } catch (Unreadable _) {
        text.writeBytes(new byte[] {0, '\n'});
      }
    }
    return text.toByteArray();
  }

  /** The label's projects or, if it is damaged, those that the manifest shows. */
  Set<String> projects() {
    Stream<String> names =
        label
            .map(sound -> sound.projects().stream().map(DiscLabel.Project::name))
            .orElseGet(
                () ->
                    manifest.digests().keySet().stream()
                        .filter(path -> path.startsWith(Archive.PROJECTS))
                        .map(path -> path.split("/", 3)[1]));
    return names.collect(Collectors.toSet());
  }
}
