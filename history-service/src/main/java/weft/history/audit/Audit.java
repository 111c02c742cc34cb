package weft.history.audit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.history.large.LargeStore;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.ChangesetLog;
import weft.history.projects.KeptFile;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.SFiles;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.history.AuditReport;
import weft.protocol.history.Project;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.tree.ChangesetText;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.Purged;
import weft.scratch.Sequences;
import weft.service.database.Database;

/**
 * One page of an audit. The first also checks the changesets and the attic. What it finds replaces
 * what was known of those histories.
 */
public final class Audit {
  private static final int HISTORIES_PER_PAGE = 2000;
  private static final long BYTES_PER_PAGE = 256L << 20;

  private final Database database;
  private final ProjectName project;
  private final Lease lease;
  private final ChunkAudit chunks;
  private final List<AuditReport.Fault> faults = new ArrayList<>();
  private int sFiles;
  private long revisions;
  private long bytes;

  public Audit(Database database, ProjectName project, Lease lease) {
    this.database = database;
    this.project = project;
    this.lease = lease;
    chunks = new ChunkAudit(lease, new LargeStore(database, project, lease));
  }

  public AuditReport page(long after) {
    Project head = read(ProjectTables::head);
    Set<Long> damaged = new DamageRecord(database).historiesOf(project);
    if (after == 0) {
      check(head, 0, damaged.contains(0L));
    }
    long last = read(ProjectTables::lastHistory);
    long history = after;
    while (history < last
        && history - after < HISTORIES_PER_PAGE
        && bytes + chunks.bytes() < BYTES_PER_PAGE) {
      history++;
      check(head, history, damaged.contains(history));
    }
    return new AuditReport(
        sFiles,
        revisions,
        after == 0 ? head.changeset() : 0,
        faults,
        history < last ? history : null);
  }

  /** History 0 stands for the changesets and the attic. */
  void recheck(long history) {
    check(read(ProjectTables::head), history, true);
  }

  private void check(Project head, long history, boolean wasDamaged) {
    int before = faults.size();
    if (history == 0) {
      checkChangesets(head);
      Sequences.<KeptFile>paged(last -> read(tables -> tables.keptFilesAfter(last)))
          .forEach(file -> checkObject(file.location(), file.object()));
      checkStashes();
    } else {
      checkHistory(head, history);
    }
    if (wasDamaged || faults.size() > before) {
      new DamageRecord(database)
          .replace(
              project,
              history,
              faults.subList(before, faults.size()).stream()
                  .map(AuditReport.Fault::what)
                  .collect(Collectors.toSet()));
    }
  }

  private void checkStashes() {
    record Stashed(
        String name, StoredObject object, @Nullable String large, @Nullable String rangeList) {}
    for (Stashed file :
        database.read(
            sql ->
                sql.select(
                        "select f.*, l.list_sha256 from stash_file f left join large_content l on l.project = f.project and l.sha256 = f.large where f.project = ? and f.object_sha256 is not null",
                        project)
                    .map(
                        (row, _) ->
                            new Stashed(
                                "stash " + row.getLong("stash"),
                                new StoredObject(
                                    row.getString("object_sha256"), row.getLong("object_size")),
                                row.getString("large"),
                                row.getString("list_sha256")))
                    .list())) {
      checkObject(file.name, file.object);
      if (file.large != null && file.rangeList != null) {
        chunks
            .faultsOf(file.large, file.rangeList)
            .forEach(cause -> faults.add(new AuditReport.Fault(file.name, null, cause)));
      }
    }
  }

  private void checkChangesets(Project head) {
    String parent = Changeset.NO_PARENT;
    for (Changeset changeset : new ChangesetLog(database).upTo(project, head.changeset())) {
      if (!ChangesetText.after(parent, changeset.number(), changeset.heading(), changeset.changes())
          .digest()
          .equals(changeset.digest())) {
        faults.add(
            new AuditReport.Fault(
                "changeset " + changeset.number(), null, "it does not match its digest"));
      }
      parent = changeset.digest();
    }
  }

  private void checkHistory(Project head, long history) {
    Optional<ProjectPath> onTrunk =
        read(tables -> tables.tree(RefName.TRUNK, head.changeset()).ofHistory(history))
            .map(TreeEntry::path);
    read(tables -> tables.revisions(history)).stream()
        .map(ProjectTables.Made::revision)
        .collect(
            Collectors.groupingBy(StoredRevision::part, LinkedHashMap::new, Collectors.toList()))
        .forEach((part, held) -> checkPart(onTrunk.orElse(part.origin()).value(), part, held));
  }

  private void checkPart(String name, Part part, List<StoredRevision> held) {
    sFiles++;
    revisions += held.size();
    bytes += part.object().size();
    checkObject(name, part.object());
    for (StoredRevision revision : held) {
      if (revision.rangeList() != null) {
        chunks
            .faultsOf(revision.sha256(), revision.rangeList())
            .forEach(cause -> faults.add(new AuditReport.Fault(name, revision.sid(), cause)));
      }
    }
    try {
      SFile file = SFiles.read(lease.file(part.object().sha256()));
      // A revision that has no range list is read from its s-file, whatever that holds.
      Map<Sid, Fingerprint> found =
          held.stream()
                  .allMatch(
                      revision -> revision.rangeList() != null || Purged.is(revision.sha256()))
              ? Pointers.contentsOf(file)
              : file.fingerprints();
      held.stream()
          .filter(
              revision ->
                  !new Fingerprint(revision.sha256(), revision.size())
                      .equals(found.get(revision.sid())))
          .forEach(
              revision ->
                  faults.add(
                      new AuditReport.Fault(
                          name, revision.sid(), "its content does not match its SHA-256")));
    } catch (IOException e) {
      faults.add(
          new AuditReport.Fault(
              name,
              null,
              "none of the "
                  + held.size()
                  + " revisions in its s-file can be read: "
                  + IoErrors.cause(e)));
    }
  }

  private void checkObject(String name, StoredObject object) {
    try {
      lease.checkedFile(object.sha256());
    } catch (IOException e) {
      faults.add(new AuditReport.Fault(name, null, IoErrors.describe(e)));
    }
  }

  private <T> T read(Function<ProjectTables, T> query) {
    return database.read(sql -> query.apply(new ProjectTables(sql, project)));
  }
}
