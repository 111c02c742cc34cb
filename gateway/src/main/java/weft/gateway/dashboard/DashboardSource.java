package weft.gateway.dashboard;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import weft.client.ArchiveClient;
import weft.client.HistoryClient;
import weft.client.LockClient;
import weft.gateway.dashboard.Dashboard.Panel;
import weft.protocol.Limits;
import weft.protocol.Scope;
import weft.protocol.archive.Overview;
import weft.protocol.events.BurnEvent;
import weft.service.Peers;

/** Gathers a {@link Dashboard}. A service that is down takes only its own panels with it. */
@Singleton
final class DashboardSource {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int ROWS = 10;

  private final HistoryClient history;
  private final LockClient locks;
  private final ArchiveClient archive;
  private final Map<String, BurnProgress> traces = new ConcurrentHashMap<>();

  DashboardSource(Peers peers) {
    history = peers.history().withTimeout(PATIENCE);
    locks = peers.locks().withTimeout(PATIENCE);
    archive = peers.archive().withTimeout(PATIENCE);
  }

  void note(BurnEvent event) {
    traceOf(event.agent()).add(event);
  }

  /** Each service answers as if there were no projects but the scope's. */
  Dashboard gather(Scope scope) {
    Instant now = Instant.now();
    Panel<Overview> overview = Panel.of(() -> List.of(archive.overviewWithin(scope)));
    return new Dashboard(
        overview.rows().stream()
            .findFirst()
            .map(Rows::verdict)
            .orElse(new Dashboard.Badge("bad", "Whether the work is safe is not known")),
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
                archive.agents(null, Limits.PAGE).stream()
                    .map(
                        agent ->
                            scope.coversAll()
                                ? Rows.agent(agent, traceOf(agent.name()), now)
                                : Rows.presence(agent.within(scope), now))
                    .toList()),
        overview.flatMap(all -> all.nights().stream().map(Rows::day).toList()),
        Panel.of(
            () ->
                archive.archivesWithin(null, ROWS, scope).stream()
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
        Panel.of(() -> history.recent(ROWS, scope).stream().map(Rows::checkin).toList()),
        Panel.of(
            () -> locks.oldestLocks(Dashboard.MOST_LOCKS, scope).stream().map(Rows::lock).toList()),
        scope.coversAll());
  }

  private BurnProgress traceOf(String agent) {
    return traces.computeIfAbsent(agent, _ -> new BurnProgress());
  }
}
