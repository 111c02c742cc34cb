package weft.archive.catalogue;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Plan;

/** Which archives are retained, and which of those need a fresh copy. */
public final class Retention {
  private final VolumeCopies volumeCopies;
  private final Map<String, Plan> plans;
  private final Instant now;
  private final List<ArchivedProject> toRenew = new ArrayList<>();

  /** The sets that an archive rests on which nothing has replaced. */
  private final Set<String> irreplaceable = new HashSet<>();

  /** The sets of archives that are replaced, but within their plan's days. */
  private final Set<String> kept = new HashSet<>();

  /**
   * @param holdings newest first
   * @param plans by name; an archive whose plan is gone goes by the settings that it was made with
   */
  Retention(
      List<ArchivedProject> holdings,
      Map<String, Plan> plans,
      VolumeCopies volumeCopies,
      Destinations destinations,
      Instant now) {
    this.volumeCopies = volumeCopies;
    this.plans = plans;
    this.now = now;
    for (List<ArchivedProject> ofProject :
        holdings.stream().collect(Collectors.groupingBy(ArchivedProject::project)).values()) {
      List<ArchivedProject> later = new ArrayList<>();
      for (ArchivedProject holding : ofProject) {
        judge(holding, later);
        if (holding.state().isPending()
            || holding.trigger() == ArchiveJob.Trigger.RENEWAL
            || volumeCopies.isSound(holding)) {
          later.add(holding);
        }
      }
      later.stream()
          .findFirst()
          .filter(
              newest ->
                  destinations.remoteByDefault()
                      && newest.state() == State.VERIFIED
                      && !newest.plan().remote()
                      && volumeCopies.protectionOf(newest) == Overview.Protection.THIS_MACHINE)
          .ifPresent(toRenew::add);
    }
  }

  private void judge(ArchivedProject holding, List<ArchivedProject> later) {
    Predicate<ArchivedProject> covers =
        other ->
            other.changeset() >= holding.changeset()
                && (holding.tag() == null || holding.tag().equals(other.tag()));
    boolean planGoesOn =
        holding.tag() == null
            && Plan.covering(holding.project(), plans.values()).stream()
                .anyMatch(plan -> plan.name().equals(holding.plan().name()));
    Predicate<ArchivedProject> follows =
        covers
            .and(other -> !planGoesOn || other.plan().name().equals(holding.plan().name()))
            .and(volumeCopies::isSound);
    // An image beside the data does not stand in for a disc.
    boolean replaced =
        later.stream()
            .anyMatch(
                follows.and(
                    other ->
                        other.hasAllOf(holding)
                            && volumeCopies
                                    .protectionOf(other)
                                    .compareTo(volumeCopies.protectionOf(holding))
                                >= 0));
    int keepDays = plans.getOrDefault(holding.plan().name(), holding.plan()).keepDays();
    if (holding.state().isPending() || !replaced) {
      holding.volumes().forEach(volume -> irreplaceable.add(VolumeCopies.setOf(volume)));
    } else if ((holding.tag() != null
            || keepDays == 0
            || holding.created().plus(Duration.ofDays(keepDays)).isAfter(now))
        && holding.isFinished()
        && !volumeCopies.restsOnPurged(holding)
        && volumeCopies.isWhole(holding, VolumeCopies.Copy::good)) {
      holding.volumes().forEach(volume -> kept.add(VolumeCopies.setOf(volume)));
    }
    if (!holding.state().isPending()
        && volumeCopies.restsOnFailingDisc(holding)
        && later.stream().noneMatch(follows.or(covers.and(this::isOrWasRenewing)))) {
      toRenew.add(holding);
    }
  }

  /** A renewal that an operator has cancelled is not asked for again. */
  private boolean isOrWasRenewing(ArchivedProject holding) {
    return holding.state() == State.CANCELLED
        || (holding.state().isPending()
            && (holding.depth() == 0
                || (!holding.volumes().isEmpty() && !volumeCopies.restsOnFailingDisc(holding))));
  }

  /**
   * A parity disc needs all others of its set, so a set is kept whole. A copy that is not good is
   * needed only until it is replaced.
   */
  boolean needs(String volume, boolean good) {
    return irreplaceable.contains(VolumeCopies.setOf(volume))
        || (good && kept.contains(VolumeCopies.setOf(volume)));
  }

  /**
   * They rest on a failing copy or have none off the machine, and nothing replaces them or is about
   * to.
   */
  public List<ArchivedProject> toRenew() {
    return toRenew;
  }
}
