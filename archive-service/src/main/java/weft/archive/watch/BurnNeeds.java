package weft.archive.watch;

import static java.util.Objects.requireNonNull;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.archive.catalogue.BurnOrders;
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Overview.Kind;
import weft.protocol.archive.Overview.Need;

/** What a person should do about archives and agents, each with its way out. */
record BurnNeeds(Scope scope, List<Agent> known, BurnOrders orders) {
  static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'").withZone(ZoneOffset.UTC);

  /** {@code pending} shows only the scope's projects. */
  Stream<Need> of(List<Overview.Safety> projects, List<ArchiveJob> pending) {
    List<AttemptId> open = orders.open();
    return Stream.of(
            projects.stream()
                .filter(Overview.Safety::overdue)
                .map(project -> overdue(project, pending)),
            pending.stream().filter(job -> job.state() == State.FAILED).map(this::failed),
            Stream.of(
                    new Need(
                        Kind.SILENT_AGENT,
                        "",
                        "No agent is known, so nothing can be archived",
                        "Start a burner agent. The embedded one starts with: weft up",
                        List.of()))
                .filter(_ -> known.isEmpty() && !projects.isEmpty()),
            known.stream().filter(agent -> !agent.online()).map(agent -> silent(agent, pending)),
            pending.stream()
                .flatMap(
                    job ->
                        open.stream()
                            .filter(id -> id.job().equals(job.id()))
                            .flatMap(id -> waiting(job, id).stream())
                            .limit(1)),
            noBlank().filter(_ -> scope.coversAll() && pending.isEmpty()).stream())
        .flatMap(needs -> needs);
  }

  static String names(List<ProjectName> projects) {
    return projects.size() > 3
        ? projects.size() + " projects"
        : projects.stream().map(ProjectName::value).collect(Collectors.joining(", "));
  }

  private static Need overdue(Overview.Safety safety, List<ArchiveJob> pending) {
    ProjectName project = safety.project();
    return new Need(
        Kind.OVERDUE,
        project.value(),
        project
            + " has changes since "
            + MINUTE.format(requireNonNull(safety.waitingSince()))
            + (safety.protection() == Overview.Protection.THIS_MACHINE
                ? " that are on this machine only"
                : " that no verified copy holds"),
        pending.stream().anyMatch(job -> job.member(project).isPresent())
            ? "See that its archive gets burned"
            : "Run: weft archive run " + project,
        List.of(project));
  }

  /** Only operators of all its projects may retry an archive, but any of them may run it again. */
  private Need failed(ArchiveJob job) {
    String cause =
        job.results().reversed().stream()
            .filter(result -> !result.verified())
            .flatMap(result -> Stream.ofNullable(result.message()))
            .findFirst()
            .orElse("");
    return about(
        job,
        Kind.FAILED,
        "failed: " + cause,
        "Mend the cause, then run: weft archive "
            + (scope.coversAll()
                ? "retry " + shortId(job)
                : "run "
                    + job.projects().getFirst().name()
                    + (job.tag() == null ? " --plan " + job.plan() : " --tag " + job.tag())));
  }

  private static Need silent(Agent agent, List<ArchiveJob> pending) {
    Optional<ArchiveJob> held =
        pending.stream()
            .filter(
                job ->
                    job.attempts().stream()
                        .anyMatch(
                            attempt ->
                                attempt.result() == null && attempt.agent().equals(agent.name())))
            .findFirst();
    return new Need(
        Kind.SILENT_AGENT,
        agent.name(),
        "Agent "
            + agent.name()
            + " has been silent since "
            + MINUTE.format(agent.lastSeen())
            + (held.isPresent() ? ", in the middle of a burn" : ""),
        "Start it again. If it is gone for good, run: "
            + held.map(job -> "weft archive retry " + shortId(job) + "; ").orElse("")
            + "weft archive forget "
            + agent.name(),
        List.of());
  }

  /** Empty if an agent is about to take it, or will when its burn ends. */
  private Optional<Need> waiting(ArchiveJob job, AttemptId id) {
    List<Agent> online = known.stream().filter(Agent::online).toList();
    List<Agent> able =
        online.stream()
            .filter(
                agent ->
                    id.copy() == AttemptId.REMOTE
                        ? agent.remote() != null
                        : orders.mayTake(id, agent.name()))
            .toList();
    if (online.isEmpty()) {
      return Optional.of(about(job, Kind.WAITING, "waits for an agent", "Start a burner agent"));
    } else if (able.isEmpty()) {
      return Optional.of(
          id.copy() == AttemptId.REMOTE
              ? about(
                  job,
                  Kind.WAITING,
                  "waits for an agent with a remote store",
                  "Give an agent a remote store, as with: WEFT_REMOTE=DIR weft up")
              : about(
                  job,
                  Kind.WAITING,
                  "waits for another agent to burn copy " + id.copy(),
                  "Start the silent agent, or forget it so that one agent may burn several copies"));
    } else if (able.stream().allMatch(agent -> agent.lowSpace() != null)) {
      return Optional.of(
          about(job, Kind.WAITING, "waits for room on an agent's disk", "Make room there"));
    } else if (id.copy() == AttemptId.REMOTE
        && able.stream()
            .allMatch(agent -> agent.store() != null && agent.store().fault() != null)) {
      return Optional.of(
          about(job, Kind.WAITING, "waits for the remote store", "Mend or mount it"));
    } else if (id.copy() == AttemptId.REMOTE || able.stream().anyMatch(BurnNeeds::isSupplied)) {
      return Optional.empty();
    }
    return Optional.of(
        about(
            job,
            Kind.WAITING,
            "waits for a disc"
                + (job.volumes().size() > 1
                    ? ": " + id.volume() + " of " + job.volumes().size()
                    : "")
                + spoilt(job, id),
            wishes(able)));
  }

  /** It may still be in a tray, and look like a good one. */
  private static String spoilt(ArchiveJob job, AttemptId id) {
    return job.attempts().stream()
        .filter(
            attempt ->
                attempt.volume() == id.volume()
                    && attempt.copy() == id.copy()
                    && attempt.attempt() == id.attempt() - 1)
        .flatMap(
            attempt ->
                Stream.ofNullable(attempt.result())
                    .filter(result -> result.written() != null)
                    .map(
                        result ->
                            ". Its last burn, on "
                                + attempt.agent()
                                + ", failed, and that disc takes no more: "
                                + result.message()))
        .findFirst()
        .orElse("");
  }

  private Optional<Need> noBlank() {
    List<Agent> online = known.stream().filter(Agent::online).toList();
    return online.isEmpty() || online.stream().anyMatch(BurnNeeds::isSupplied)
        ? Optional.empty()
        : Optional.of(
            new Need(
                Kind.NO_BLANK,
                "",
                "No agent has a disc for the next archive",
                wishes(online),
                List.of()));
  }

  private static boolean isSupplied(Agent agent) {
    return agent.burning() != null || agent.recorder().need() == null;
  }

  /** An agent's own words may name the disc of another project's archive. */
  private String wishes(List<Agent> agents) {
    return "On "
        + agents.stream()
            .map(
                agent ->
                    agent.name()
                        + ", "
                        + (scope.coversAll() ? agent.recorder().need() : "load a blank disc"))
            .collect(Collectors.joining("; or on "));
  }

  private static Need about(ArchiveJob job, Kind kind, String text, String action) {
    List<ProjectName> projects = job.projects().stream().map(ArchiveJob.Member::name).toList();
    return new Need(
        kind,
        job.id().toString(),
        "Archive "
            + shortId(job)
            + " of "
            + (projects.isEmpty() ? "the team's part" : names(projects))
            + " "
            + text,
        action,
        projects);
  }

  private static String shortId(ArchiveJob job) {
    return "%.8s".formatted(job.id());
  }
}
