package weft.history.imports;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import weft.history.projects.ProjectWriter;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Project;
import weft.service.database.Batches;
import weft.service.database.Database;

/**
 * A new project whose rows are being written. That takes many short transactions, so that other
 * projects' check-ins go on, and nobody sees the project until one more transaction publishes it.
 */
final class HiddenProject implements ProjectWriter.Steps {
  /** A writer that has been silent for so long has ended. If it has not, its next write fails. */
  private static final Duration SILENT = Duration.ofMinutes(5);

  /** With their primary keys. Each comes before the tables that it refers to. */
  private static final List<Map.Entry<String, String>> TABLES =
      List.of(
          Map.entry("entry", "branch, path, until"),
          Map.entry("file_change", "changeset, ordinal"),
          Map.entry("ref", "name"),
          Map.entry("changeset", "number"),
          Map.entry("revision", "history, sid"),
          Map.entry("sfile", "history, part"),
          Map.entry("kept_file", "location"),
          Map.entry("policy", "ordinal"),
          Map.entry("login", "login"));

  private final Database database;
  private final ProjectName name;
  private final UUID writer = UUID.randomUUID();
  private final List<Consumer<ProjectWriter>> waiting = new ArrayList<>();
  private int waitingFiles;

  HiddenProject(Database database, ProjectName name) {
    this.database = database;
    this.name = name;
  }

  /** Takes the name, also from an earlier try of the same session, whose rows it deletes. */
  static HiddenProject create(Database database, ProjectName name, UUID session) {
    HiddenProject project = new HiddenProject(database, name.requireOrdinary());
    if (project.takeOver(session, Instant.now())) {
      project.delete();
    }
    int created =
        database.write(
            sql ->
                sql.execute(
                    "insert into project (name, head, digest, last_history, joint, dated, writer, writer_session, writer_seen) values (?, 0, ?, 0, false, true, ?, ?, ?) on conflict do nothing",
                    project.name,
                    Changeset.NO_PARENT,
                    project.writer,
                    session,
                    Instant.now()));
    if (created == 0) {
      throw exists(project.name);
    }
    return project;
  }

  /** Deletes what the imports of processes that ended have left. */
  static void deleteAbandoned(Database database, Instant now) {
    for (String name :
        database.read(
            sql ->
                sql.select("select name from project where writer is not null")
                    .mapTo(String.class)
                    .list())) {
      HiddenProject project = new HiddenProject(database, new ProjectName(name));
      if (project.takeOver(project.writer, now)) {
        project.delete();
      }
    }
  }

  static ProblemException exists(ProjectName project) {
    return Problem.Kind.CONFLICT.because(
        "the project " + project + " exists already",
        "choose another name; its administrator can repeat an import");
  }

  @Override
  public void run(int files, Consumer<ProjectWriter> step) {
    waiting.add(step);
    waitingFiles += files;
    if (waitingFiles >= Batches.ROWS / 2) {
      flush();
    }
  }

  /** It refuses unless the tables hold that many revisions. */
  void publish(Project head, int revisions) {
    flush();
    long found =
        database.read(
            sql ->
                sql.select(
                        "select count(*) from revision where project = ? and changeset > 0", name)
                    .mapTo(Long.class)
                    .one());
    database.update(
        sql -> {
          requireOurs(sql);
          if (found != revisions) {
            throw new IllegalStateException(
                "an import wrote " + found + " of its " + revisions + " revisions");
          }
          sql.execute(
              "update project set writer = null, writer_session = null, writer_seen = null where name = ?",
              name);
          new ProjectWriter(sql, name).moveHead(head.changeset(), head.digest(), null);
        });
  }

  /** Copies another project's rows. They count only if it has got no changeset meanwhile. */
  void copyFrom(ProjectName source) {
    for (Map.Entry<String, String> table : TABLES.reversed()) {
      try {
        new RowCopy(database, table.getKey(), table.getValue())
            .run(source, name, this::requireOurs);
      } catch (UnableToExecuteStatementException e) {
        throw Problem.Kind.UNAVAILABLE.because(
            "the rows of " + source + " could not be copied, most likely since it is being changed",
            "nothing was renamed; close the project, and rename it again");
      }
    }
  }

  /** Shows it, with the counters and settings of the project that it is a copy of. */
  void takePlaceOf(Handle sql, ProjectName source) {
    requireOurs(sql);
    sql.execute(
        "update project set (head, digest, last_history, last_stash, joint, dated) = (select head, digest, last_history, last_stash, joint, dated from project p where p.name = ?), writer = null, writer_session = null, writer_seen = null where name = ?",
        source,
        name);
  }

  /** Makes a project that users see this writer's. */
  void hide(Handle sql) {
    sql.execute(
        "update project set writer = ?, writer_seen = ? where name = ?",
        writer,
        Instant.now(),
        name);
  }

  /** Stops, by throwing, if the project is no longer this writer's. */
  void delete() {
    Batches.delete(
        database,
        this::requireOurs,
        "snapshot_file",
        "snapshot, ordinal",
        "snapshot in (select id from snapshot where project = ?)",
        name);
    Batches.delete(database, this::requireOurs, "snapshot", "id", "project = ?", name);
    TABLES.forEach(
        table ->
            Batches.delete(
                database,
                this::requireOurs,
                table.getKey(),
                "project, " + table.getValue(),
                "project = ?",
                name));
    database.update(
        sql -> sql.execute("delete from project where name = ? and writer = ?", name, writer));
  }

  private void flush() {
    database.update(
        sql -> {
          requireOurs(sql);
          waiting.forEach(step -> step.accept(new ProjectWriter(sql, name)));
        });
    waiting.clear();
    waitingFiles = 0;
  }

  private boolean takeOver(UUID session, Instant now) {
    return database.write(
            sql ->
                sql.execute(
                    "update project set writer = ?, writer_seen = ? where name = ? and (writer_session = ? or writer_seen < ?)",
                    writer,
                    Instant.now(),
                    name,
                    session,
                    now.minus(SILENT)))
        == 1;
  }

  private void requireOurs(Handle sql) {
    if (sql.execute(
            "update project set writer_seen = ? where name = ? and writer = ?",
            Instant.now(),
            name,
            writer)
        == 0) {
      throw Problem.Kind.CONFLICT.because(
          "another import of " + name + " has taken this one's place",
          "wait for that one, or import under another name");
    }
  }
}
