package weft.gateway.dashboard;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.gateway.dashboard.Board.Panel;
import weft.protocol.HttpApi;
import weft.protocol.ProjectName;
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

  /** The latest progress of each agent. It is in no database, since it is stale in a second. */
  private final Map<String, BurnEvent> burns = new ConcurrentHashMap<>();

  BoardSource(Peers peers) {
    history = peers.history().withTimeout(PATIENCE);
    locks = peers.locks().withTimeout(PATIENCE);
    archive = peers.archive().withTimeout(PATIENCE);
  }

  void note(BurnEvent event) {
    burns.put(event.agent(), event);
  }

  Board gather() {
    return new Board(
        Panel.of(this::projects),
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
                archive.list("/api/v1/archives?limit=" + ROWS, ArchiveJob.class).stream()
                    .map(
                        job ->
                            Rows.archive(
                                job, progress(event -> event.attempt().job().equals(job.id()))))
                    .toList()),
        Panel.of(
            () ->
                history.list("/internal/recent?limit=" + ROWS, ChangesetSummary.class).stream()
                    .map(Rows::checkin)
                    .toList()),
        Panel.of(
            () ->
                locks.list("/internal/locks?limit=" + Board.MOST_LOCKS, Lock.class).stream()
                    .map(Rows::lock)
                    .toList()));
  }

  private List<Board.ProjectRow> projects() {
    Map<ProjectName, ArchiveStatus> statuses =
        archive.list("/internal/status", ArchiveStatus.class).stream()
            .collect(Collectors.toMap(ArchiveStatus::project, status -> status));
    return history.list("/api/v1/projects", Project.class).stream()
        .map(
            project ->
                Rows.project(
                    project,
                    statuses.getOrDefault(
                        project.name(), new ArchiveStatus(project.name(), 0, null, null))))
        .toList();
  }

  private BurnEvent.@Nullable Progress progress(Predicate<BurnEvent> which) {
    return burns.values().stream()
        .filter(event -> event.progress() != null && which.test(event))
        .findFirst()
        .map(BurnEvent::progress)
        .orElse(null);
  }
}
