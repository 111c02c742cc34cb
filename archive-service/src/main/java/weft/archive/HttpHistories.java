package weft.archive;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.client.HistoryClient;
import weft.client.Pages;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Snapshot;
import weft.protocol.history.StoreHealth;
import weft.protocol.operations.Purge;
import weft.service.Peers;

/** Asks history-service over HTTP. */
@Singleton
final class HttpHistories implements Histories {
  private final HistoryClient history;

  HttpHistories(Peers peers) {
    history = peers.history();
  }

  @Override
  public List<Project> projects() {
    return history.allProjects();
  }

  @Override
  public Project project(ProjectName name) {
    return history.project(name);
  }

  @Override
  public List<Changeset> changesetsAfter(ProjectName project, long number, int limit) {
    return history.changesets(project, number, null, limit, null, null, null, null, null);
  }

  @Override
  public Snapshot makeSnapshot(UUID id, ProjectName project) {
    return history.withTimeout(Duration.ofHours(6)).makeSnapshot(id, project);
  }

  @Override
  public Stream<Changeset.Change> changes(ProjectName project, long number) {
    return history.changes(project, number, null, null);
  }

  @Override
  public boolean has(ProjectName project, long number, String digest) {
    try {
      return history.position(project, String.valueOf(number)).digest().equals(digest);
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.NOT_FOUND)) {
        return false;
      }
      throw e;
    }
  }

  @Override
  public List<String> largeLocations(ProjectName project, ProjectPath path) {
    return history.largeLocations(project, path);
  }

  @Override
  public StoreHealth storeHealth() {
    return history.storeHealth();
  }

  @Override
  public List<String> damagedObjects(ProjectName project, @Nullable String after) {
    return history.withTimeout(Duration.ofHours(1)).damagedObjects(project, after, Limits.PAGE);
  }

  @Override
  public List<Purge.Done> purges() {
    return history.allPurges();
  }

  @Override
  public List<Snapshot> snapshots() {
    return history.snapshots();
  }

  @Override
  public void releaseSnapshot(UUID id) {
    history.withTimeout(Duration.ofHours(1)).releaseSnapshot(id);
  }

  @Override
  public List<Ref> tags(ProjectName project) {
    return Pages.stream(Ref::number, before -> history.refs(project, before, Limits.PAGE))
        .filter(ref -> ref.kind() == Ref.Kind.TAG)
        .toList();
  }

  @Override
  public Optional<Instant> nextArrival(ProjectName project, long number, String digest) {
    return history.nextArrival(project, number, digest).stream().findFirst();
  }
}
