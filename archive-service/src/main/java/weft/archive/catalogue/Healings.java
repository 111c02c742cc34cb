package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import weft.archive.Histories;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.archive.Healing;
import weft.protocol.history.StoreHealth;
import weft.service.database.Database;

/** Finds the copies that have a project's damaged objects. */
@Singleton
public final class Healings {
  /** An answer is reused for so long, since finding it reads manifests and the damaged objects. */
  private static final Duration FRESH = Duration.ofSeconds(20);

  private static final int MOST_ARCHIVES = 40;

  private final Database database;
  private final Histories histories;
  private final Map<ProjectName, Known> known = new ConcurrentHashMap<>();

  private record Known(Healing.Errand errand, long nanos) {}

  public Healings(Database database, Histories histories) {
    this.database = database;
    this.histories = histories;
  }

  /** One for each damaged project. */
  public synchronized List<Healing.Errand> errands() {
    List<ProjectName> damaged =
        histories.storeHealth().damage().stream().map(StoreHealth.Damage::project).toList();
    known.keySet().retainAll(damaged);
    return damaged.stream()
        .map(
            project ->
                Optional.ofNullable(known.get(project))
                    .filter(last -> System.nanoTime() - last.nanos < FRESH.toNanos())
                    .map(Known::errand)
                    .orElseGet(() -> find(project)))
        .filter(errand -> !errand.healing().digests().isEmpty())
        .toList();
  }

  /** What was last found, if anything. */
  public Optional<Healing> last(ProjectName project) {
    return Optional.ofNullable(known.get(project)).map(last -> last.errand.healing());
  }

  public void forget(ProjectName project) {
    known.remove(project);
  }

  /** For up to a page of the objects that some copy has. */
  public Healing.Errand find(ProjectName project) {
    VolumeCopies copies = database.read(VolumeCopies::read);
    List<ArchivedProject> holdings =
        Stream.of(project, ProjectName.TEAM)
            .flatMap(
                name ->
                    database
                        .read(
                            sql ->
                                ArchivedProject.select(
                                        sql, "p.project = ? and p.manifest is not null", name)
                                    .list())
                        .stream()
                        .filter(
                            holding ->
                                holding.volumes().stream()
                                    .anyMatch(volume -> isReadable(copies, volume)))
                        .limit(name.isTeam() ? 1 : MOST_ARCHIVES))
            .toList();
    Set<String> found = new TreeSet<>();
    Set<String> volumes = new TreeSet<>();
    int onNoCopy = 0;
    for (List<String> page = histories.damagedObjects(project, null); !page.isEmpty(); ) {
      Set<String> wanted = new HashSet<>(page);
      Set<String> notRemote = new HashSet<>(page);
      for (ArchivedProject holding : holdings) {
        // An older archive counts too if it is in a remote store, which needs no person.
        List<ManifestEntry> entries =
            notRemote.isEmpty()
                ? List.of()
                : new Manifests(database)
                    .of(holding.job(), holding.project())
                    .filter(entry -> notRemote.contains(entry.sha256()))
                    .toList();
        for (ManifestEntry entry : entries) {
          boolean remote =
              copies.of(entry.volume()).stream().anyMatch(copy -> copy.remote() && copy.readable());
          if (remote
              || (isReadable(copies, entry.volume())
                  && (wanted.contains(entry.sha256()) || entry.part() > 1))) {
            volumes.add(entry.volume());
            found.add(entry.sha256());
            wanted.remove(entry.sha256());
          }
          if (remote) {
            notRemote.remove(entry.sha256());
          }
        }
      }
      onNoCopy += wanted.size();
      page =
          found.isEmpty() && page.size() == Limits.PAGE
              ? histories.damagedObjects(project, page.getLast())
              : List.of();
    }
    Healing.Errand errand =
        errand(new Healing(project, List.copyOf(found), onNoCopy, List.of()), volumes, copies);
    known.put(project, new Known(errand, System.nanoTime()));
    return errand;
  }

  private Healing.Errand errand(Healing healing, Set<String> volumes, VolumeCopies copies) {
    return database.read(
        sql ->
            new Healing.Errand(
                new Healing(
                    healing.project(),
                    healing.digests(),
                    healing.onNoCopy(),
                    volumes.stream()
                        .flatMap(volume -> copies.of(volume).stream())
                        .filter(VolumeCopies.Copy::readable)
                        .map(VolumeCopies.Copy::disc)
                        .distinct()
                        .map(name -> DiscRows.require(sql, name))
                        .toList()),
                volumes.stream()
                    .flatMap(
                        volume ->
                            sql
                                .select("select job from volume where name = ?", volume)
                                .map((row, _) -> Database.uuid(row, "job"))
                                .list()
                                .stream())
                    .distinct()
                    .flatMap(job -> Covers.keyOf(sql, job).stream())
                    .toList()));
  }

  private static boolean isReadable(VolumeCopies copies, String volume) {
    return copies.of(volume).stream().anyMatch(VolumeCopies.Copy::readable);
  }
}
