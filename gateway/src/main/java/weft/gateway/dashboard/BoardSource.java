package weft.gateway.dashboard;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Account;
import weft.gateway.dashboard.Board.Panel;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
import weft.protocol.accounts.Role;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveStatus;
import weft.protocol.events.BurnEvent;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Project;
import weft.protocol.locks.Lock;
import weft.service.Peers;

/** Gathers a {@link Board}. A service that is down takes only its own panels with it. */
@Singleton
final class BoardSource {
  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final int ROWS = 10;

  private final HttpApi history;
  private final HttpApi locks;
  private final HttpApi archive;
  private final Duration overdueAfter;

  /** The latest progress of each agent. It is in no database, since it is stale in a second. */
  private final Map<String, BurnEvent> burns = new ConcurrentHashMap<>();

  BoardSource(
      Peers peers,
      @ConfigProperty(name = "weft.overdue-hours", defaultValue = "26") int overdueHours) {
    overdueAfter = Duration.ofHours(overdueHours);
    history = peers.history().withTimeout(PATIENCE);
    locks = peers.locks().withTimeout(PATIENCE);
    archive = peers.archive().withTimeout(PATIENCE);
  }

  void note(BurnEvent event) {
    burns.put(event.agent(), event);
  }

  Board gather(Account viewer) {
    return new Board(
        Panel.of(() -> projects(viewer)),
        Panel.of(
            () ->
                archive.list("/api/v1/agents", Agent.class).stream()
                    .map(
                        agent ->
                            Rows.agent(
                                agent, progress(event -> event.agent().equals(agent.name()))))
                    .toList()),
        Panel.of(
            () ->
                visible(
                        viewer,
                        ROWS,
                        limit -> archive.list("/api/v1/archives?limit=" + limit, ArchiveJob.class),
                        ArchiveJob::project)
                    .map(
                        job ->
                            Rows.archive(
                                job, progress(event -> event.attempt().job().equals(job.id()))))
                    .toList()),
        Panel.of(
            () ->
                visible(
                        viewer,
                        ROWS,
                        limit ->
                            history.list("/internal/recent?limit=" + limit, ChangesetSummary.class),
                        ChangesetSummary::project)
                    .map(Rows::checkin)
                    .toList()),
        Panel.of(
            () ->
                visible(
                        viewer,
                        Board.MOST_LOCKS,
                        limit -> locks.list("/internal/locks?limit=" + limit, Lock.class),
                        Lock::project)
                    .map(Rows::lock)
                    .toList()));
  }

  /** Whoever reads only some projects gets their part of a longer list. */
  private static <T> Stream<T> visible(
      Account viewer, int rows, IntFunction<List<T>> first, Function<T, ProjectName> project) {
    return first.apply(viewer.has(Role.READER, null) ? rows : 20 * rows).stream()
        .filter(item -> viewer.mayRead(project.apply(item)))
        .limit(rows);
  }

  private List<Board.ProjectRow> projects(Account viewer) {
    Map<ProjectName, ArchiveStatus> statuses =
        archive.list("/internal/status", ArchiveStatus.class).stream()
            .collect(Collectors.toMap(ArchiveStatus::project, status -> status));
    return history.list("/api/v1/projects", Project.class).stream()
        .filter(project -> viewer.mayRead(project.name()))
        .map(
            project ->
                row(
                    project,
                    statuses.getOrDefault(
                        project.name(), new ArchiveStatus(project.name(), 0, null, null))))
        .sorted(Comparator.comparing(row -> !row.safety().tone().equals("bad")))
        .toList();
  }

  private Board.ProjectRow row(Project project, ArchiveStatus status) {
    ArchiveJob disc = status.lastVerified();
    List<ChangesetSummary> oldest =
        disc != null && disc.digest().equals(project.digest())
            ? List.of()
            : history.list(
                "/internal/projects/"
                    + project.name()
                    + "/next-changeset"
                    + (disc == null
                        ? ""
                        : "?after="
                            + disc.changeset()
                            + "&digest="
                            + HttpApi.encode(disc.digest())),
                ChangesetSummary.class);
    return Rows.project(
        project,
        status,
        oldest.isEmpty()
            ? Duration.ZERO
            : Duration.between(oldest.getFirst().time(), Instant.now()),
        overdueAfter);
  }

  private BurnEvent.@Nullable Progress progress(Predicate<BurnEvent> which) {
    return burns.values().stream()
        .filter(event -> event.progress() != null && which.test(event))
        .findFirst()
        .map(BurnEvent::progress)
        .orElse(null);
  }
}
