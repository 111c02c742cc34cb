package weft.history.purge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.operations.Purge;
import weft.service.database.Database;

/** The purges that were made, and the backups that may still have their content. */
public record PurgeRecord(Database database) {
  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("'backup-'yyyy-MM-dd-HHmmss.SSS").withZone(ZoneOffset.UTC);

  /** Before the backup is read. */
  public void noteBackup(Instant now) {
    database.update(
        sql ->
            sql.execute(
                "insert into backup (name, made, during_purge, destroyed) values (?, ?, exists (select 1 from store_purge), false) on conflict do nothing",
                SECOND.format(now),
                now));
  }

  public void destroyed(String backup) {
    if (database.write(
            sql -> sql.execute("update backup set destroyed = true where name = ?", backup))
        == 0) {
      throw Problem.Kind.NOT_FOUND.because(
          "there is no disc, remote copy or backup named " + backup,
          "take the name from the list of purges");
    }
  }

  /** Newest first. Without a project, those of all. */
  public List<Purge.Done> list(@Nullable ProjectName project) {
    return database.read(
        sql ->
            sql
                .select(
                    "select distinct f.project, f.changeset from file_change f where f.kind = 'PURGE' and f.project in (select name from project where writer is null) order by 2 desc")
                .map(
                    (row, _) ->
                        Map.entry(
                            new ProjectName(row.getString("project")), row.getLong("changeset")))
                .list()
                .stream()
                .filter(each -> project == null || each.getKey().equals(project))
                .map(each -> done(sql, each.getKey(), each.getValue()))
                .toList());
  }

  private Purge.Done done(Handle sql, ProjectName project, long number) {
    List<Map.Entry<String, Long>> revisions =
        sql.select(
                "select f.path, f.sid, r.changeset from file_change f cross join revision r where f.project = ? and f.changeset = ? and r.project = f.project and r.history = f.history and r.sid = f.sid order by f.ordinal",
                project,
                number)
            .map(
                (row, _) ->
                    Map.entry(
                        new String(row.getBytes("path"), UTF_8) + " " + row.getString("sid"),
                        row.getLong("changeset")))
            .list();
    long since = revisions.stream().mapToLong(Map.Entry::getValue).min().orElseThrow();
    String arrived = "(select arrived from changeset where project = ? and number = ?)";
    List<String> backups =
        sql.select(
                "select name from backup where not destroyed and made >= "
                    + arrived
                    + " and (made <= "
                    + arrived
                    + " or during_purge) order by made",
                project,
                since,
                project,
                number)
            .mapTo(String.class)
            .list();
    boolean swept =
        sql.select("select 1 from store_purge where project = ? and changeset = ?", project, number)
            .mapTo(Integer.class)
            .findOne()
            .isEmpty();
    return sql.select("select * from changeset where project = ? and number = ?", project, number)
        .map(
            (row, _) ->
                new Purge.Done(
                    project,
                    number,
                    since,
                    row.getString("author"),
                    Database.instant(row, "made"),
                    row.getString("comment"),
                    revisions.stream().map(Map.Entry::getKey).toList(),
                    swept,
                    backups))
        .one();
  }
}
