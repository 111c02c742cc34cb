package weft.gateway.api;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.client.ArchiveClient;
import weft.client.ArchiveRequests;
import weft.gateway.accounts.TeamExport;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.accounts.Role;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Disc;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.Healing;
import weft.protocol.archive.Overview;
import weft.protocol.archive.PlanRun;
import weft.protocol.routes.ArchiveApi;
import weft.service.Peers;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;

/**
 * The routes that archive-service answers. Those here keep to the projects that the caller may
 * read.
 */
@Singleton
@Publishes(ArchiveApi.class)
public final class ArchiveRoutes extends Relay {
  private final ArchiveClient archive;

  private final TeamExport team;

  ArchiveRoutes(Peers peers, TeamExport team, CurrentRequest current) {
    super(peers.archive().endpoint(), current);
    this.team = team;
    archive = peers.archive();
  }

  public Payload changelog(ProjectName project) {
    return forwardWithRights(ArchiveRequests.changelog(project));
  }

  public Payload changelogEntries(
      ProjectName project, @Nullable String q, @Nullable Long before, int limit) {
    return forwardWithRights(ArchiveRequests.changelogEntries(project, q, before, limit));
  }

  public ArchiveRun runArchive(
      ProjectName project, @Nullable String plan, @Nullable RefName tag, boolean again) {
    ArchiveRun run = archive.withTimeout(LONG).runArchive(project, plan, tag, again);
    return new ArchiveRun(run.started(), readable(run.job()));
  }

  public PlanRun runPlan(String plan) {
    team.send();
    return archive.withTimeout(LONG).runPlan(plan);
  }

  public Healing healing(ProjectName project) {
    Healing found = archive.withTimeout(LONG).healing(project);
    return new Healing(project, found.digests(), found.onNoCopy(), readable(found.copies()));
  }

  public List<Disc> purgedCopies(ProjectName project, @Nullable String after, int limit) {
    return readable(archive.purgedCopies(project, after, limit));
  }

  /** A disc's other sessions may be those of any project. */
  private List<Disc> readable(List<Disc> discs) {
    return caller().scope().coversAll()
        ? discs
        : discs.stream().map(disc -> disc.showingOnly(List.of())).toList();
  }

  public List<ArchiveJob> archives(
      @Nullable ProjectName project, @Nullable UUID before, int limit) {
    if (project != null) {
      caller().require(Role.READER, project);
    }
    Parameters.pageSize(limit);
    if (before != null && !caller().scope().coversAll()) {
      find(before);
    }
    return project == null
        ? archive.archivesWithin(before, limit, caller().scope())
        : archive.archives(project, before, limit).stream().map(this::readable).toList();
  }

  public ArchiveJob archive(UUID id) {
    return readable(find(id));
  }

  public ArchiveJob cancelArchive(UUID id) {
    requireOperatorOf(id);
    return archive.cancelArchive(id);
  }

  public ArchiveRun retryArchive(UUID id) {
    requireOperatorOf(id);
    return archive.retryArchive(id);
  }

  public List<FileOnDisc> discsHolding(
      ProjectName project, ProjectPath path, @Nullable UUID before, int limit) {
    List<FileOnDisc> found = archive.withTimeout(LONG).discsHolding(project, path, before, limit);
    return caller().scope().coversAll()
        ? found
        : found.stream().map(FileOnDisc::withoutOtherVolumes).toList();
  }

  public Overview overview() {
    return archive.overviewWithin(caller().scope());
  }

  public List<Agent> agents(@Nullable String after, int limit) {
    return archive.agents(after, limit).stream()
        .map(agent -> agent.within(caller().scope()))
        .toList();
  }

  /** Whoever reads only some projects cannot tell another's archive from none. */
  private ArchiveJob find(UUID id) {
    try {
      ArchiveJob job = archive.archive(id);
      readable(job);
      return job;
    } catch (ProblemException e) {
      throw e.is(Problem.Kind.NOT_FOUND) && !caller().scope().coversAll() ? notYours(id) : e;
    }
  }

  private void requireOperatorOf(UUID id) {
    ArchiveJob job = find(id);
    if (job.projects().isEmpty()) {
      caller().require(Role.OPERATOR, null);
    } else if (!job.projects().stream()
        .allMatch(member -> caller().has(Role.OPERATOR, member.name()))) {
      throw Problem.Kind.FORBIDDEN.because(
          "this needs the role operator on every project of archive " + id,
          ServerReason.ARCHIVE_SHARED);
    }
  }

  private ArchiveJob readable(ArchiveJob job) {
    return job.showingOnly(caller().scope()).orElseThrow(() -> notYours(job.id()));
  }

  private static ProblemException notYours(UUID id) {
    return Problem.Kind.FORBIDDEN.because("no project that you may read has an archive " + id);
  }
}
