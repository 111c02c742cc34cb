package weft.archive.catalogue;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.Plan;

/** Which archives are retained, and which of those need a fresh copy. */
public final class Retention {
  private final Stock stock;
  private final List<Holding> retained = new ArrayList<>();
  private final List<Holding> toRenew = new ArrayList<>();

  /**
   * @param holdings newest first
   * @param plans by name; an archive whose plan is gone goes by the settings that it was made with
   */
  public Retention(List<Holding> holdings, Map<String, Plan> plans, Stock stock, Instant now) {
    this.stock = stock;
    for (List<Holding> ofProject :
        holdings.stream().collect(Collectors.groupingBy(Holding::project)).values()) {
      List<Holding> later = new ArrayList<>();
      for (Holding holding : ofProject) {
        judge(holding, later, plans, now);
        if (holding.state().isPending()
            || holding.trigger() == ArchiveJob.Trigger.RENEWAL
            || stock.isSound(holding)) {
          later.add(holding);
        }
      }
    }
  }

  private void judge(Holding holding, List<Holding> later, Map<String, Plan> plans, Instant now) {
    // A history only grows, so a later archive has all that an earlier one had.
    Predicate<Holding> covers =
        other ->
            other.changeset() >= holding.changeset()
                && (holding.tag() == null || holding.tag().equals(other.tag()));
    boolean planGoesOn =
        holding.tag() == null
            && Plan.covering(holding.project(), plans.values()).stream()
                .anyMatch(plan -> plan.name().equals(holding.plan().name()));
    Predicate<Holding> samePlan =
        other -> !planGoesOn || other.plan().name().equals(holding.plan().name());
    boolean replaced = later.stream().filter(covers.and(samePlan)).anyMatch(stock::isSound);
    int keepDays = plans.getOrDefault(holding.plan().name(), holding.plan()).keepDays();
    boolean kept =
        holding.tag() != null
            || keepDays == 0
            || holding.created().plus(Duration.ofDays(keepDays)).isAfter(now);
    if (holding.state().isPending() || !replaced || (kept && stock.isSound(holding))) {
      retained.add(holding);
    }
    if (!holding.state().isPending()
        && !replaced
        && stock.restsOnFailingDisc(holding)
        && later.stream().filter(covers).noneMatch(this::isOrWasRenewing)) {
      toRenew.add(holding);
    }
  }

  /** A renewal that an operator has cancelled is not asked for again. */
  private boolean isOrWasRenewing(Holding holding) {
    return holding.state() == State.CANCELLED
        || (holding.state().isPending()
            && (holding.depth() == 0
                || (!holding.volumes().isEmpty() && !stock.restsOnFailingDisc(holding))));
  }

  /** A parity disc needs all others of its set, so a set is kept whole. */
  public Predicate<String> needsVolume() {
    Set<String> sets =
        retained.stream()
            .flatMap(holding -> holding.volumes().stream())
            .map(Stock::setOf)
            .collect(Collectors.toSet());
    return volume -> sets.contains(Stock.setOf(volume));
  }

  /** They rest on a failing disc, and nothing replaces them or is about to. */
  public List<Holding> toRenew() {
    return toRenew;
  }
}
