package weft.archive;

import weft.protocol.history.Changeset;
import java.time.Duration;
import weft.protocol.HttpApi;
import java.util.List;
import weft.service.Peers;
import weft.protocol.history.Project;
import weft.protocol.ProjectName;
import jakarta.inject.Singleton;
import weft.protocol.history.Snapshot;
import java.util.UUID;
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
    return api.list("/api/v1/projects/" + project + "/changesets?after=" + number + "&limit=" + limit, Changeset.class);
  }

  @Override
  public Snapshot.Summary makeSnapshot(UUID id, ProjectName project) {
    return api.withTimeout(Duration.ofMinutes(30)).trigger("/internal/snapshots/" + id + "?project=" + project, Snapshot.Summary.class);
  }

  @Override
  public List<Snapshot.Summary> snapshots() {
    return api.list("/internal/snapshots", Snapshot.Summary.class);
  }

  @Override
  public void releaseSnapshot(UUID id) {
    api.delete("/internal/snapshots/" + id);
  }
}
