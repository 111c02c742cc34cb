package weft.gateway.webhooks;

import jakarta.inject.Singleton;
import java.net.URI;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.webhooks.ProjectHook;
import weft.service.database.Database;

/** The webhooks, and how far each one's receiver has come. */
@Singleton
public final class HookStore {
  private static final int MOST_HOOKS = 1000;
  private static final int SECRET_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Database database;

  /** The last changeset, lock and ended lock that were delivered. */
  public record Place(long changeset, long taken, long ended) {}

  record Row(ProjectHook hook, String secret, Place place) {}

  HookStore(Database database) {
    this.database = database;
  }

  public ProjectHook add(ProjectName project, URI url, Place start) {
    byte[] bytes = new byte[SECRET_BYTES];
    RANDOM.nextBytes(bytes);
    ProjectHook hook =
        new ProjectHook(
            UUID.randomUUID(),
            project,
            url,
            HexFormat.of().formatHex(bytes),
            start.changeset,
            null,
            null,
            0);
    database.update(
        sql -> {
          if (sql.select("select count(*) from webhook").mapTo(Integer.class).one() >= MOST_HOOKS) {
            throw Problem.Kind.TOO_LARGE.because("a server can have 1,000 webhooks", "remove one");
          }
          sql.execute(
              "insert into webhook (id, project, url, secret, changeset, taken, ended, failures, due) values (?, ?, ?, ?, ?, ?, ?, 0, 0)",
              hook.id(),
              project,
              url.toString(),
              hook.secret(),
              start.changeset,
              start.taken,
              start.ended);
        });
    return hook;
  }

  public List<ProjectHook> list() {
    return rows("true").stream().map(Row::hook).toList();
  }

  public void remove(UUID id) {
    if (database.write(sql -> sql.execute("delete from webhook where id = ?", id)) == 0) {
      throw Problem.Kind.NOT_FOUND.because(
          "there is no webhook " + id, "the list of webhooks has their ids");
    }
  }

  /** A due time that is further off than {@code longest} came from a wrong clock. */
  List<Row> due(Instant now, Duration longest) {
    return rows("due <= ? or due > ?", now, now.plus(longest));
  }

  /** Keeps other replicas away until then. False if one was faster, or the hook has gone. */
  boolean claim(Row row, Instant now, Instant until) {
    return database.write(
            sql ->
                sql.execute(
                    "update webhook set due = ? where id = ? and (due <= ? or due > ?) and changeset = ? and taken = ? and ended = ?",
                    until,
                    row.hook.id(),
                    now,
                    until,
                    row.place.changeset,
                    row.place.taken,
                    row.place.ended))
        == 1;
  }

  void record(UUID id, Place place, String result, int failures, Instant due) {
    database.update(
        sql ->
            sql.execute(
                "update webhook set changeset = ?, taken = ?, ended = ?, tried = ?, result = ?, failures = ?, due = ? where id = ?",
                place.changeset,
                place.taken,
                place.ended,
                Instant.now(),
                result,
                failures,
                due,
                id));
  }

  Optional<Row> find(UUID id) {
    return rows("id = ?", id).stream().findFirst();
  }

  private List<Row> rows(String condition, Object... values) {
    return database.read(
        sql ->
            sql.select("select * from webhook where " + condition, values)
                .map((row, _) -> row(row))
                .list());
  }

  private static Row row(ResultSet row) throws SQLException {
    String result = row.getString("result");
    return new Row(
        new ProjectHook(
            Database.uuid(row, "id"),
            new ProjectName(row.getString("project")),
            URI.create(row.getString("url")),
            null,
            row.getLong("changeset"),
            result == null ? null : Database.instant(row, "tried"),
            result,
            row.getInt("failures")),
        row.getString("secret"),
        new Place(row.getLong("changeset"), row.getLong("taken"), row.getLong("ended")));
  }
}
