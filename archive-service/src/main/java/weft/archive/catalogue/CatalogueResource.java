package weft.archive.catalogue;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.archive.Histories;
import weft.archive.changelog.Changelog;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.ProblemException;
import weft.protocol.Scope;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.KeptArchive;
import weft.protocol.routes.CatalogueApi;
import weft.sccs.tree.TreeLayout;
import weft.service.http.Parameters;

/** The routes of the archives. */
@Path("/")
public class CatalogueResource implements CatalogueApi {
  private final Catalogue catalogue;
  private final Jobs jobs;
  private final Agents agents;
  private final Manifests manifests;
  private final Changelog changelog;
  private final Histories histories;
  private final Discs discs;

  CatalogueResource(
      Catalogue catalogue,
      Jobs jobs,
      Agents agents,
      Manifests manifests,
      Changelog changelog,
      Histories histories,
      Discs discs) {
    this.discs = discs;
    this.histories = histories;
    this.catalogue = catalogue;
    this.jobs = jobs;
    this.agents = agents;
    this.manifests = manifests;
    this.changelog = changelog;
  }

  @Override
  public List<ArchiveJob> archives(
      @Nullable ProjectName project, @Nullable UUID before, int limit) {
    List<ArchiveJob> found =
        catalogue.page(
            project == null ? Scope.ALL : new Scope(List.of(project)),
            before,
            Parameters.pageSize(limit));
    if (project != null && catalogue.newest(project, _ -> true).isEmpty()) {
      // Refuses a project that does not exist.
      changelog.catchUpIfPossible(project);
    }
    return found;
  }

  @Override
  public List<ArchiveJob> archivesWithin(@Nullable UUID before, int limit, Scope scope) {
    return Catalogue.showingOnly(scope, catalogue.page(scope, before, Parameters.pageSize(limit)));
  }

  @Override
  public ArchiveJob archive(UUID id) {
    return catalogue.require(id);
  }

  @Override
  public ArchiveJob cancelArchive(UUID id) {
    return jobs.cancel(id);
  }

  @Override
  public ArchiveRun retryArchive(UUID id) {
    return jobs.retry(id, agents.silentAt(Instant.now()));
  }

  @Override
  public List<FileOnDisc> discsHolding(
      ProjectName project, ProjectPath path, @Nullable UUID before, int limit) throws IOException {
    archives(project, before, 1);
    return manifests.find(
        project, path, chunksOf(project, path), before, Parameters.pageSize(limit));
  }

  @Override
  public List<KeptArchive> copies(ProjectName project, int limit) {
    int most = Parameters.pageSize(limit);
    histories.project(project);
    VolumeCopies copies = discs.volumeCopies();
    List<ArchivedProject> found = new ArrayList<>();
    catalogue.newest(
        project, holding -> copies.isWhole(holding) && found.add(holding) && found.size() == most);
    return found.stream()
        .filter(holding -> histories.has(project, holding.changeset(), holding.digest()))
        .map(
            holding ->
                new KeptArchive(
                    holding.job(),
                    holding.created(),
                    holding.changeset(),
                    holding.omissions() != null,
                    holding.volumes().stream()
                        .flatMap(volume -> copies.of(volume).stream())
                        .distinct()
                        .map(
                            copy ->
                                KeptArchive.Copy.of(discs.require(copy.disc()), copy.elsewhere()))
                        .toList()))
        .toList();
  }

  /** If history-service cannot tell, the file may need any of the project's chunks. */
  private Predicate<String> chunksOf(ProjectName project, ProjectPath path) {
    try {
      return Set.copyOf(histories.largeLocations(project, path))::contains;
    } catch (ProblemException _) {
      return TreeLayout::holdsChunks;
    }
  }
}
