package weft.history.audit;

import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.history.StoreHealth;
import weft.service.database.Database;

/** Which files and changesets are known to be damaged. */
@Singleton
public final class DamageRecord {
  private static final int NAMED = 5;

  private final Database database;

  public DamageRecord(Database database) {
    this.database = database;
  }

  /**
   * For a reader that has found an object damaged or gone. Returns the names of the files that need
   * it.
   */
  public List<String> found(String sha256) {
    // The tables have no index by digest, so they are searched before the transaction.
    List<String> snapshots =
        database.read(
            sql ->
                sql.select(
                        "select distinct snapshot from snapshot_file where sha256 = ? and not omitted",
                        sha256)
                    .mapTo(String.class)
                    .list());
    List<Owner> owners =
        database.read(
            sql ->
                sql.select(
                        """
                        select * from (
                          select project, history, origin as name from sfile where sha256 = ?
                          union all select project, 0, location from kept_file where sha256 = ?
                          union select s.project, s.history, s.origin from revision r
                          join sfile s on s.project = r.project and s.history = r.history and s.part = r.part
                          where r.is_large and (r.project, r.sha256) in (select project, content from large_pack where pack = ?
                            union select project, sha256 from large_content where list_sha256 = ?)) as owner
                        where project in (select name from project where writer is null)""",
                        sha256,
                        sha256,
                        sha256,
                        sha256)
                    .map(
                        (row, _) ->
                            new Owner(
                                new ProjectName(row.getString("project")),
                                row.getLong("history"),
                                row.getString("name")))
                    .list());
    return database.write(
        sql -> {
          snapshots.forEach(
              id -> sql.execute("update snapshot set damaged = true where id = ?", id));
          List<String> names = new ArrayList<>();
          for (Owner owner : owners) {
            ProjectTables tables = new ProjectTables(sql, owner.project);
            String name =
                tables
                    .tree(RefName.TRUNK, tables.head().changeset())
                    .ofHistory(owner.history)
                    .map(entry -> entry.path().value())
                    .orElse(owner.name);
            add(sql, owner.project, owner.history, name);
            names.add(name + " of " + owner.project);
          }
          return names;
        });
  }

  private record Owner(ProjectName project, long history, String name) {}

  public List<StoreHealth.Damage> summary() {
    return database.read(
        sql ->
            sql.select(
                    "select project, count(*) as faults from store_damage group by project order by project")
                .map(
                    (row, _) ->
                        new StoreHealth.Damage(
                            new ProjectName(row.getString("project")),
                            row.getInt("faults"),
                            sql.select(
                                    "select what from store_damage where project = ? order by history, what limit ?",
                                    row.getString("project"),
                                    NAMED)
                                .mapTo(String.class)
                                .list()))
                .list());
  }

  Set<Long> historiesOf(ProjectName project) {
    return database.read(
        sql ->
            sql.select("select history from store_damage where project = ?", project)
                .mapTo(Long.class)
                .set());
  }

  void replace(ProjectName project, long history, Set<String> names) {
    database.update(
        sql -> {
          sql.execute(
              "delete from store_damage where project = ? and history = ?", project, history);
          names.forEach(name -> add(sql, project, history, name));
        });
  }

  private static void add(Handle sql, ProjectName project, long history, String name) {
    sql.execute(
        "insert into store_damage (project, history, what) values (?, ?, ?) on conflict do nothing",
        project,
        history,
        name);
  }
}
