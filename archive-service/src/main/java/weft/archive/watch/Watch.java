package weft.archive.watch;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import weft.archive.Histories;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.Holding;
import weft.archive.catalogue.Orders;
import weft.archive.catalogue.Stock;
import weft.archive.plan.Plans;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Plan;
import weft.protocol.history.Project;

/** Puts the overview together. */
@Singleton
public final class Watch {
  private static final int DAYS_SHOWN = 35;

  private final Histories histories;
  private final Catalogue catalogue;
  private final Discs discs;
  private final Plans plans;
  private final NeedList needs;

  public Watch(
      Histories histories,
      Catalogue catalogue,
      Discs discs,
      Plans plans,
      Agents agents,
      Orders orders) {
    this.histories = histories;
    this.catalogue = catalogue;
    this.discs = discs;
    this.plans = plans;
    needs = new NeedList(agents, orders, discs);
  }

  /** It goes by history-service, not by the changelog, which may lag. */
  public Overview overview(Instant now) {
    Stock stock = discs.stock();
    Collection<Plan> all = plans.byName().values();
    List<ArchiveJob> pending = catalogue.pending();
    List<Overview.Safety> projects =
        histories.projects().stream()
            .map(project -> safety(project, stock, all, pending, now))
            .toList();
    return new Overview(projects, needs.at(now, projects, pending), nights(now));
  }

  /** Safe goes by the digest: after a restore, the same number can be another changeset. */
  private Overview.Safety safety(
      Project project, Stock stock, Collection<Plan> all, List<ArchiveJob> pending, Instant now) {
    Optional<Holding> whole = catalogue.newest(project.name(), stock::isWhole);
    boolean safe =
        project.changeset() == 0
            || whole.filter(holding -> holding.digest().equals(project.digest())).isPresent();
    Optional<Instant> since =
        safe
            ? Optional.empty()
            : histories.nextArrival(
                project.name(),
                whole.map(Holding::changeset).orElse(0L),
                whole.map(Holding::digest).orElse(""));
    int hours =
        Plan.covering(project.name(), all).stream()
            .mapToInt(Plan::overdueHours)
            .min()
            .orElseThrow();
    return new Overview.Safety(
        project.name(),
        project.changeset(),
        safe,
        since.orElse(null),
        since.filter(time -> !time.plus(Duration.ofHours(hours)).isAfter(now)).isPresent(),
        pending.stream()
            .anyMatch(job -> job.state() == State.FAILED && job.member(project.name()).isPresent()),
        whole.map(holding -> onDisc(holding, stock)).orElse(null));
  }

  private static Overview.OnDisc onDisc(Holding holding, Stock stock) {
    List<Stock.Copy> copies =
        holding.volumes().stream()
            .map(
                volume ->
                    stock.of(volume).stream()
                        .filter(Stock.Copy::readable)
                        .min(
                            Comparator.comparing(Stock.Copy::simulated)
                                .thenComparing(Stock.Copy::condition))
                        .orElseThrow())
            .distinct()
            .toList();
    return new Overview.OnDisc(
        holding.job(),
        holding.changeset(),
        holding.created(),
        copies.stream().map(Stock.Copy::disc).toList(),
        copies.stream().anyMatch(Stock.Copy::simulated));
  }

  private List<Overview.Night> nights(Instant now) {
    LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
    LocalDate first = today.minusDays(DAYS_SHOWN - 1);
    Set<LocalDate> runs = plans.runsSince(first);
    Map<LocalDate, List<Overview.Outcome>> outcomes =
        catalogue.statesSince(first.atStartOfDay(ZoneOffset.UTC).toInstant()).stream()
            .collect(
                Collectors.groupingBy(
                    job -> LocalDate.ofInstant(job.getKey(), ZoneOffset.UTC),
                    Collectors.mapping(job -> outcome(job.getValue()), Collectors.toList())));
    return first
        .datesUntil(today.plusDays(1))
        .map(
            day -> {
              List<Overview.Outcome> ofDay = outcomes.getOrDefault(day, List.of());
              // An archive that was dropped for a verified one is no fault of that day.
              Overview.Outcome worst =
                  ofDay.stream()
                      .filter(
                          outcome ->
                              outcome != Overview.Outcome.DROPPED
                                  || !ofDay.contains(Overview.Outcome.VERIFIED))
                      .max(Comparator.naturalOrder())
                      .orElse(
                          runs.contains(day)
                              ? Overview.Outcome.NO_CHANGE
                              : Overview.Outcome.NO_RUN);
              return new Overview.Night(day, worst, ofDay.size());
            })
        .toList();
  }

  private static Overview.Outcome outcome(State state) {
    return switch (state) {
      case VERIFIED -> Overview.Outcome.VERIFIED;
      case QUEUED, BURNING -> Overview.Outcome.PENDING;
      case FAILED -> Overview.Outcome.FAILED;
      case SUPERSEDED, CANCELLED, INCOMPLETE -> Overview.Outcome.DROPPED;
    };
  }
}
