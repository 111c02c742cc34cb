package weft.gateway.dashboard;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import weft.gateway.dashboard.Board.Panel;
import weft.protocol.HttpApi;
import weft.protocol.Scope;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.Overview;
import weft.protocol.events.BurnEvent;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.locks.Lock;
import weft.service.Peers;

/** Gathers a {@link Board}. A service that is down takes only its own panels with it. */
@Singleton
final class BoardSource {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int ROWS = 10;

  private final HttpApi history;
  private final HttpApi locks;
  private final HttpApi archive;
  private final Map<String, Trace> traces = new ConcurrentHashMap<>();

  BoardSource(Peers peers) {
    history = peers.history().withTimeout(PATIENCE);
    locks = peers.locks().withTimeout(PATIENCE);
    archive = peers.archive().withTimeout(PATIENCE);
  }

  void note(BurnEvent event) {
    traceOf(event.agent()).add(event);
  }

  /** Each service answers as if there were no projects but the scope's. */
  Board gather(Scope scope) {
    Instant now = Instant.now();
    Panel<Overview> overview =
        Panel.of(() -> List.of(archive.post("/internal/archive-status", scope, Overview.class)));
    return new Board(
        overview.rows().stream()
            .findFirst()
            .map(Rows::verdict)
            .orElse(new Board.Badge("bad", "Whether the work is safe is not known")),
        overview.flatMap(
            all ->
                all.projects().stream()
                    .sorted(
                        Comparator.comparing((Overview.Safety project) -> !project.overdue())
                            .thenComparing(Overview.Safety::protection))
                    .map(project -> Rows.project(project, now))
                    .toList()),
        overview.flatMap(all -> all.needs().stream().map(Rows::need).toList()),
        Panel.of(
            () ->
                archive.list("/api/v1/agents", Agent.class).stream()
                    .map(
                        agent ->
                            scope.coversAll()
                                ? Rows.agent(agent, traceOf(agent.name()), now)
                                : Rows.presence(agent.within(scope), now))
                    .toList()),
        overview.flatMap(all -> all.nights().stream().map(Rows::day).toList()),
        Panel.of(
            () ->
                Stream.of(
                        archive.post("/internal/archives?limit=" + ROWS, scope, ArchiveJob[].class))
                    .map(
                        job ->
                            Rows.archive(
                                job,
                                traces.values().stream()
                                    .flatMap(
                                        trace ->
                                            trace
                                                .progress(id -> id.job().equals(job.id()))
                                                .stream())
                                    .findFirst()))
                    .toList()),
        Panel.of(
            () ->
                Stream.of(
                        history.post(
                            "/internal/recent?limit=" + ROWS, scope, ChangesetSummary[].class))
                    .map(Rows::checkin)
                    .toList()),
        Panel.of(
            () ->
                Stream.of(
                        locks.post(
                            "/internal/oldest-locks?limit=" + Board.MOST_LOCKS,
                            scope,
                            Lock[].class))
                    .map(Rows::lock)
                    .toList()),
        scope.coversAll());
  }

  private Trace traceOf(String agent) {
    return traces.computeIfAbsent(agent, _ -> new Trace());
  }
}
