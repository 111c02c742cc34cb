package weft.archive;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.HttpApi;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Snapshot;
import weft.protocol.history.StoreHealth;
import weft.service.Peers;

/** Asks history-service over HTTP. */
@Singleton
final class HttpHistories implements Histories {
  private final HttpApi api;

  HttpHistories(Peers peers) {
    api = peers.history();
  }

  @Override
  public List<Project> projects() {
    return api.list("/api/v1/projects", Project.class);
  }

  @Override
  public Project project(ProjectName name) {
    return api.get("/api/v1/projects/" + name, Project.class);
  }

  @Override
  public List<Changeset> changesetsAfter(ProjectName project, long number, int limit) {
    return api.list(
        "/api/v1/projects/" + project + "/changesets?after=" + number + "&limit=" + limit,
        Changeset.class);
  }

  @Override
  public Snapshot.Summary makeSnapshot(UUID id, ProjectName project) {
    return api.withTimeout(Duration.ofHours(6))
        .trigger("/internal/snapshots/" + id + "?project=" + project, Snapshot.Summary.class);
  }

  @Override
  public boolean has(ProjectName project, long number, String digest) {
    try {
      return api.get("/api/v1/projects/" + project + "/position?at=" + number, Position.class)
          .digest()
          .equals(digest);
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.NOT_FOUND)) {
        return false;
      }
      throw e;
    }
  }

  @Override
  public StoreHealth storeHealth() {
    return api.get("/internal/store-health", StoreHealth.class);
  }

  @Override
  public List<Snapshot.Summary> snapshots() {
    return api.list("/internal/snapshots", Snapshot.Summary.class);
  }

  @Override
  public void releaseSnapshot(UUID id) {
    api.delete("/internal/snapshots/" + id);
  }

  @Override
  public List<Ref> tags(ProjectName project) {
    String route = "/api/v1/projects/" + project + "/refs?limit=" + Limits.PAGE;
    List<Ref> refs = new ArrayList<>();
    for (List<Ref> page = api.list(route, Ref.class);
        !page.isEmpty();
        page = api.list(route + "&before=" + page.getLast().number(), Ref.class)) {
      refs.addAll(page);
    }
    return refs.stream().filter(ref -> ref.kind() == Ref.Kind.TAG).toList();
  }

  @Override
  public Optional<Instant> nextArrival(ProjectName project, long number, String digest) {
    return api
        .list(
            "/internal/projects/"
                + project
                + "/next-arrival?after="
                + number
                + "&digest="
                + HttpApi.encode(digest),
            Instant.class)
        .stream()
        .findFirst();
  }
}
