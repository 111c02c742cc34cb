package weft.gateway.dashboard;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import weft.client.ArchiveClient;
import weft.client.HistoryClient;
import weft.client.LockClient;
import weft.gateway.accounts.Account;
import weft.gateway.dashboard.Dashboard.Panel;
import weft.gateway.operations.PartsDown;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Scope;
import weft.protocol.accounts.Role;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.Overview;
import weft.protocol.events.BurnEvent;
import weft.protocol.history.Growth;
import weft.service.Peers;

/** Gathers a {@link Dashboard}. A service that is down takes only its own panels with it. */
@Singleton
final class DashboardSource {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int ROWS = 10;

  private final HistoryClient history;
  private final LockClient locks;
  private final ArchiveClient archive;
  private final PartsDown parts;
  private final Map<String, BurnProgress> traces = new ConcurrentHashMap<>();

  DashboardSource(Peers peers, PartsDown parts) {
    history = peers.history().withTimeout(PATIENCE);
    locks = peers.locks().withTimeout(PATIENCE);
    archive = peers.archive().withTimeout(PATIENCE);
    this.parts = parts;
  }

  void note(BurnEvent event) {
    traceOf(event.agent()).add(event);
  }

  /** Each service answers as if there were no projects but the viewer's. */
  Dashboard gather(Account viewer) {
    Scope scope = viewer.scope();
    Instant now = Instant.now();
    List<PartsDown.Part> down = parts.now();
    if (down.contains(PartsDown.Part.KAFKA)) {
      traces.values().forEach(BurnProgress::forgetProgress);
    }
    Panel<Overview> overview = Panel.of(() -> List.of(archive.overviewWithin(scope)));
    Panel<Agent> agents = Panel.of(() -> archive.agents(null, Limits.PAGE));
    Buttons buttons = new Buttons(viewer, agents.rows());
    Map<ProjectName, Growth> growth =
        Panel.of(() -> history.growth(scope)).rows().stream()
            .collect(Collectors.toMap(Growth::project, each -> each));
    return new Dashboard(
        overview.rows().stream()
            .findFirst()
            .map(Rows::verdict)
            .orElse(new Dashboard.Badge("bad", "Whether the work is safe is not known")),
        overview.rows().isEmpty() ? parts.afterFailureOf(PartsDown.Part.ARCHIVES) : down,
        overview.flatMap(
            all ->
                all.projects().stream()
                    .sorted(
                        Comparator.comparing((Overview.Safety project) -> !project.overdue())
                            .thenComparing(Overview.Safety::protection))
                    .map(
                        project ->
                            Rows.project(
                                project, growth.get(project.project()), buttons.of(project), now))
                    .toList()),
        overview.flatMap(
            all -> all.needs().stream().map(need -> Rows.need(need, buttons.of(need))).toList()),
        agents.flatMap(
            agent ->
                List.of(
                    scope.coversAll()
                        ? Rows.agent(agent, traceOf(agent.name()), buttons.of(agent), now)
                        : Rows.presence(agent.within(scope), now))),
        overview.flatMap(all -> Calendar.of(all.nights())),
        Panel.of(
            () ->
                archive.archivesWithin(null, ROWS, scope).stream()
                    .map(job -> archiveRow(job, agents.rows(), buttons))
                    .toList()),
        Panel.of(() -> history.recent(ROWS, scope).stream().map(Rows::checkin).toList()),
        Panel.of(
            () -> locks.oldestLocks(Dashboard.MOST_LOCKS, scope).stream().map(Rows::lock).toList()),
        scope.coversAll(),
        viewer.has(Role.WRITER, null));
  }

  private Dashboard.ArchiveRow archiveRow(ArchiveJob job, List<Agent> agents, Buttons buttons) {
    List<String> working =
        agents.stream()
            .filter(Agent::online)
            .map(Agent::name)
            .filter(
                name ->
                    job.attempts().stream()
                        .anyMatch(
                            attempt -> attempt.result() == null && attempt.agent().equals(name)))
            .toList();
    boolean interrupted = job.state() == ArchiveJob.State.BURNING && working.isEmpty();
    return Rows.archive(
        job,
        interrupted,
        working.stream()
            .flatMap(name -> traceOf(name).progress(id -> id.job().equals(job.id())).stream())
            .findFirst(),
        buttons.of(job, interrupted));
  }

  private BurnProgress traceOf(String agent) {
    return traces.computeIfAbsent(agent, _ -> new BurnProgress());
  }
}
