package weft.history.projects;

import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.history.objects.StoredObject;
import weft.model.Changeset;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.events.ChangesetCommitted;
import weft.protocol.events.Event;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.sccs.Fingerprint;
import weft.sccs.tree.ChangesetText;
import weft.sccs.tree.Purged;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.events.Outbox;

/** Changes one project, inside the caller's transaction, which holds the project's head. */
public final class ProjectWriter {
  private static final int CHANGES_PER_STEP = 500;

  private final Handle sql;
  private final ProjectName project;

  /** {@code made} is set if the revision was not made at its changeset's time. */
  public record NewRevision(StoredRevision revision, long changeset, @Nullable Instant made) {}

  /** Takes the steps of a large write in turn, each with about how many files it is for. */
  public interface Steps {
    void run(int files, Consumer<ProjectWriter> step);
  }

  public ProjectWriter(Handle transaction, ProjectName project) {
    sql = transaction;
    this.project = project;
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

  public void set(Policies policies) {
    sql.execute("delete from policy where project = ?", project);
    AtomicInteger ordinal = new AtomicInteger();
    Batches.run(
        sql,
        "insert into policy (project, ordinal, kind, value) values (?, ?, ?, ?)",
        policies.entries(),
        (insert, policy) ->
            insert.add(project, ordinal.getAndIncrement(), policy.kind(), policy.value()));
  }

  public void mapLogin(String login, String user) {
    sql.execute(
        "insert into login (project, login, account) values (?, ?, ?) on conflict (project, login) do update set account = excluded.account",
        project,
        login,
        user);
  }

  /** False if a history has a part of that number already. */
  public boolean addParts(List<Part> parts) {
    return Batches.run(
            sql,
            "insert into sfile (project, history, part, origin, sha256, size) values (?, ?, ?, ?, ?, ?) on conflict do nothing",
            parts,
            (insert, part) ->
                insert.add(
                    project,
                    part.history(),
                    part.number(),
                    part.origin(),
                    part.object().sha256(),
                    part.object().size()))
        == parts.size();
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

  /** False if one's SID is taken. */
  public boolean addRevisions(List<NewRevision> revisions) {
    revisions.stream()
        .map(NewRevision::revision)
        .filter(revision -> revision.rangeList() != null)
        .forEach(this::keepLargeContent);
    return Batches.run(
            sql,
            "insert into revision (project, history, sid, part, sha256, size, is_text, is_large, changeset, made) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing",
            revisions,
            (insert, each) -> {
              StoredRevision revision = each.revision();
              insert.add(
                  project,
                  revision.part().history(),
                  revision.sid(),
                  revision.part().number(),
                  revision.sha256(),
                  revision.size(),
                  revision.text(),
                  revision.rangeList() != null,
                  each.changeset(),
                  each.made());
            })
        == revisions.size();
  }

  /** The row's lock keeps it from expiring before this transaction names it. */
  public void keepLargeContent(StoredRevision revision) {
    if (sql.execute(
            "update large_content set seen = ? where project = ? and sha256 = ?",
            Instant.now(),
            project,
            revision.sha256())
        == 0) {
      throw Problem.Kind.CONFLICT.because(
          "the upload of " + revision.part().origin() + " has expired",
          ServerReason.CHUNKS_MISSING);
    }
  }

  /**
   * Its s-file has the notice from now on. Changesets below {@code before} go on recording {@code
   * first}.
   */
  public void markPurged(RevisionId id, long before, Fingerprint first) {
    sql.execute(
        "update revision set purged = ?, first_sha256 = ?, first_size = ?, sha256 = ?, size = ?, is_text = true, is_large = false where project = ? and history = ? and sid = ?",
        before,
        first.sha256(),
        first.size(),
        Purged.CONTENT.sha256(),
        Purged.CONTENT.size(),
        project,
        id.history(),
        id.sid());
  }

  public void setOwnTime(RevisionId id, Instant time) {
    sql.execute(
        "update revision set made = ? where project = ? and history = ? and sid = ?",
        time,
        project,
        id.history(),
        id.sid());
  }

  /** Adds a changeset after the head. Its revisions must be recorded already. */
  public Changeset commit(
      Project head,
      Changeset.Heading heading,
      List<Changeset.Change> changes,
      @Nullable UUID checkin) {
    Changeset changeset =
        ChangesetText.after(head.digest(), head.changeset() + 1, heading, changes);
    append(changeset, (_, step) -> step.accept(this));
    moveHead(changeset.number(), changeset.digest(), checkin);
    return changeset;
  }

  /** Adds a changeset whose revisions are recorded, and applies it to its branch. */
  public static void append(Changeset changeset, Steps steps) {
    steps.run(1, writer -> writer.addHeading(changeset));
    int ordinal = 0;
    // All paths are emptied before any is filled, so that one changeset can do both to a path.
    for (List<Changeset.Change> some : Sequences.windows(changeset.changes(), CHANGES_PER_STEP)) {
      int first = ordinal;
      steps.run(
          some.size(),
          writer -> {
            writer.addChanges(changeset.number(), first, some);
            writer.emptyPaths(changeset, some);
          });
      ordinal += some.size();
    }
    for (List<Changeset.Change> some : Sequences.windows(changeset.changes(), CHANGES_PER_STEP)) {
      List<TreeEntry> entries =
          some.stream().filter(Changeset.Change::fillsPath).map(Changeset.Change::entry).toList();
      steps.run(
          entries.size(),
          writer ->
              writer.addEntries(
                  changeset.branch(), changeset.number(), BranchTree.STANDING, entries));
    }
  }

  /** Ends a run of {@link #append}, and queues the event. */
  public void moveHead(long changeset, String digest, @Nullable UUID checkin) {
    sql.execute(
        "update project set head = ?, digest = ? where name = ?", changeset, digest, project);
    Outbox.add(sql, new ChangesetCommitted(Event.VERSION, project, changeset, digest, checkin));
  }

  private void addHeading(Changeset changeset) {
    Changeset.Source source = changeset.source();
    sql.execute(
        "insert into changeset (project, number, digest, branch, author, made, arrived, comment, files, source_revision, source_name, mrs) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        project,
        changeset.number(),
        changeset.digest(),
        changeset.branch(),
        changeset.author(),
        changeset.time(),
        Instant.now(),
        changeset.comment(),
        changeset.files(),
        source == null ? null : source.revision(),
        source == null ? null : source.name(),
        changeset.mrs().isEmpty() ? null : String.join(" ", changeset.mrs()));
    Changeset.Link link = changeset.link();
    if (link == null) {
      return;
    }
    sql.execute(
        "update changeset set link_kind = ?, link_name = ?, link_changeset = ? where project = ? and number = ?",
        link.kind().name(),
        link.name(),
        link.changeset(),
        project,
        changeset.number());
    switch (link.kind()) {
      case TAG -> addRef(link.name(), changeset.number());
      case BRANCH -> addRef(changeset.branch(), changeset.number());
      case CLOSE, REOPEN ->
          sql.execute(
              "update ref set closed = ? where project = ? and name = ?",
              link.kind() == Changeset.LinkKind.CLOSE,
              project,
              changeset.branch());
      case UNTAG ->
          sql.execute(
              "delete from ref where project = ? and name = ? and exists (select 1 from changeset c where c.project = ref.project and c.number = ref.number and c.link_kind = 'TAG')",
              project,
              link.name());
      case MERGE, PICK, COMMENT, DIVERGE -> {}
    }
  }

  private void addRef(RefName name, long number) {
    RefNames.requireFree(sql, project, name);
    sql.execute("insert into ref (project, name, number) values (?, ?, ?)", project, name, number);
  }

  private void addChanges(long changeset, int first, List<Changeset.Change> changes) {
    AtomicInteger ordinal = new AtomicInteger(first);
    Batches.run(
        sql,
        "insert into file_change (project, changeset, ordinal, kind, path, history, sid, mode, from_path) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        changes,
        (insert, change) -> {
          TreeEntry entry = change.entry();
          insert.add(
              project,
              changeset,
              ordinal.getAndIncrement(),
              change.kind().name(),
              BranchTree.bytes(entry.path().value()),
              entry.history(),
              entry.sid(),
              entry.mode().name(),
              change.from() == null ? null : BranchTree.bytes(change.from().value()));
        });
  }

  private void emptyPaths(Changeset changeset, List<Changeset.Change> changes) {
    Set<ProjectPath> paths = new HashSet<>();
    for (Changeset.Change change : changes) {
      if (change.from() != null) {
        paths.add(change.from());
      }
      if (change.fillsPath() || change.kind() == Changeset.Kind.DELETE) {
        paths.add(change.entry().path());
      }
    }
    Batches.run(
        sql,
        "update entry set until = ? where project = ? and branch = ? and path = ? and until = ?",
        paths,
        (end, path) ->
            end.add(
                changeset.number(),
                project,
                changeset.branch(),
                BranchTree.bytes(path.value()),
                BranchTree.STANDING));
    if (!changeset.branch().equals(RefName.TRUNK)) {
      // From now on the branch's own rows decide for these paths, also about the time before.
      BranchTree tree =
          new ProjectTables(sql, project).tree(changeset.branch(), changeset.number());
      addEntries(changeset.branch(), tree.start(), changeset.number(), tree.inherited(paths));
    }
  }

  /** If a log fills a path twice in one changeset, the later entry stands. */
  private void addEntries(RefName branch, long since, long until, Collection<TreeEntry> entries) {
    Batches.run(
        sql,
        "insert into entry (project, branch, path, folded, since, until, history, sid, mode) values (?, ?, ?, ?, ?, ?, ?, ?, ?)"
            + " on conflict (project, branch, path, until) do update set history = excluded.history, sid = excluded.sid, mode = excluded.mode",
        entries,
        (insert, entry) ->
            insert.add(
                project,
                branch,
                BranchTree.bytes(entry.path().value()),
                BranchTree.bytes(entry.path().folded()),
                since,
                until,
                entry.history(),
                entry.sid(),
                entry.mode().name()));
  }
}
