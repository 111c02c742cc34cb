package weft.gateway.dashboard;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import weft.gateway.accounts.Account;
import weft.gateway.dashboard.Board.Panel;
import weft.protocol.HttpApi;
import weft.protocol.accounts.Role;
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

  Board gather(Account viewer) {
    Instant now = Instant.now();
    Panel<Overview> overview =
        Panel.of(
            () ->
                List.of(
                    archive
                        .get("/api/v1/archive-status", Overview.class)
                        .showingOnly(viewer::mayRead)));
    return new Board(
        overview.rows().stream()
            .findFirst()
            .map(Rows::verdict)
            .orElse(new Board.Badge("bad", "Whether the work is safe is not known")),
        overview.flatMap(
            all ->
                all.projects().stream()
                    .sorted(
                        Comparator.comparing(Overview.Safety::safe)
                            .thenComparing(project -> !project.overdue()))
                    .map(project -> Rows.project(project, now))
                    .toList()),
        overview.flatMap(all -> all.needs().stream().map(Rows::need).toList()),
        Panel.of(
            () ->
                archive.list("/api/v1/agents", Agent.class).stream()
                    .map(agent -> Rows.agent(agent, traceOf(agent.name()), now))
                    .toList()),
        overview.flatMap(all -> all.nights().stream().map(Rows::day).toList()),
        Panel.of(
            () ->
                archive
                    .list("/api/v1/archives?limit=" + toFind(viewer, ROWS), ArchiveJob.class)
                    .stream()
                    .flatMap(job -> job.showingOnly(viewer::mayRead).stream())
                    .limit(ROWS)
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
                history
                    .list("/internal/recent?limit=" + toFind(viewer, ROWS), ChangesetSummary.class)
                    .stream()
                    .filter(each -> viewer.mayRead(each.project()))
                    .limit(ROWS)
                    .map(Rows::checkin)
                    .toList()),
        Panel.of(
            () ->
                locks
                    .list("/internal/locks?limit=" + toFind(viewer, Board.MOST_LOCKS), Lock.class)
                    .stream()
                    .filter(lock -> viewer.mayRead(lock.project()))
                    .limit(Board.MOST_LOCKS)
                    .map(Rows::lock)
                    .toList()),
        viewer.has(Role.READER, null));
  }

  /** Whoever reads only some projects gets their part of a longer list. */
  private static int toFind(Account viewer, int rows) {
    return viewer.has(Role.READER, null) ? rows : 20 * rows;
  }

  private Trace traceOf(String agent) {
    return traces.computeIfAbsent(agent, _ -> new Trace());
  }
}
