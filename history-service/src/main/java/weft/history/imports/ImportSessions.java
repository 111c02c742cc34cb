package weft.history.imports;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import weft.history.objects.StoredObject;
import weft.history.projects.ProjectTables;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.ImportFile;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.database.Database;

/** Imports that have begun, and the files that each has received. */
@Singleton
public final class ImportSessions {
  /** A session that gets no request for so long is given up. */
  static final Duration IDLE = Duration.ofDays(3);

  private static final int FILES_PER_PAGE = 5000;

  private final Database database;

  /** {@code repeat} if the project is there already. Its plain files get the time {@code begun}. */
  public record Session(UUID id, ProjectName project, String user, boolean repeat, Instant begun) {}

  public ImportSessions(Database database) {
    this.database = database;
  }

  /** The user's unfinished import of that project, or else a new one. */
  public Session resumeOrBegin(ProjectName project, String user, boolean repeat) {
    requirePossible(project, repeat);
    return database
        .read(
            sql ->
                sql.select(
                        "select * from import_session where project = ? and account = ? and repeated = ? and resumable order by begun desc",
                        project,
                        user,
                        repeat)
                    .map((row, _) -> session(row))
                    .findFirst())
        .orElseGet(() -> begin(project, user, repeat, true));
  }

  /** For an import that is one request. */
  Session beginUnshared(ProjectName project, String user, boolean repeat) {
    requirePossible(project, repeat);
    return begin(project, user, repeat, false);
  }

  /** {@code repeat} must be the session's, since the gateway has chosen the role by it. */
  public Session require(UUID id, ProjectName project, String user, boolean repeat) {
    return database
        .write(
            sql ->
                sql.select(
                        "update import_session set seen = ? where id = ? and project = ? and account = ? and repeated = ? and resumable returning *",
                        Instant.now(),
                        id,
                        project,
                        user,
                        repeat)
                    .map((row, _) -> session(row))
                    .findOne())
        .orElseThrow(() -> ended(id));
  }

  /** They are read as they are asked for. */
  public Iterable<SourceFile> files(Session session) {
    return Sequences.paged(last -> filesAfter(session, last == null ? "" : last.location()));
  }

  private List<SourceFile> filesAfter(Session session, String location) {
    return database.read(
        sql ->
            sql.select(
                    "select * from import_file where session = ? and location > ? order by location limit ?",
                    session.id(),
                    location,
                    FILES_PER_PAGE)
                .map(
                    (row, _) ->
                        new SourceFile(
                            new ImportFile(
                                row.getString("location"),
                                row.getString("sha256"),
                                Mode.valueOf(row.getString("mode")),
                                row.getBoolean("writable")),
                            row.getLong("size"),
                            new StoredObject(
                                row.getString("object_sha256"), row.getLong("object_size"))))
                .list());
  }

  /** Their objects must be stored. Each replaces any file at its location. */
  void add(Session session, List<SourceFile> files) {
    database.update(
        sql -> {
          if (sql.execute(
                  "update import_session set seen = ? where id = ? and seen > 0",
                  Instant.now(),
                  session.id())
              == 0) {
            throw ended(session.id());
          }
          Batches.run(
              sql,
              """
              insert into import_file (session, location, sha256, size, mode, writable, object_sha256, object_size)
              values (?, ?, ?, ?, ?, ?, ?, ?) on conflict (session, location) do update
              set sha256 = excluded.sha256, size = excluded.size, mode = excluded.mode, writable = excluded.writable,
                object_sha256 = excluded.object_sha256, object_size = excluded.object_size""",
              files,
              (insert, file) ->
                  insert.add(
                      session.id(),
                      file.location(),
                      file.sha256(),
                      file.size(),
                      file.sent().mode(),
                      file.sent().writable(),
                      file.object().sha256(),
                      file.object().size()));
        });
  }

  public void remove(Session session, List<String> locations) {
    database.update(
        sql ->
            Batches.run(
                sql,
                "delete from import_file where session = ? and location = ?",
                locations,
                (delete, location) -> delete.add(session.id(), ScannedSFile.storable(location))));
  }

  /** Its objects that no project has taken become garbage. */
  public void end(UUID id) {
    // As if it had been idle for ever, so that endIdle finishes this if it is interrupted.
    database.update(
        sql ->
            sql.execute("update import_session set resumable = false, seen = 0 where id = ?", id));
    Batches.delete(database, _ -> {}, "import_file", "session, location", "session = ?", id);
    database.update(sql -> sql.execute("delete from import_session where id = ?", id));
  }

  void endIdle(Instant now) {
    database
        .read(
            sql ->
                sql.select("select id from import_session where seen < ?", now.minus(IDLE))
                    .map((row, _) -> Database.uuid(row, "id"))
                    .list())
        .forEach(this::end);
  }

  private void requirePossible(ProjectName project, boolean repeat) {
    if (repeat) {
      database.read(sql -> new ProjectTables(sql, project).head());
    } else if (database.read(sql -> new ProjectTables(sql, project).find()).isPresent()) {
      throw HiddenProject.exists(project);
    }
  }

  private Session begin(ProjectName project, String user, boolean repeat, boolean resumable) {
    Session session =
        new Session(
            UUID.randomUUID(),
            project,
            user,
            repeat,
            Instant.now().truncatedTo(ChronoUnit.SECONDS));
    database.update(
        sql ->
            sql.execute(
                "insert into import_session (id, project, account, repeated, resumable, begun, seen) values (?, ?, ?, ?, ?, ?, ?)",
                session.id(),
                project,
                user,
                repeat,
                resumable,
                session.begun(),
                Instant.now()));
    return session;
  }

  private static ProblemException ended(UUID id) {
    return Problem.Kind.NOT_FOUND.because(
        "import " + id + " has ended, or is not yours", "begin the import again");
  }

  private static Session session(ResultSet row) throws SQLException {
    return new Session(
        Database.uuid(row, "id"),
        new ProjectName(row.getString("project")),
        row.getString("account"),
        row.getBoolean("repeated"),
        Database.instant(row, "begun"));
  }
}
