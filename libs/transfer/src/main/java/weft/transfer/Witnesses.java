package weft.transfer;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import weft.disc.ArchiveHeading;
import weft.disc.DiscCover;
import weft.disc.DiscLabel;
import weft.disc.Restore;
import weft.disc.StoredImage;
import weft.files.StoreFiles;
import weft.model.ProjectName;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;

/** What can tell that there is a later archive than those on some discs. */
public record Witnesses(List<DiscLabel> labels, Restore restore) {
  /** Of each plan, the archive with the highest number. */
  public List<ArchiveHeading> newestOfPlans() {
    return List.copyOf(
        labels.stream()
            .map(DiscLabel::heading)
            .filter(heading -> heading.origin() != null)
            .collect(
                Collectors.toMap(
                    ArchiveHeading::plan,
                    heading -> heading,
                    BinaryOperator.maxBy(Comparator.comparingLong(Witnesses::numberOf)),
                    TreeMap::new))
            .values());
  }

  private static long numberOf(ArchiveHeading heading) {
    return heading.origin() == null ? 0 : heading.origin().number();
  }

  /** The numbers that are skipped after the newest team's part, which knows all before it. */
  public List<String> gaps() {
    Optional<ArchiveHeading> team = restore.headingOf(ProjectName.TEAM.value());
    if (team.isEmpty()) {
      return List.of();
    }
    String plan = team.get().plan();
    Set<Long> numbers =
        labels.stream()
            .map(DiscLabel::heading)
            .filter(heading -> heading.plan().equals(plan))
            .map(Witnesses::numberOf)
            .collect(Collectors.toSet());
    return LongStream.range(numberOf(team.get()), Collections.max(numbers))
        .filter(number -> !numbers.contains(number))
        .limit(20)
        .mapToObj(
            number ->
                "archive no. "
                    + number
                    + " of plan "
                    + plan
                    + " is not among these discs, though a later one is")
        .toList();
  }

  public List<String> ofWorkspace(Path directory) throws IOException {
    try (Workspace workspace = Workspaces.open(directory)) {
      long seen = workspace.state().seen().changeset();
      return restore
          .stateOf(workspace.project().value())
          .filter(state -> state.changeset() < seen)
          .stream()
          .map(
              state ->
                  "the workspace "
                      + workspace.root()
                      + " has seen changeset "
                      + seen
                      + " of "
                      + state.name()
                      + ", and these discs end at "
                      + state.changeset())
          .toList();
    }
  }

  /** It needs no key, since a volume's server and date are in the clear. */
  public List<String> ofStore(StoreFiles store) throws IOException {
    Instant newest =
        labels.stream()
            .map(label -> label.heading().made())
            .max(Comparator.naturalOrder())
            .orElse(Instant.EPOCH);
    Set<UUID> servers =
        newestOfPlans().stream()
            .map(heading -> requireNonNull(heading.origin()).server())
            .collect(Collectors.toSet());
    String day = LocalDate.ofInstant(newest, ZoneOffset.UTC).toString();
    for (String volume : RemoteStores.volumesIn(store)) {
      if (volume.compareTo(day) > 0
          && DiscCover.of(StoredImage.of(store, volume))
              .filter(
                  cover ->
                      cover.made().isAfter(newest)
                          && (cover.origin() == null
                              || servers.isEmpty()
                              || servers.contains(cover.origin().server())))
              .isPresent()) {
        return List.of(
            "the remote store has a later archive than these discs: "
                + store.addressOf(volume + ".iso"));
      }
    }
    return List.of();
  }
}
