package weft.disc;

import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One archive in a pile, and what it should hold.
 *
 * @param heading empty for a disc whose label is lost
 */
record Edition(Optional<Heading> heading, List<ArchiveDisc> discs) {
  /** Oldest first. A disc with no label counts as the oldest. */
  static List<Edition> in(DiscSet discSet) {
    Map<Object, List<ArchiveDisc>> groups =
        discSet.discs().stream()
            .collect(
                Collectors.groupingBy(
                    disc -> disc.label().<Object>map(DiscLabel::heading).orElse(disc.name()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return groups.values().stream()
        .map(discs -> new Edition(discs.getFirst().label().map(DiscLabel::heading), discs))
        .sorted(
            Comparator.comparing(edition -> edition.heading.map(Heading::made).orElse(Instant.MIN)))
        .toList();
  }

  Set<String> projects() {
    return heading
        .map(known -> known.projects().stream().map(Heading.Project::name))
        .orElseGet(() -> ownFiles().filter(Manifest.Entry::isInTree).map(Manifest.Entry::project))
        .collect(Collectors.toSet());
  }

  Optional<Heading.Project> stateOf(String project) {
    return heading.flatMap(known -> known.project(project));
  }

  /**
   * Where each copy of it is damaged: the lines that are left, and what the discs' other lists add.
   */
  Manifest manifest() throws IOException {
    Map<String, List<Manifest.Entry>> salvaged = new TreeMap<>();
    for (ArchiveDisc disc : discs) {
      Manifest manifest = disc.manifest();
      if (manifest.intact()) {
        return manifest;
      }
      Manifest.byPath(manifest.entries()).forEach(salvaged::putIfAbsent);
    }
    ownFiles()
        .forEach(
            entry ->
                salvaged.merge(
                    entry.path(),
                    List.of(entry),
                    (old, own) -> entry.sha256().isEmpty() ? old : own));
    return new Manifest(salvaged.values().stream().flatMap(List::stream).toList(), false);
  }

  /** The digest is empty where SHA256SUMS has none. */
  private Stream<Manifest.Entry> ownFiles() {
    return discs.stream()
        .flatMap(
            disc ->
                Stream.concat(
                        disc.sums().digests().keySet().stream(),
                        disc.reader().files().keySet().stream())
                    .distinct()
                    .map(
                        path ->
                            new Manifest.Entry(
                                path,
                                disc.sums().digests().getOrDefault(path, ""),
                                0,
                                false,
                                disc.label().map(DiscLabel::volume).orElse(""),
                                0)));
  }
}
