package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.operations.Purge;
import weft.service.database.Database;

/** The archives that hold purged content, and their copies until each is destroyed. */
@Singleton
public final class PurgedCopies {
  private final Database database;

  public PurgedCopies(Database database) {
    this.database = database;
  }

  /** It can be repeated. Retention then has each of them replaced, and keeps none. */
  public void mark(Purge.Done purge) {
    String affected =
        "not purged and id in (select job from job_project where project = ? and changeset >= ? and changeset < ?)";
    Object[] values = {purge.project(), purge.since(), purge.changeset()};
    if (database.read(
            sql ->
                sql.select("select count(*) from job where " + affected, values)
                    .mapTo(Integer.class)
                    .one())
        > 0) {
      database.update(sql -> sql.execute("update job set purged = true where " + affected, values));
    }
  }

  /** By name. A file that its agent has deleted is not among them. */
  public List<Disc> of(Purge.Done purge) {
    return database.read(
        sql ->
            DiscRows.select(
                sql,
                "not destroyed and not (missing and retired is not null and (discard or coalesce(store, '') = ?)) and name in (select i.disc from image i join volume v on v.name = i.volume join job_project p on p.job = v.job where p.project = ? and p.changeset >= ? and p.changeset < ?) order by name",
                BurnResult.Written.LOADER,
                purge.project(),
                purge.since(),
                purge.changeset()));
  }

  /**
   * False if the catalogue has no such disc. One that is still needed is replaced, as a lost one
   * is.
   */
  public boolean recordDestroyed(String disc, Instant now) {
    return database.write(
            sql ->
                sql.execute(
                    "update disc set destroyed = true, readable = false, appendable = false, due = false, health = case when needed then 'LOST' else health end, retired = case when needed then retired else coalesce(retired, ?) end where name = ?",
                    now,
                    disc))
        == 1;
  }
}
