package weft.archive.catalogue;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Decides which images of the simulated loaders are surplus.
 *
 * @param holdings newest first
 * @param bases the archives that unfinished increments rest on
 */
record LoaderImages(
    List<Entry> images,
    List<ArchivedProject> holdings,
    Set<UUID> bases,
    VolumeCopies volumeCopies) {
  /**
   * One volume in one file.
   *
   * @param keep how many archives of each project its agent keeps; 0 for all
   * @param gone it is missing, and has been replaced
   */
  record Entry(String disc, String volume, int keep, boolean gone) {}

  Set<String> surplus(Predicate<ArchivedProject> inHistory) {
    Set<String> discs =
        images.stream().map(Entry::disc).collect(Collectors.toCollection(TreeSet::new));
    for (Entry image : images) {
      if (!image.gone && !isReplaced(image, inHistory)) {
        discs.remove(image.disc);
      }
    }
    return discs;
  }

  private boolean isReplaced(Entry image, Predicate<ArchivedProject> inHistory) {
    String set = VolumeCopies.setOf(image.volume);
    for (int at = 0; at < holdings.size(); at++) {
      ArchivedProject holding = holdings.get(at);
      if (holding.volumes().stream().anyMatch(volume -> volume.startsWith(set))
          && !isReplaced(holding, holdings.subList(0, at), image.keep, inHistory)) {
        return false;
      }
    }
    return image.keep > 0
        || holdings.stream()
            .anyMatch(
                holding -> holding.volumes().stream().anyMatch(volume -> volume.startsWith(set)));
  }

  private boolean isReplaced(
      ArchivedProject holding,
      List<ArchivedProject> later,
      int keep,
      Predicate<ArchivedProject> inHistory) {
    // Purged content must leave the server's disk as soon as one archive can take its place.
    boolean purged = volumeCopies.restsOnPurged(holding);
    int wanted = purged ? 1 : keep;
    return !holding.state().isPending()
        && wanted > 0
        && (holding.tag() == null || purged)
        && !bases.contains(holding.job())
        && later.stream()
                .filter(
                    other ->
                        other.project().equals(holding.project())
                            && other.hasAllOf(holding)
                            && (holding.tag() == null || holding.tag().equals(other.tag()))
                            && !volumeCopies.restsOnPurged(other)
                            && volumeCopies.isWhole(other, VolumeCopies.Copy::good))
                .filter(inHistory)
                .limit(wanted)
                .count()
            == wanted
        && inHistory.test(holding);
  }
}
