package weft.history.revisions;

import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.history.Growth;
import weft.protocol.history.Project;
import weft.service.database.Database;

/**
 * Each project's growth. A curve reads all revisions, so it is made in the background, and seldom.
 */
@Singleton
final class GrowthCurves {
  private static final int POINTS = 40;

  /** So making curves takes no more than a hundredth of one core. */
  private static final int REST_FOR_EACH_OF_WORK = 100;

  private final Database database;
  private final Map<ProjectName, Curve> curves = new ConcurrentHashMap<>();
  private final Set<ProjectName> due = ConcurrentHashMap.newKeySet();
  private final ExecutorService maker =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().name("growth").factory());

  private record Curve(String digest, Growth growth, long restsUntil) {}

  GrowthCurves(Database database) {
    this.database = database;
  }

  List<Growth> of(Scope scope) {
    List<Project> projects = database.read(ProjectTables::all);
    curves.keySet().retainAll(projects.stream().map(Project::name).collect(Collectors.toSet()));
    List<Growth> known = new ArrayList<>();
    for (Project project : projects) {
      if (scope.includes(project.name())) {
        Curve curve = curves.get(project.name());
        if (curve != null) {
          known.add(curve.growth);
        }
        if ((curve == null
                || (!curve.digest.equals(project.digest())
                    && System.nanoTime() - curve.restsUntil > 0))
            && due.add(project.name())) {
          maker.execute(() -> make(project));
        }
      }
    }
    return known;
  }

  private void make(Project project) {
    try {
      long start = System.nanoTime();
      List<Growth.Point> points = new ArrayList<>();
      database
          .read(
              sql ->
                  sql.select(
                          """
                      select max(c.made) as made, sum(r.size) as size from revision r cross join changeset c
                      where r.project = ? and c.project = r.project and c.number = r.changeset and r.changeset <= ?
                      group by (r.changeset - 1) / %d order by min(r.changeset)"""
                              .formatted(project.changeset() / POINTS + 1),
                          project.name(),
                          project.changeset())
                      .map(
                          (row, _) ->
                              new Growth.Point(Database.instant(row, "made"), row.getLong("size")))
                      .list())
          .forEach(
              step ->
                  points.add(
                      points.isEmpty()
                          ? step
                          : new Growth.Point(
                              Collections.max(List.of(step.time(), points.getLast().time())),
                              points.getLast().bytes() + step.bytes())));
      long end = System.nanoTime();
      curves.put(
          project.name(),
          new Curve(
              project.digest(),
              new Growth(project.name(), points),
              end + REST_FOR_EACH_OF_WORK * (end - start)));
    } finally {
      due.remove(project.name());
    }
  }
}
