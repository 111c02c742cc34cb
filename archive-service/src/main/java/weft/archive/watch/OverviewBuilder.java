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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.archive.Histories;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.ArchivedProject;
import weft.archive.catalogue.BurnOrders;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Covers;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.Healings;
import weft.archive.catalogue.PurgedCopies;
import weft.archive.catalogue.VolumeCopies;
import weft.archive.plan.Plans;
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Plan;
import weft.protocol.history.Project;
import weft.protocol.history.StoreHealth;

/** Puts the overview together. */
@Singleton
public final class OverviewBuilder {
  private static final int DAYS_SHOWN = 35;

  private final Histories histories;
  private final Catalogue catalogue;
  private final Discs discs;
  private final Plans plans;
  private final Agents agents;
  private final BurnOrders orders;
  private final Covers covers;
  private final Healings healings;
  private final PurgedCopies purged;

  public OverviewBuilder(
      Histories histories,
      Catalogue catalogue,
      Discs discs,
      Plans plans,
      Agents agents,
      BurnOrders orders,
      Covers covers,
      Healings healings,
      PurgedCopies purged) {
    this.covers = covers;
    this.healings = healings;
    this.purged = purged;
    this.histories = histories;
    this.catalogue = catalogue;
    this.discs = discs;
    this.plans = plans;
    this.agents = agents;
    this.orders = orders;
  }

  /** It goes by history-service, not by the changelog, which may lag. */
  public Overview overview(Scope scope, Instant now) {
    VolumeCopies volumeCopies = discs.volumeCopies();
    Collection<Plan> all = plans.byName().values();
    List<ArchiveJob> pending = catalogue.pending(scope);
    List<Agent> known = agents.list(now);
    boolean canBeSafe = agents.destinations().canBeSafe();
    List<Overview.Safety> projects =
        histories.projects().stream()
            .filter(project -> scope.includes(project.name()))
            .map(project -> safety(project, volumeCopies, all, pending, canBeSafe, now))
            .toList();
    List<Map.Entry<Instant, State>> recent =
        catalogue.statesSince(firstDay(now).atStartOfDay(ZoneOffset.UTC).toInstant(), scope);
    StoreHealth health = histories.storeHealth();
    Set<ProjectName> unopened =
        covers.unopened().values().stream().flatMap(List::stream).collect(Collectors.toSet());
    return new Overview(
        projects,
        Stream.of(
                new BurnNeeds(scope, known, orders).of(projects, pending),
                new StorageNeeds(scope, known, canBeSafe)
                    .of(
                        projects.stream()
                            .filter(project -> !canBeSafe || !unopened.contains(project.project()))
                            .toList(),
                        health),
                new SafeguardNeeds(scope, covers, healings, purged).of(health, histories.purges()),
                new DiscNeeds(scope, known, discs).all(),
                StorageNeeds.clock(recent.stream().map(Map.Entry::getKey), now))
            .flatMap(needs -> needs)
            .sorted(Comparator.comparing(Overview.Need::kind))
            .toList(),
        nights(recent, now));
  }

  /** Safe goes by the digest: after a restore, the same number can be another changeset. */
  private Overview.Safety safety(
      Project project,
      VolumeCopies volumeCopies,
      Collection<Plan> all,
      List<ArchiveJob> pending,
      boolean canBeSafe,
      Instant now) {
    Optional<ArchivedProject> whole =
        catalogue.newest(
            project.name(),
            holding -> holding.omissions() == null && volumeCopies.isWhole(holding));
    Optional<ArchivedProject> elsewhere =
        volumeCopies.hasAnyElsewhere()
            ? catalogue.newest(
                project.name(),
                holding -> holding.omissions() == null && volumeCopies.isSafe(holding))
            : Optional.empty();
    Predicate<Optional<ArchivedProject>> isCurrent =
        found ->
            project.changeset() == 0
                || found.filter(holding -> holding.digest().equals(project.digest())).isPresent();
    Overview.Protection protection =
        isCurrent.test(elsewhere)
            ? Overview.Protection.SAFE
            : isCurrent.test(whole)
                ? Overview.Protection.THIS_MACHINE
                : Overview.Protection.NO_COPY;
    boolean safe = protection == Overview.Protection.SAFE;
    Optional<ArchivedProject> best = canBeSafe || elsewhere.isPresent() ? elsewhere : whole;
    Optional<Instant> since =
        isCurrent.test(best)
            ? Optional.empty()
            : histories.nextArrival(
                project.name(),
                best.map(ArchivedProject::changeset).orElse(0L),
                best.map(ArchivedProject::digest).orElse(""));
    int hours =
        Plan.covering(project.name(), all).stream()
            .mapToInt(Plan::overdueHours)
            .min()
            .orElseThrow();
    return new Overview.Safety(
        project.name(),
        project.changeset(),
        safe,
        protection,
        since.orElse(null),
        // A change that arrived under a clock that was ahead is not given that long.
        since.filter(time -> Duration.between(time, now).abs().toHours() >= hours).isPresent(),
        pending.stream()
            .anyMatch(job -> job.state() == State.FAILED && job.member(project.name()).isPresent()),
        (safe ? elsewhere : whole).map(holding -> onDisc(holding, volumeCopies)).orElse(null));
  }

  private static Overview.OnDisc onDisc(ArchivedProject holding, VolumeCopies volumeCopies) {
    List<VolumeCopies.Copy> copies =
        holding.volumes().stream()
            .map(
                volume ->
                    volumeCopies.of(volume).stream()
                        .filter(VolumeCopies.Copy::readable)
                        .min(
                            Comparator.comparing((VolumeCopies.Copy copy) -> !copy.elsewhere())
                                .thenComparing(VolumeCopies.Copy::remote)
                                .thenComparing(copy -> !copy.good()))
                        .orElseThrow())
            .distinct()
            .toList();
    return new Overview.OnDisc(
        holding.job(),
        holding.changeset(),
        holding.created(),
        copies.stream().map(VolumeCopies.Copy::disc).toList(),
        copies.stream().anyMatch(VolumeCopies.Copy::simulated));
  }

  private static LocalDate firstDay(Instant now) {
    return LocalDate.ofInstant(now, ZoneOffset.UTC).minusDays(DAYS_SHOWN - 1);
  }

  private List<Overview.Night> nights(List<Map.Entry<Instant, State>> recent, Instant now) {
    LocalDate first = firstDay(now);
    Set<LocalDate> runs = plans.runsSince(first);
    Map<LocalDate, List<Overview.Outcome>> outcomes =
        recent.stream()
            .collect(
                Collectors.groupingBy(
                    job -> LocalDate.ofInstant(job.getKey(), ZoneOffset.UTC),
                    Collectors.mapping(job -> outcome(job.getValue()), Collectors.toList())));
    return first
        .datesUntil(first.plusDays(DAYS_SHOWN))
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
