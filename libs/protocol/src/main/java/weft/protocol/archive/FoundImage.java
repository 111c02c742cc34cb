package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ManifestEntry;
import weft.protocol.EmptyIfAbsent;
import weft.protocol.Problem;
import weft.protocol.history.Project;

/**
 * A volume that was read from a disc, with one of its projects, for the catalogue. It may be sent
 * again.
 *
 * @param set the names of all volumes of its archive
 * @param files the project's, if they fit into one request
 * @param manifest or else the id under which they were stored before
 */
public record FoundImage(
    UUID archive,
    Instant created,
    String plan,
    @Nullable String tag,
    List<String> set,
    Project project,
    @EmptyIfAbsent List<ManifestEntry> files,
    @Nullable UUID manifest,
    BurnResult.Written written,
    DiscReading reading,
    @Nullable ArchiveCover cover) {
  public FoundImage {
    Plan.requireName(plan);
    Disc.requireName(written.disc());
    set.forEach(Disc::requireName);

    if (!set.contains(written.image().volume())
        || files.isEmpty() == (manifest == null)
        || reading.findings().isEmpty()) {

      throw Problem.Kind.INVALID.because(
          "a found image needs either files or a manifest, a finding, and a volume that is in its set");
    }
  }
}
