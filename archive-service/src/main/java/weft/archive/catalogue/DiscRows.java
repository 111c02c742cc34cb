package weft.archive.catalogue;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Image;
import weft.protocol.archive.Plan;
import weft.service.database.Database;

/** The disc tables, for use inside a transaction. */
final class DiscRows {
  private static final int READINGS_SHOWN = 10;

  private DiscRows() {}

  static Disc require(Handle sql, String name) {
    Disc.requireName(name);
    return select(sql, "name = ?", name).stream()
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "the catalogue has no disc " + name, ServerReason.NO_SUCH_DISC));
  }

  static Disc lock(Handle sql, String name) {
    Disc.requireName(name);
    sql.execute("update disc set name = name where name = ?", name);
    return require(sql, name);
  }

  static List<Disc> select(Handle sql, String clause, Object... arguments) {
    return sql.select("select * from disc where " + clause, arguments)
        .map(
            (row, _) -> {
              String name = row.getString("name");
              return new Disc(
                  name,
                  row.getString("medium"),
                  row.getBoolean("simulated"),
                  row.getString("location"),
                  row.getString("shelf"),
                  Disc.Condition.valueOf(row.getString("health")),
                  row.getBoolean("appendable"),
                  row.getBoolean("needed"),
                  row.getObject("retired") == null ? null : Database.instant(row, "retired"),
                  Database.instant(row, "written"),
                  Database.instant(row, "checked"),
                  row.getBoolean("due"),
                  row.getBoolean("missing"),
                  images(sql, name),
                  readings(sql, name));
            })
        .list();
  }

  /** It is not missing, and has shown no error. */
  static boolean isGood(ResultSet row) throws SQLException {
    return row.getString("health").equals(Disc.Condition.GOOD.name()) && !row.getBoolean("missing");
  }

  static void retire(Handle sql, String name, Instant now) {
    sql.execute(
        "update disc set retired = ?, needed = false, appendable = false, due = false where name = ?",
        now,
        name);
  }

  /**
   * A failed append may have harmed the earlier sessions, so it ends the appending and asks for a
   * re-read.
   */
  static void written(
      Handle sql,
      BurnResult.Written written,
      boolean verified,
      Instant time,
      Plan plan,
      int copy,
      String agent) {
    if (verified) {
      add(sql, written, time, plan.name(), copy);
      sql.execute(
          "update disc set appendable = ?, checked = ?, keeper = ?, store = ?, nearby = ?, locked_until = ? where name = ?",
          written.appendable(),
          time,
          written.store() == null ? null : agent,
          written.store(),
          written.nearby(),
          Optional.ofNullable(plan.lockedUntil(time)).map(Instant::toEpochMilli).orElse(0L),
          written.disc());
    } else {
      sql.execute("update disc set appendable = false, due = true where name = ?", written.disc());
    }
  }

  static void add(Handle sql, BurnResult.Written written, Instant time, String plan, int copy) {
    sql.execute(
        """
        insert into disc (name, medium, simulated, location, plan, copy_number, appendable, health, readable, needed, due, written, checked)
        values (?, ?, ?, ?, ?, ?, false, 'GOOD', true, true, false, ?, ?) on conflict do nothing""",
        written.disc(),
        written.medium(),
        written.simulated(),
        written.location(),
        plan,
        copy,
        time,
        time);
    Image image = written.image();
    sql.execute(
        "insert into image (disc, volume, first_sector, sectors, sha256, volume_sha256) values (?, ?, ?, ?, ?, ?) on conflict do nothing",
        written.disc(),
        image.volume(),
        image.start(),
        image.sectors(),
        image.sha256(),
        image.volumeSha256());
  }

  private static List<Image> images(Handle sql, String disc) {
    return sql.select("select * from image where disc = ? order by first_sector", disc)
        .map(
            (row, _) ->
                new Image(
                    row.getString("volume"),
                    row.getLong("first_sector"),
                    row.getLong("sectors"),
                    row.getString("sha256"),
                    row.getString("volume_sha256")))
        .list();
  }

  private static List<DiscReading> readings(Handle sql, String disc) {
    return sql.select(
            "select reading from reading where disc = ? order by number desc limit ?",
            disc,
            READINGS_SHOWN)
        .mapTo(String.class)
        .map(json -> Json.parse(json, DiscReading.class))
        .list();
  }
}
