package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.UUID;

/**
 * An archive that has a file's s-file.
 *
 * @param volumes that hold it, its parts or its chunks
 * @param discs those with any of the volumes, unless they are retired
 */
public record FileOnDisc(
    UUID archive,
    Instant created,
    long changeset,
    String sha256,
    List<String> volumes,
    List<Disc> discs) {
  public FileOnDisc withoutOtherVolumes() {
    return new FileOnDisc(
        archive,
        created,
        changeset,
        sha256,
        volumes,
        discs.stream().map(disc -> disc.showingOnly(volumes)).toList());
  }
}
