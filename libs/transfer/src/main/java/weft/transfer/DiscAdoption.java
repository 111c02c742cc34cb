package weft.transfer;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.age.Identities;
import weft.disc.ArchiveHeading;
import weft.disc.DiscLabel;
import weft.disc.DiscSet;
import weft.disc.Inspection;
import weft.disc.Manifest;
import weft.disc.iso.Damage;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.archive.ArchiveCover;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.Image;
import weft.protocol.history.Project;
import weft.scratch.Scratch;
import weft.scratch.Sequences;
import weft.workspace.client.Archives;

/**
 * A disc that was read whole, and entered into the catalogue with its archives.
 *
 * @param disc empty if none of its volumes has a label that can be read
 * @param unread the parts of it that could not be entered
 */
public record DiscAdoption(Optional<Disc> disc, DiscReading reading, List<Damage> unread) {
  public static DiscAdoption run(Archives catalogue, OpenDiscs.Opened opened, Identities identities)
      throws IOException {
    try (DiscSet discs = DiscSet.of(List.of(opened.source()), identities)) {
      Map<DiscSet.Volume, Inspection> found = new LinkedHashMap<>();
      for (DiscSet.Volume volume : discs.volumes()) {
        found.put(
            volume,
            Inspection.of(volume.image(), null, Path.of(System.getProperty("java.io.tmpdir"))));
      }
      DiscReading reading =
          reading(
              found.entrySet().stream()
                  .map(each -> finding(each.getKey(), each.getValue()))
                  .toList());
      Disc disc = null;
      for (Map.Entry<DiscSet.Volume, Inspection> each : found.entrySet()) {
        DiscSet.Volume volume = each.getKey();
        Image image =
            new Image(
                volume.label().volume(),
                volume.stamp().start(),
                each.getValue().sectors(),
                each.getValue().sha256().orElse(""),
                "");
        disc =
            enter(
                catalogue,
                volume,
                new BurnResult.Written(
                    volume.stamp().disc(),
                    opened.medium(),
                    opened.simulated(),
                    opened.location(),
                    false,
                    image),
                reading);
      }
      return new DiscAdoption(Optional.ofNullable(disc), reading, discs.unread());
    }
  }

  /** Whether all of it was entered, and it is in good condition. */
  public boolean isGood() {
    return unread.isEmpty()
        && disc.filter(known -> known.condition() == Disc.Condition.GOOD).isPresent();
  }

  /** One name for all, so that two adoptions do not count as two drives. */
  static DiscReading reading(List<DiscReading.Finding> findings) {
    return new DiscReading(
        UUID.randomUUID(), Instant.now(), "an operator", "weft archive adopt", findings);
  }

  private static DiscReading.Finding finding(DiscSet.Volume volume, Inspection found) {
    return new DiscReading.Finding(
        volume.label().volume(),
        found.sectors(),
        found.damaged(),
        found.lost(),
        found.parityLeft(),
        found.map());
  }

  private static Disc enter(
      Archives catalogue, DiscSet.Volume volume, BurnResult.Written written, DiscReading reading)
      throws IOException {
    try (Scratch scratch = Scratch.onDisk()) {
      Manifest manifest = volume.manifest(scratch);
      if (!manifest.intact()) {
        throw new IOException(
            "the manifest of "
                + written.image().volume()
                + " is past repair; adopt another copy of it");
      }
      return enter(
              catalogue,
              volume.label(),
              manifest,
              _ -> true,
              written,
              reading,
              volume
                  .key()
                  .map(key -> new ArchiveCover.Key(key.header(), key.secret()))
                  .orElse(null))
          .orElseThrow();
    }
  }

  /** Empty if none of its projects is wanted. */
  static Optional<Disc> enter(
      Archives catalogue,
      DiscLabel label,
      Manifest manifest,
      Predicate<String> projects,
      BurnResult.Written written,
      DiscReading reading,
      ArchiveCover.@Nullable Key key) {
    ArchiveHeading heading = label.heading();
    ArchiveHeading.Origin origin = heading.origin();
    Disc disc = null;
    for (ArchiveHeading.Project project :
        Sequences.filter(heading.projects(), each -> projects.test(each.name()))) {
      Iterable<ManifestEntry> files = manifest.of(project.name());
      List<ManifestEntry> first = Sequences.stream(files).limit(Limits.PAGE).toList();
      UUID stored =
          first.size() < Limits.PAGE ? null : catalogue.addManifest(Sequences.stream(files));
      disc =
          catalogue.adopt(
              new FoundImage(
                  heading.id(),
                  heading.made(),
                  heading.plan(),
                  heading.tag(),
                  label.set(),
                  new Project(
                      new ProjectName(project.name()), project.changeset(), project.digest()),
                  stored == null ? first : List.of(),
                  stored,
                  written,
                  reading,
                  origin == null
                      ? null
                      : new ArchiveCover(origin.server(), origin.number(), origin.next(), key)));
    }
    return Optional.ofNullable(disc);
  }
}
