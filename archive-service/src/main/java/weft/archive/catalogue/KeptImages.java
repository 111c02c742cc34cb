package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import weft.model.ProjectName;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Plan;
import weft.service.database.Database;

/**
 * The copies that are files: which are still there, and which of a simulated loader's are old
 * enough to delete.
 */
@Singleton
public final class KeptImages {
  private static final String OF_LOADER = "store = '" + BurnResult.Written.LOADER + "'";

  private final Database database;

  public KeptImages(Database database) {
    this.database = database;
  }

  /** Those that the agent has written or last found, and those in its remote store. */
  public List<KeptImage> inReachOf(String agent, String store) {
    return database.read(
        sql ->
            sql.select(
                    "select * from disc where (keeper = ? or (store = ? and copy_number = 0)) and (retired is null or (discard and not missing) or ("
                        + OF_LOADER
                        + " and not missing))",
                    agent,
                    store)
                .map(
                    (row, _) ->
                        new KeptImage(
                            row.getString("name"),
                            row.getString("location"),
                            row.getInt("copy_number") == AttemptId.REMOTE
                                ? row.getString("store")
                                : null,
                            row.getBoolean("missing"),
                            row.getObject("retired") != null))
                .list());
  }

  /** A file that is back is read again. */
  public void record(String agent, KeptImage.Changes changes) {
    database.update(
        sql -> {
          changes
              .missing()
              .forEach(
                  name ->
                      sql.execute(
                          "update disc set missing = true, appendable = false where name = ? and (keeper = ? or copy_number = 0)",
                          name,
                          agent));
          changes
              .found()
              .forEach(
                  name ->
                      sql.execute(
                          "update disc set missing = false, due = true, keeper = ? where name = ? and missing and (keeper = ? or copy_number = 0)",
                          agent,
                          name,
                          agent));
        });
  }

  /** The projects whose newest archive shares a loader's image with one of these. */
  public Set<ProjectName> sharingAnImageWith(Set<ProjectName> projects) {
    return database.read(
        sql -> {
          Map<ProjectName, UUID> newest = new HashMap<>();
          ArchivedProject.select(
                  sql,
                  "tag is null and job.id in (select v.job from volume v join image i on i.volume = v.name join disc d on d.name = i.disc where d.retired is null and d."
                      + OF_LOADER
                      + ")")
              .forEach(holding -> newest.putIfAbsent(holding.project(), holding.job()));
          Set<UUID> ageing =
              projects.stream()
                  .map(newest::get)
                  .filter(Objects::nonNull)
                  .collect(Collectors.toSet());
          return newest.keySet().stream()
              .filter(project -> ageing.contains(newest.get(project)))
              .collect(Collectors.toSet());
        });
  }

  /**
   * Retires each loader's image that enough later archives have replaced. Its agent then deletes
   * it.
   *
   * @param inHistory whether the server still has an archive's changeset. If not, the image may be
   *     all that is left of it
   */
  public void prune(Predicate<ArchivedProject> inHistory, Instant now) {
    // History-service is asked first, and not during the transaction.
    Map<ArchivedProject, Boolean> asked = new HashMap<>();
    if (database
        .read(this::shelf)
        .surplus(holding -> asked.computeIfAbsent(holding, inHistory::test))
        .isEmpty()) {
      return;
    }
    database.update(
        sql -> {
          Jobs.holdQueue(sql);
          shelf(sql)
              .surplus(holding -> asked.getOrDefault(holding, false))
              .forEach(name -> DiscRows.retire(sql, name, now));
          Manifests.dropUnused(sql);
        });
  }

  /**
   * Retires each remote copy that no retained archive needs, once its lock has ended. Its agent
   * then deletes it.
   */
  public void pruneRemote(
      Map<String, Plan> plans, Predicate<ArchivedProject> inHistory, Instant now) {
    List<String> surplus =
        database
            .read(
                sql ->
                    sql.select(
                            "select name from disc where copy_number = 0 and retired is null and not needed and coalesce(locked_until, 0) < ?",
                            now)
                        .mapTo(String.class)
                        .list())
            .stream()
            .filter(
                name ->
                    database
                        .read(
                            sql ->
                                ArchivedProject.select(
                                        sql,
                                        "job.id in (select v.job from volume v join image i on i.volume = v.name where i.disc = ?)",
                                        name)
                                    .list())
                        .stream()
                        .allMatch(inHistory))
            .toList();
    if (!surplus.isEmpty()) {
      database.update(
          sql -> {
            Jobs.holdQueue(sql);
            Set<String> needed = Discs.needed(sql, Discs.retention(sql, plans, now));
            surplus.stream()
                .filter(name -> !needed.contains(name))
                .forEach(
                    name -> {
                      DiscRows.retire(sql, name, now);
                      sql.execute("update disc set discard = true where name = ?", name);
                    });
            Manifests.dropUnused(sql);
          });
    }
  }

  private LoaderImages shelf(Handle sql) {
    Map<String, AgentStatus> agents = Agents.statuses(sql);
    List<LoaderImages.Entry> images =
        sql.select(
                "select d.name, d.keeper, d.missing, d.needed, i.volume from disc d join image i on i.disc = d.name where d.retired is null and d."
                    + OF_LOADER)
            .map(
                (row, _) ->
                    new LoaderImages.Entry(
                        row.getString("name"),
                        row.getString("volume"),
                        Optional.ofNullable(agents.get(row.getString("keeper")))
                            .map(AgentStatus::keepImages)
                            .orElse(0),
                        row.getBoolean("missing") && !row.getBoolean("needed")))
            .list();
    return new LoaderImages(
        images,
        images.isEmpty() ? List.of() : ArchivedProject.select(sql, "true").list(),
        sql.select(
                "select p.base from job_project p join job on job.id = p.job where p.base is not null and job.state in ('QUEUED', 'BURNING', 'FAILED')")
            .map((row, _) -> Database.uuid(row, "base"))
            .set(),
        VolumeCopies.read(sql));
  }
}
