package weft.disc;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import weft.model.ManifestEntry;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

/**
 * One archive among some discs, and what it should hold.
 *
 * @param heading empty for a disc whose label is lost
 */
record FoundArchive(Optional<ArchiveHeading> heading, List<ArchiveDisc> discs) {
  /** Oldest first. A disc with no label counts as the oldest. */
  static List<FoundArchive> in(DiscSet discSet) {
    Map<Object, List<ArchiveDisc>> groups =
        discSet.discs().stream()
            .collect(
                Collectors.groupingBy(
                    disc -> disc.label().<Object>map(DiscLabel::heading).orElse(disc.name()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return groups.values().stream()
        .map(discs -> new FoundArchive(discs.getFirst().label().map(DiscLabel::heading), discs))
        .sorted(
            Comparator.comparing(
                edition -> edition.heading.map(ArchiveHeading::made).orElse(Instant.MIN)))
        .toList();
  }

  /** Its files are being gathered, so any of them may be still to come. */
  boolean isCopy() {
    return discs.getFirst().image() == null;
  }

  Set<String> projects() {
    return heading
        .map(known -> known.projects().stream().map(ArchiveHeading.Project::name))
        .orElseGet(
            () ->
                discs.stream()
                    .flatMap(disc -> Sequences.stream(ownFiles(disc)))
                    .filter(ManifestEntry::inTree)
                    .map(ManifestEntry::project))
        .collect(Collectors.toSet());
  }

  Optional<ArchiveHeading.Project> stateOf(String project) {
    return heading.flatMap(known -> known.project(project));
  }

  /**
   * Where each copy of it is damaged: the lines that are left, and what the discs' other lists add.
   */
  Manifest manifest(Scratch scratch) throws IOException {
    List<Manifest> damaged = new ArrayList<>();
    for (ArchiveDisc disc : discs) {
      Manifest manifest = disc.manifest(scratch);
      if (manifest.intact()) {
        return manifest;
      }
      damaged.add(manifest);
    }
    Manifest salvaged = new Manifest(scratch);
    salvaged.markDamaged();
    // The best word on each file stands: a digest from SHA256SUMS, a manifest's line, a bare name.
    discs.forEach(
        disc ->
            Sequences.filter(ownFiles(disc), file -> !file.sha256().isEmpty())
                .forEach(salvaged::add));
    for (Manifest manifest : damaged) {
      for (ManifestEntry entry : manifest) {
        if (salvaged.partsOf(entry.path()).isEmpty()) {
          manifest.partsOf(entry.path()).forEach(salvaged::add);
        }
      }
    }
    discs.forEach(
        disc ->
            Sequences.filter(ownFiles(disc), file -> salvaged.partsOf(file.path()).isEmpty())
                .forEach(salvaged::add));
    return salvaged;
  }

  /** The digest is empty where SHA256SUMS has none. */
  private static Iterable<ManifestEntry> ownFiles(ArchiveDisc disc) {
    String volume = disc.label().map(DiscLabel::volume).orElse("");
    return Sequences.map(
        disc.paths(),
        path ->
            new ManifestEntry(
                path, requireNonNullElse(disc.sums().digestOf(path), ""), 0, false, volume, 0));
  }
}
