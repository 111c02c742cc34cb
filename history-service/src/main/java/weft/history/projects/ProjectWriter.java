package weft.history.projects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;
import weft.history.objects.StoredObject;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.events.ChangesetCommitted;
import weft.protocol.events.Event;
import weft.sccs.tree.LoggedChangeset;
import weft.service.events.Outbox;

/** Changes one project, inside the caller's transaction, which holds the project's head. */
public final class ProjectWriter {
  private final Handle sql;
  private final ProjectName project;

  public ProjectWriter(Handle transaction, ProjectName project) {
    sql = transaction;
    this.project = project;
  }

  /** False if the name is taken. */
  public boolean create(long lastHistory) {
    return sql.execute(
            "insert into project (name, head, digest, last_history) values (?, 0, ?, ?) on conflict do nothing",
            project,
            LoggedChangeset.NO_PARENT,
            lastHistory)
        == 1;
  }

  public long newHistory() {
    return sql.select(
            "update project set last_history = last_history + 1 where name = ? returning last_history",
            project)
        .mapTo(Long.class)
        .one();
  }

  /** False if the history has a part of that number already. */
  public boolean addPart(Part part) {
    return sql.execute(
            "insert into sfile (project, history, part, origin, sha256, size) values (?, ?, ?, ?, ?, ?) on conflict do nothing",
            project,
            part.history(),
            part.number(),
            part.origin(),
            part.object().sha256(),
            part.object().size())
        == 1;
  }

  /** Compare-and-set: false if the part no longer points to the object that {@code old} names. */
  public boolean swap(Part old, StoredObject next) {
    return sql.execute(
            "update sfile set sha256 = ?, size = ? where project = ? and history = ? and part = ? and sha256 = ?",
            next.sha256(),
            next.size(),
            project,
            old.history(),
            old.number(),
            old.object().sha256())
        == 1;
  }

  public void keep(String location, String cause, StoredObject object) {
    sql.execute(
        "insert into kept_file (project, location, cause, sha256, size) values (?, ?, ?, ?, ?)",
        project,
        location,
        cause,
        object.sha256(),
        object.size());
  }

  /**
   * Adds changesets with their revisions, moves the tree and the head, and queues the event.
   *
   * @param partOf which part of its history holds each new revision
   */
  public void append(
      List<LoggedChangeset> changesets,
      Function<LoggedChangeset.Change, Integer> partOf,
      @Nullable UUID checkin) {
    long head = 0;
    String digest = LoggedChangeset.NO_PARENT;
    for (LoggedChangeset changeset : changesets) {
      head = changeset.number();
      digest = changeset.digest();
      sql.execute(
          "insert into changeset (project, number, digest, branch, author, made, comment, files) values (?, ?, ?, ?, ?, ?, ?, ?)",
          project,
          head,
          digest,
          changeset.branch(),
          changeset.author(),
          changeset.time(),
          changeset.comment(),
          changeset.changes().size());
      addChanges(changeset, partOf);
    }
    sql.execute("update project set head = ?, digest = ? where name = ?", head, digest, project);
    Outbox.add(sql, new ChangesetCommitted(Event.VERSION, project, head, digest, checkin));
  }

  private void addChanges(
      LoggedChangeset changeset, Function<LoggedChangeset.Change, Integer> partOf) {
    try (PreparedBatch revisions =
            sql.prepareBatch(
                "insert into revision (project, history, sid, part, sha256, size) values (?, ?, ?, ?, ?, ?)");
        PreparedBatch changes =
            sql.prepareBatch(
                "insert into file_change (project, changeset, ordinal, kind, path, history, sid, executable) values (?, ?, ?, ?, ?, ?, ?, ?)");
        PreparedBatch entries =
            sql.prepareBatch(
                """
            insert into entry (project, branch, path, folded, history, sid, executable) values (?, ?, ?, ?, ?, ?, ?)
            on conflict (project, branch, path) do update
            set history = excluded.history, sid = excluded.sid, executable = excluded.executable""")) {
      int ordinal = 0;
      for (LoggedChangeset.Change change : changeset.changes()) {
        String sid = change.sid().toString();
        ProjectPath path = new ProjectPath(change.path());
        revisions.add(
            project, change.history(), sid, partOf.apply(change), change.sha256(), change.size());
        changes.add(
            project,
            changeset.number(),
            ordinal++,
            change.kind().name(),
            path.value().getBytes(UTF_8),
            change.history(),
            sid,
            change.executable());
        if (change.kind() != LoggedChangeset.Kind.ASIDE) {
          entries.add(
              project,
              changeset.branch(),
              path,
              path.folded().getBytes(UTF_8),
              change.history(),
              sid,
              change.executable());
        }
      }
      revisions.execute();
      changes.execute();
      entries.execute();
    }
  }
}
