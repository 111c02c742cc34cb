package weft.archive.plan;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.archive.Histories;
import weft.archive.catalogue.ArchivedProject;
import weft.archive.catalogue.Catalogue;
import weft.archive.catalogue.Jobs;
import weft.archive.catalogue.KeptImages;
import weft.archive.changelog.Changelog;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.ServerReason;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Plan;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;

/** The one path to an archive: for the schedule, for operators, and for discs that fail. */
@Singleton
final class Archiver {
  /** A snapshot that still has no job after this long lost it in a crash. */
  private static final Duration ORPHANED = Duration.ofHours(1);

  private final Histories histories;
  private final Changelog changelog;
  private final Catalogue catalogue;
  private final Jobs jobs;
  private final Plans plans;
  private final KeptImages images;
  private final Team team;

  Archiver(
      Histories histories,
      Changelog changelog,
      Catalogue catalogue,
      Jobs jobs,
      Plans plans,
      KeptImages images,
      Team team) {
    this.team = team;
    this.images = images;
    this.histories = histories;
    this.changelog = changelog;
    this.catalogue = catalogue;
    this.jobs = jobs;
    this.plans = plans;
  }

  /** For an operator. A failed archive of the same state gets more attempts. */
  ArchiveRun run(
      ProjectName project, @Nullable String planName, @Nullable RefName tag, boolean again) {
    Project head = histories.project(project);
    if (tag != null && histories.tags(project).stream().noneMatch(ref -> ref.name().equals(tag))) {
      throw Problem.Kind.NOT_FOUND.because(
          project + " has no tag " + tag, ServerReason.NO_SUCH_TAG);
    }
    Plan plan =
        planName == null
            ? Plan.covering(project, plans.byName().values()).getFirst()
            : plans.require(planName);
    ArchiveRun run =
        run(
            new Jobs.Request(
                plan, ArchiveJob.Trigger.OPERATOR, tag == null ? null : tag.value(), again),
            head);
    return run.job().state() == State.FAILED ? jobs.retry(run.job().id(), _ -> false) : run;
  }

  /**
   * One archive for all its projects that have changed, and one for each new tag. A project that
   * fails does not keep the others from their disc; it is thrown at the end.
   */
  List<ArchiveJob> run(Plan plan, ArchiveJob.Trigger trigger) {
    Collection<Plan> all = plans.byName().values();
    List<Project> covered =
        histories.projects().stream()
            .filter(project -> Plan.covering(project.name(), all).contains(plan))
            .toList();
    Jobs.Request request = new Jobs.Request(plan, trigger, null, false);
    Set<Project> changed =
        covered.stream()
            .filter(project -> jobs.standing(request, project).isEmpty())
            .collect(Collectors.toSet());
    // Those that share an image go along, or each idle project would keep an old image of all the
    // others.
    Set<ProjectName> waiting =
        new HashSet<>(
            images.sharingAnImageWith(
                changed.stream().map(Project::name).collect(Collectors.toSet())));
    Optional<Project> teamHead = plan.projects().isEmpty() ? team.head(plan) : Optional.empty();
    boolean teamChanged =
        teamHead.filter(head -> jobs.standing(request, head).isEmpty()).isPresent();
    if (!changed.isEmpty() || teamChanged) {
      waiting.addAll(jobs.waitingIn(plan));
    }
    List<ArchiveRun> runs = new ArrayList<>();
    List<Snapshot> snapshots = new ArrayList<>();
    try {
      tryEach(
          covered.stream()
              .filter(project -> changed.contains(project) || waiting.contains(project.name()))
              .toList(),
          project -> snapshots.add(snapshot(project.name())));
    } finally {
      try {
        if (teamChanged || (teamHead.isPresent() && !snapshots.isEmpty())) {
          snapshots.add(
              team.snapshot(
                  plan, snapshots.stream().map(Snapshot::project).collect(Collectors.toSet())));
        }
      } finally {
        if (!snapshots.isEmpty()) {
          runs.add(queue(request, snapshots));
        }
      }
    }
    tryEach(
        covered,
        project ->
            newTags(plan, project.name())
                .forEach(
                    tag -> runs.add(run(new Jobs.Request(plan, trigger, tag, false), project))));
    return runs.stream().filter(ArchiveRun::started).map(ArchiveRun::job).toList();
  }

  /** A fresh, full archive from the server, while the failing discs can still be repaired. */
  void renew(List<ArchivedProject> holdings) {
    Map<String, Plan> current = plans.byName();
    Map<ProjectName, Project> heads =
        holdings.isEmpty()
            ? Map.of()
            : histories.projects().stream()
                .collect(Collectors.toMap(Project::name, project -> project));
    Map<Jobs.Request, Set<ProjectName>> wanted = new LinkedHashMap<>();
    for (ArchivedProject holding : holdings) {
      Project head =
          holding.project().isTeam()
              ? new Project(holding.project(), holding.changeset(), holding.digest())
              : heads.get(holding.project());
      // A server that lacks these changesets cannot replace the disc that has them.
      if (head != null && head.changeset() >= holding.changeset()) {
        List<Plan> covering = Plan.covering(head.name(), current.values());
        Plan plan =
            covering.stream()
                .filter(each -> each.name().equals(holding.plan().name()))
                .findFirst()
                .orElse(covering.getFirst());
        wanted
            .computeIfAbsent(
                new Jobs.Request(plan, ArchiveJob.Trigger.RENEWAL, holding.tag(), true),
                _ -> new LinkedHashSet<>())
            .add(head.name());
      }
    }
    tryEach(
        wanted.entrySet(),
        renewal -> queue(renewal.getKey(), snapshots(renewal.getKey().plan(), renewal.getValue())));
  }

  void requireNonePending(ProjectName project) {
    catalogue.pending(new Scope(List.of(project))).stream()
        .findFirst()
        .ifPresent(
            job -> {
              throw Problem.Kind.CONFLICT.because(
                  "archive " + job.id() + " of " + project + " is unfinished",
                  ServerReason.ARCHIVE_UNFINISHED,
                  job.id());
            });
  }

  void rename(ProjectName project, ProjectName to) {
    jobs.rename(project, to);
    changelog.forget(project);
  }

  /** Lets the agents delete the images and remote copies that later archives have replaced. */
  void pruneImages(Instant now) {
    Predicate<ArchivedProject> inHistory =
        holding ->
            holding.project().isTeam()
                || histories.has(holding.project(), holding.changeset(), holding.digest());
    images.prune(inHistory, now);
    images.pruneRemote(plans.byName(), inHistory, now);
  }

  /**
   * Lets history-service collect the objects that no burn will ask for any more, and takes a
   * damaged snapshot again.
   */
  void tendSnapshots(Instant now) {
    for (Snapshot snapshot : histories.snapshots()) {
      Optional<ArchivedProject> holding = catalogue.holdingOf(snapshot.id());
      if (holding
          .map(known -> !known.state().isPending())
          .orElseGet(() -> snapshot.made().plus(ORPHANED).isBefore(now))) {
        histories.releaseSnapshot(snapshot.id());
      } else if (snapshot.damaged()) {
        holding.ifPresent(this::replace);
      }
    }
  }

  /** No attempt at it could succeed, and it would keep its other projects off the disc. */
  private void replace(ArchivedProject holding) {
    ArchiveJob job = catalogue.require(holding.job());
    if (job.state() != State.BURNING) {
      List<Snapshot> snapshots =
          snapshots(
              holding.plan(),
              Stream.concat(
                      job.projects().stream().map(ArchiveJob.Member::name),
                      Stream.of(ProjectName.TEAM).filter(_ -> job.team()))
                  .toList());
      if (jobs.withdraw(job.id())) {
        queue(new Jobs.Request(holding.plan(), job.trigger(), job.tag(), true), snapshots);
      } else {
        release(snapshots);
      }
    }
  }

  /** Throws the last failure once every item has had its turn. */
  static <T> void tryEach(Collection<T> items, Consumer<T> work) {
    RuntimeException failure = null;
    for (T item : items) {
      try {
        work.accept(item);
      } catch (RuntimeException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private ArchiveRun run(Jobs.Request request, Project head) {
    return jobs.standing(request, head)
        .map(job -> new ArchiveRun(false, catalogue.require(job)))
        .orElseGet(() -> queue(request, List.of(snapshot(head.name()))));
  }

  private ArchiveRun queue(Jobs.Request request, List<Snapshot> snapshots) {
    ArchiveRun run =
        jobs.queue(
            request,
            snapshots,
            plans.nextRuns(request.plan(), Instant.now(), 1).stream().findFirst().orElse(null));
    if (!run.started()) {
      release(snapshots);
    }
    return run;
  }

  /** At once, since a purge waits for every snapshot that has its content. */
  private void release(List<Snapshot> unused) {
    unused.forEach(snapshot -> histories.releaseSnapshot(snapshot.id()));
  }

  private List<Snapshot> snapshots(Plan plan, Collection<ProjectName> names) {
    return names.stream()
        .map(name -> name.isTeam() ? team.snapshot(plan, Set.copyOf(names)) : snapshot(name))
        .toList();
  }

  private Snapshot snapshot(ProjectName project) {
    Snapshot snapshot = histories.makeSnapshot(UUID.randomUUID(), project);
    changelog.catchUp(project);
    return snapshot;
  }

  /** A tag whose archive an operator has cancelled is not new. */
  private List<String> newTags(Plan plan, ProjectName project) {
    if (plan.tags() == null) {
      return List.of();
    }
    Pattern pattern =
        Pattern.compile(
            Stream.of(plan.tags().split("\\*+", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")));
    Instant since = plans.tagsSince(plan).truncatedTo(ChronoUnit.SECONDS);
    return histories.tags(project).reversed().stream()
        .filter(tag -> !tag.time().isBefore(since))
        // A removed tag's name can be given again.
        .filter(
            tag ->
                pattern.matcher(tag.name().value()).matches()
                    && catalogue
                        .newest(
                            project,
                            holding ->
                                tag.name().value().equals(holding.tag())
                                    && holding.changeset() >= tag.number())
                        .isEmpty())
        .map(tag -> tag.name().value())
        .toList();
  }
}
