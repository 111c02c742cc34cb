package weft.archive.watch;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.Orders;
import weft.protocol.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveJob.State;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Overview.Kind;
import weft.protocol.archive.Overview.Need;

/** What needs a person, in words, each with its way out. */
record NeedList(Agents agents, Orders orders, Discs discs) {
  private static final int MOST_DISCS = 50;
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm 'UTC'").withZone(ZoneOffset.UTC);

  /** The alarms come first. */
  List<Need> at(Instant now, List<Overview.Safety> projects, List<ArchiveJob> pending) {
    List<Agent> known = agents.list(now);
    List<AttemptId> open = orders.open();
    return Stream.of(
            projects.stream()
                .filter(Overview.Safety::overdue)
                .map(project -> overdue(project, pending)),
            pending.stream().filter(job -> job.state() == State.FAILED).map(NeedList::failed),
            known.stream().filter(agent -> !agent.online()).map(agent -> silent(agent, pending)),
            pending.stream()
                .flatMap(
                    job ->
                        open.stream()
                            .filter(id -> id.job().equals(job.id()))
                            .flatMap(id -> waiting(job, id, known).stream())
                            .limit(1)),
            noBlank(known).filter(_ -> pending.isEmpty()).stream(),
            discs.misreadings().stream()
                .filter(
                    fault ->
                        known.stream()
                            .anyMatch(
                                agent ->
                                    agent.name().equals(fault.agent())
                                        && agent.recorder().identity().equals(fault.drive())))
                .map(NeedList::faulty),
            discs.noteworthy(MOST_DISCS).stream().map(NeedList::about))
        .flatMap(needs -> needs)
        .sorted(Comparator.comparing(Need::kind))
        .toList();
  }

  private static Need overdue(Overview.Safety safety, List<ArchiveJob> pending) {
    ProjectName project = safety.project();
    return new Need(
        Kind.OVERDUE,
        project.value(),
        project
            + " has changes since "
            + MINUTE.format(requireNonNull(safety.waitingSince()))
            + " that no verified disc holds",
        pending.stream().anyMatch(job -> job.member(project).isPresent())
            ? "See that its archive gets burned"
            : "Run: weft archive run " + project,
        List.of(project));
  }

  private static Need failed(ArchiveJob job) {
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
        "Mend the cause, then run: weft archive retry " + shortId(job));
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
  private Optional<Need> waiting(ArchiveJob job, AttemptId id, List<Agent> known) {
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
    } else if (id.copy() == AttemptId.REMOTE || able.stream().anyMatch(NeedList::isSupplied)) {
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

  private static Optional<Need> noBlank(List<Agent> known) {
    List<Agent> online = known.stream().filter(Agent::online).toList();
    return online.isEmpty() || online.stream().anyMatch(NeedList::isSupplied)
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

  private static String wishes(List<Agent> agents) {
    return "On "
        + agents.stream()
            .map(agent -> agent.name() + ", " + agent.recorder().need())
            .collect(Collectors.joining("; or on "));
  }

  private static Need faulty(Discs.Misreading fault) {
    return new Need(
        Kind.FAULTY_DRIVE,
        fault.agent() + "/" + fault.disc(),
        "The drive of "
            + fault.agent()
            + ", "
            + fault.drive()
            + ", misread "
            + fault.disc()
            + ", which another drive read without error",
        "Clean or replace the drive. This ends when it reads that disc well, or with: weft archive forget "
            + fault.agent(),
        List.of());
  }

  private static Need about(Disc disc) {
    String name = "Disc " + disc.name() + (disc.shelf() == null ? "" : " (" + disc.shelf() + ")");
    String retire = "weft archive retire " + disc.name();
    String found = disc.readings().isEmpty() ? "" : disc.readings().getFirst().inWords();
    if (disc.condition() == Disc.Condition.SUSPECT) {
      return about(
          disc,
          Kind.FAILING_DISC,
          name + " showed " + found + ", on " + disc.readings().getFirst().agent(),
          "Load it into another agent's drive, since the fault may be this drive's. A fresh archive is queued if it needs one. With no other drive, run: "
              + retire
              + " --lost");
    } else if (!disc.needed()) {
      return about(
          disc,
          Kind.UNNEEDED,
          name + " is no longer needed",
          "Take it off its shelf, and run: " + retire);
    } else if (disc.condition() != Disc.Condition.GOOD) {
      return about(
          disc,
          Kind.FAILING_DISC,
          name + (disc.condition() == Disc.Condition.LOST ? " is lost" : " has " + found),
          "See that a fresh copy gets burned, then run: " + retire);
    }
    return disc.due()
        ? about(
            disc,
            Kind.CHECK_DUE,
            name + " is due to be read again",
            "Load it into any agent's drive")
        : about(
            disc,
            Kind.UNSHELVED,
            name + " has no shelf",
            "Label it, put it away, and run: weft archive shelve " + disc.name() + " PLACE");
  }

  private static Need about(Disc disc, Kind kind, String text, String action) {
    return new Need(kind, disc.name(), text, action, List.of());
  }

  private static Need about(ArchiveJob job, Kind kind, String text, String action) {
    List<ProjectName> projects = job.projects().stream().map(ArchiveJob.Member::name).toList();
    String names =
        projects.size() > 3
            ? projects.size() + " projects"
            : projects.stream().map(ProjectName::value).collect(Collectors.joining(", "));
    return new Need(
        kind,
        job.id().toString(),
        "Archive " + shortId(job) + " of " + names + " " + text,
        action,
        projects);
  }

  private static String shortId(ArchiveJob job) {
    return "%.8s".formatted(job.id());
  }
}
