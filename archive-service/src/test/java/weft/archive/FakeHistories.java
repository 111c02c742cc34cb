package weft.archive;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Snapshot;
import weft.protocol.history.StoreHealth;
import weft.protocol.operations.Purge;

/** History-service, in memory. The real one is met in the end-to-end tests. */
public final class FakeHistories implements Histories {
  private final Map<ProjectName, List<Changeset>> projects = new TreeMap<>();
  private final Map<UUID, Snapshot> snapshots = new ConcurrentHashMap<>();
  private final List<Ref> tags = new ArrayList<>();
  private final Map<ProjectName, String> damaged = new TreeMap<>();
  private boolean down;
  public String lowSpace;

  public void checkIn(ProjectName project, String comment) {
    commit(
        project,
        RefName.TRUNK,
        comment,
        null,
        change(
            Changeset.Kind.EDIT,
            "a.c",
            "1." + (projects.getOrDefault(project, List.of()).size() + 1),
            null));
  }

  public void commit(
      ProjectName project,
      RefName branch,
      String comment,
      Changeset.Link link,
      Changeset.Change... changes) {
    List<Changeset> changesets = projects.computeIfAbsent(project, _ -> new ArrayList<>());
    int number = changesets.size() + 1;
    changesets.add(
        Changeset.of(
            number,
            number + comment,
            new Changeset.Heading(
                branch, "user1", Instant.parse("2026-09-02T23:06:25Z"), comment, link),
            List.of(changes)));
  }

  public static Changeset.Change change(
      Changeset.Kind kind, String path, String sid, ProjectPath from) {
    return new Changeset.Change(
        kind,
        new TreeEntry(new ProjectPath(path), 1, Sid.parse(sid), Mode.FILE, "0".repeat(64), 0, true),
        from);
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
    return projects.get(project).stream()
        .skip(number)
        .limit(limit)
        .map(
            each ->
                each.files() > Limits.CHANGES
                    ? each.with(each.changes().subList(0, Limits.CHANGES), true)
                    : each)
        .toList();
  }

  @Override
  public Stream<Changeset.Change> changes(ProjectName project, long number) {
    return projects.get(project).get((int) number - 1).changes().stream();
  }

  @Override
  public Snapshot makeSnapshot(UUID id, ProjectName project) {
    Project head = project(project);
    return snapshots.computeIfAbsent(
        id,
        _ ->
            new Snapshot(
                id,
                project,
                head.changeset(),
                head.digest(),
                Instant.now(),
                damaged.get(project),
                false));
  }

  /** The snapshots that exist turn out damaged, and later ones leave the file out. */
  public void damage(ProjectName project, String file) {
    damaged.put(project, file);
    snapshots.replaceAll(
        (id, old) ->
            new Snapshot(
                id,
                old.project(),
                old.changeset(),
                old.digest(),
                old.made(),
                old.omissions(),
                old.project().equals(project)));
  }

  public void mend(ProjectName project) {
    damaged.remove(project);
  }

  @Override
  public List<String> largeLocations(ProjectName project, ProjectPath path) {
    return List.of();
  }

  @Override
  public StoreHealth storeHealth() {
    return new StoreHealth(
        damaged.entrySet().stream()
            .map(file -> new StoreHealth.Damage(file.getKey(), 1, List.of(file.getValue())))
            .toList(),
        lowSpace);
  }

  @Override
  public boolean has(ProjectName project, long number, String digest) {
    return number <= projects.get(project).size()
        && projects.get(project).get((int) number - 1).digest().equals(digest);
  }

  @Override
  public List<String> damagedObjects(ProjectName project, @Nullable String after) {
    return List.of();
  }

  @Override
  public List<Purge.Done> purges() {
    return List.of();
  }

  @Override
  public List<Snapshot> snapshots() {
    return List.copyOf(snapshots.values());
  }

  @Override
  public void releaseSnapshot(UUID id) {
    snapshots.remove(id);
  }

  public void tag(String name, Instant time) {
    tags.addFirst(
        new Ref(new RefName(name), Ref.Kind.TAG, RefName.TRUNK, 1, 1, "user1", time, "", false));
  }

  @Override
  public List<Ref> tags(ProjectName project) {
    return tags;
  }

  /** They are a day apart. */
  public static Instant arrivalOf(long changeset) {
    return Instant.parse("2026-01-01T12:00:00Z").plus(Duration.ofDays(changeset));
  }

  @Override
  public Optional<Instant> nextArrival(ProjectName project, long number, String digest) {
    long next =
        projects.get(project).stream().anyMatch(changeset -> changeset.digest().equals(digest))
            ? number + 1
            : 1;
    return Optional.of(arrivalOf(next)).filter(_ -> next <= projects.get(project).size());
  }
}
