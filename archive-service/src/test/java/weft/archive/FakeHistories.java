package weft.archive;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.protocol.history.TreeEntry;

/** History-service, in memory. The real one is met in the end-to-end tests. */
public final class FakeHistories implements Histories {
  private final Map<ProjectName, List<Changeset>> projects = new TreeMap<>();
  private final Map<UUID, Snapshot.Summary> snapshots = new ConcurrentHashMap<>();
  private boolean down;

  public void checkIn(ProjectName project, String comment) {
    List<Changeset> changesets = projects.computeIfAbsent(project, _ -> new ArrayList<>());
    int number = changesets.size() + 1;
    TreeEntry entry =
        new TreeEntry(new ProjectPath("a.c"), 1, "1." + number, false, "0".repeat(64), 0);
    changesets.add(
        new Changeset(
            number,
            number + comment,
            "user1",
            Instant.parse("2026-09-02T23:06:25Z"),
            comment,
            List.of(new Changeset.Change(Changeset.Kind.EDIT, entry))));
  }

  public void loseLastCheckin(ProjectName project) {
    projects.get(project).removeLast();
  }

  public void goDown() {
    down = true;
  }

  @Override
  public List<Project> projects() {
    return projects.keySet().stream().map(this::project).toList();
  }

  @Override
  public Project project(ProjectName name) {
    if (down || !projects.containsKey(name)) {
      throw (down ? Problem.Kind.UNAVAILABLE : Problem.Kind.NOT_FOUND)
          .because(down ? "down" : "unknown");
    }
    Changeset last = projects.get(name).getLast();
    return new Project(name, last.number(), last.digest());
  }

  @Override
  public List<Changeset> changesetsAfter(ProjectName project, long number, int limit) {
    return projects.get(project).stream().skip(number).limit(limit).toList();
  }

  @Override
  public Snapshot.Summary makeSnapshot(UUID id, ProjectName project) {
    Project head = project(project);
    return snapshots.computeIfAbsent(
        id, _ -> new Snapshot.Summary(id, project, head.changeset(), head.digest(), Instant.now()));
  }

  @Override
  public List<Snapshot.Summary> snapshots() {
    return List.copyOf(snapshots.values());
  }

  @Override
  public void releaseSnapshot(UUID id) {
    snapshots.remove(id);
  }
}
