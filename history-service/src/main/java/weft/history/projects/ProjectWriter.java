package weft.history.projects;

import jakarta.ws.rs.DELETE;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.argument.Argument;
import org.jspecify.annotations.Nullable;
import weft.history.objects.StoredObject;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.events.ChangesetCommitted;
import weft.protocol.events.Event;
import weft.protocol.history.ProjectSettings;
import weft.sccs.tree.LoggedChangeset;
import weft.service.database.Batches;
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
  public boolean create() {
    return sql.execute(
            "insert into project (name, head, digest, last_history, joint, dated) values (?, 0, ?, 0, false, true) on conflict do nothing",
            project,
            LoggedChangeset.NO_PARENT)
        == 1;
  }

  /** Sets aside that many ids for new histories, and returns the first. */
  public long newHistories(long count) {
    return sql.select(
                "update project set last_history = last_history + ? where name = ? returning last_history",
                count,
                project)
            .mapTo(Long.class)
            .one()
        - count
        + 1;
  }

  public void set(ProjectSettings settings) {
    sql.execute("update project set joint = ? where name = ?", settings.joint(), project);
  }

  public void mapLogin(String login, String user) {
    sql.execute(
        "insert into login (project, login, account) values (?, ?, ?) on conflict (project, login) do update set account = excluded.account",
        project,
        login,
        user);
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

  public void keep(KeptFile file) {
    sql.execute(
        "insert into kept_file (project, location, cause, sha256, size) values (?, ?, ?, ?, ?)",
        project,
        file.location(),
        file.cause(),
        file.object().sha256(),
        file.object().size());
  }

  /** Records the revisions that a changeset makes. False if one's SID is taken. */
  public boolean addRevisions(long changeset, List<StoredRevision> revisions) {
    return Batches.run(
            sql,
            "insert into revision (project, history, sid, part, sha256, size, is_text, changeset) values (?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing",
            revisions,
            (insert, each) ->
                insert.add(
                    project,
                    each.part().history(),
                    each.sid(),
                    each.part().number(),
                    each.sha256(),
                    each.size(),
                    each.text(),
                    changeset))
        == revisions.size();
  }

  /** Records the times of revisions that were not made at their changeset's. */
  public void setOwnTimes(Map<RevisionId, Instant> times) {
    times.forEach(
        (id, time) ->
            sql.execute(
                "update revision set made = ? where project = ? and history = ? and sid = ?",
                time,
                project,
                id.history(),
                id.sid()));
  }

  /** Adds a changeset that makes no revision, after the head. */
  public Changeset record(Logged.Heading heading, List<Changeset.Change> changes) {
    Changeset changeset = Logged.after(new ProjectTables(sql, project).head(), heading, changes);
    append(changeset);
    moveHead(changeset.number(), changeset.digest(), null);
    return changeset;
  }

  /** Adds a changeset whose revisions are recorded, and applies it to its branch. */
  public void append(Changeset changeset) {
    Changeset.Link link = changeset.link();
    sql.execute(
        "insert into changeset (project, number, digest, branch, author, made, arrived, comment, files) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        project,
        changeset.number(),
        changeset.digest(),
        changeset.branch(),
        changeset.author(),
        changeset.time(),
        Instant.now(),
        changeset.comment(),
        changeset.changes().size());
    if (link != null) {
      link(changeset, link);
    }
    AtomicInteger ordinal = new AtomicInteger();
    Batches.run(
        sql,
        "insert into file_change (project, changeset, ordinal, kind, path, history, sid, mode, from_path) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        changeset.changes(),
        (insert, change) -> {
          TreeEntry entry = change.entry();
          byte[] from = change.from() == null ? null : BranchTree.bytes(change.from().value());
          Argument nullable = (position, statement, _) -> statement.setBytes(position, from);
          insert.add(
              project,
              changeset.number(),
              ordinal.getAndIncrement(),
              change.kind().name(),
              BranchTree.bytes(entry.path().value()),
              entry.history(),
              entry.sid(),
              entry.mode().name(),
              nullable);
        });
    moveEntries(changeset);
  }

  /** Ends a run of {@link #append}, and queues the event. */
  public void moveHead(long changeset, String digest, @Nullable UUID checkin) {
    sql.execute(
        "update project set head = ?, digest = ? where name = ?", changeset, digest, project);
    Outbox.add(sql, new ChangesetCommitted(Event.VERSION, project, changeset, digest, checkin));
  }

  private void link(Changeset changeset, Changeset.Link link) {
    sql.execute(
        "update changeset set link_kind = ?, link_name = ?, link_changeset = ? where project = ? and number = ?",
        link.kind().name(),
        link.name(),
        link.changeset(),
        project,
        changeset.number());
    switch (link.kind()) {
      case TAG -> addRef(link.name(), changeset.number());
      case BRANCH -> {
        addRef(changeset.branch(), changeset.number());
        sql.execute(
            """
            insert into entry (project, branch, path, folded, since, until, history, sid, mode)
            select project, ?, path, folded, ?, ?, history, sid, mode from entry
            where project = ? and branch = ? and since <= ? and until > ?""",
            changeset.branch(),
            changeset.number(),
            BranchTree.STANDING,
            project,
            link.name(),
            link.changeset(),
            link.changeset());
      }
      case MERGE -> {}
    }
  }

  private void addRef(RefName name, long number) {
    RefNames.requireFree(
        name,
        sql.select("select name from ref where project = ?", project).mapTo(String.class).list());
    sql.execute("insert into ref (project, name, number) values (?, ?, ?)", project, name, number);
  }

  /** Ends first and starts second, so that a path can be vacated and filled in one changeset. */
  private void moveEntries(Changeset changeset) {
    Set<ProjectPath> ended = new HashSet<>();
    Map<ProjectPath, TreeEntry> started = new HashMap<>();
    for (Changeset.Change change : changeset.changes()) {
      if (change.from() != null) {
        ended.add(change.from());
      }
      switch (change.kind()) {
        case ADD, EDIT, MOVE -> started.put(change.entry().path(), change.entry());
        case DELETE -> ended.add(change.entry().path());
        case ASIDE, RULES -> {}
      }
    }
    ended.addAll(started.keySet());
    Batches.run(
        sql,
        "update entry set until = ? where project = ? and branch = ? and path = ? and until = ?",
        ended,
        (end, path) ->
            end.add(
                changeset.number(),
                project,
                changeset.branch(),
                BranchTree.bytes(path.value()),
                BranchTree.STANDING));
    Batches.run(
        sql,
        "insert into entry (project, branch, path, folded, since, until, history, sid, mode) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        started.values(),
        (start, entry) ->
            start.add(
                project,
                changeset.branch(),
                BranchTree.bytes(entry.path().value()),
                BranchTree.bytes(entry.path().folded()),
                changeset.number(),
                BranchTree.STANDING,
                entry.history(),
                entry.sid(),
                entry.mode().name()));
  }
}
