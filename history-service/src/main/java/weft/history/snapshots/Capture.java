package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.BranchTree;
import weft.history.projects.ChangesetLog;
import weft.history.projects.KeptFile;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** A project's pointers at one moment, laid out as an s-file tree. Check-ins go on meanwhile. */
final class Capture {
  /** Each s-file, with the trunk's entry if that is one of its revisions. */
  private static final String S_FILES =
      """
      select s.*, e.path, e.mode from sfile s
      left join entry e on e.project = s.project and e.branch = ? and e.history = s.history and e.until = ?
        and exists (select 1 from revision r
          where r.project = e.project and r.history = e.history and r.sid = e.sid and r.part = s.part)
      where s.project = ? order by s.history, s.part""";

  private static final String LARGE_CONTENTS =
      """
      select distinct l.sha256, l.list_sha256, l.list_size from revision r
      join large_content l on l.project = r.project and l.sha256 = r.sha256
      where r.project = ? and r.is_large""";

  private static final String PACKS =
      """
      select p.* from pack p where p.project = ? and exists (select 1 from large_pack l
        join revision r on r.project = l.project and r.sha256 = l.content and r.is_large
        where l.project = p.project and l.pack = p.sha256)""";

  private static final String POINTERS =
      """
      select s.sha256 from revision r
      join sfile s on s.project = r.project and s.history = r.history and s.part = r.part
      where r.project = ? and r.is_large""";

  private final ScratchMap<Boolean> pointers;
  private final List<TreeLog.Part> parts;
  private final ScratchMap<TreeLog.Kept> kept;
  private final ScratchMap<Snapshot.Member> files;
  private final Project head;
  private final TreeLog.Setup setup;

  private Capture(Handle sql, ProjectName project, Scratch scratch) {
    ProjectTables tables = new ProjectTables(sql, project);
    head = tables.head();
    setup = new TreeLog.Setup(tables.settings().joint(), tables.policies(), tables.logins());
    parts = scratch.list(TreeLog.Part.class);
    kept = scratch.map(TreeLog.Kept.class);
    files = scratch.map(Snapshot.Member.class);
    sql.select(S_FILES, RefName.TRUNK, BranchTree.STANDING, project)
        .setFetchSize(Batches.ROWS)
        .map(
            (row, _) ->
                new Placed(
                    ProjectTables.part(row),
                    row.getBytes("path") == null ? null : new String(row.getBytes("path"), UTF_8),
                    Mode.EXECUTABLE.name().equals(row.getString("mode"))))
        .forEach(this::add);
    pointers = scratch.map(Boolean.class);
    addLarge(sql, project);
    for (KeptFile file : Sequences.<KeptFile>paged(tables::keptFilesAfter)) {
      add(file.location(), file.object(), false);
      kept.put(file.location(), new TreeLog.Kept(file.location(), file.cause()));
    }
  }

  /** {@code path} is null unless the s-file holds the tip of a file of the trunk. */
  private record Placed(Part part, @Nullable String path, boolean executable) {}

  /** The log is stored as an object, which the lease keeps. */
  static Capture of(Database database, ProjectName project, Lease lease, Scratch scratch)
      throws IOException {
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    List<Capture> made = new ArrayList<>();
    database.readOneMoment(sql -> made.add(new Capture(sql, project, scratch)));
    Capture capture = made.getFirst();
    // Changesets never change, so they need not be read in that moment.
    Path log = lease.newScratchFile();
    try (OutputStream out = Files.newOutputStream(log)) {
      new TreeLog(
              capture.setup,
              capture.parts,
              capture.kept,
              new ChangesetLog(database).upTo(project, capture.head.changeset()))
          .write(out);
    }
    capture.add(TreeLayout.LOG, lease.stage(log), false);
    lease.publish();
    return capture;
  }

  private void addLarge(Handle sql, ProjectName project) {
    sql.select(POINTERS, project)
        .setFetchSize(Batches.ROWS)
        .mapTo(String.class)
        .forEach(sha256 -> pointers.put(sha256, true));
    sql.select(LARGE_CONTENTS, project)
        .setFetchSize(Batches.ROWS)
        .map(
            (row, _) ->
                Map.entry(
                    row.getString("sha256"),
                    new StoredObject(row.getString("list_sha256"), row.getLong("list_size"))))
        .forEach(
            content -> add(TreeLayout.RANGE_LISTS + content.getKey(), content.getValue(), false));
    sql.select(PACKS, project)
        .setFetchSize(Batches.ROWS)
        .map((row, _) -> new StoredObject(row.getString("sha256"), row.getLong("size")))
        .forEach(pack -> add(TreeLayout.PACKS + pack.sha256(), pack, false));
  }

  /** Whether it is the s-file of revisions that are in chunks. */
  boolean hasLargeRevisions(Snapshot.Member file) {
    return pointers.has(file.sha256());
  }

  Project head() {
    return head;
  }

  /** By location. */
  Iterable<Snapshot.Member> files() {
    return files;
  }

  private void add(Placed file) {
    Part part = file.part;
    String origin = part.origin().value();
    String location =
        file.path == null
            ? TreeLayout.inAttic(part.history(), part.number(), origin)
            : TreeLayout.sFileOf(file.path);
    parts.add(new TreeLog.Part(part.history(), part.number(), origin, location));
    add(location, part.object(), file.executable);
  }

  private void add(String location, StoredObject object, boolean executable) {
    files.put(
        location, new Snapshot.Member(location, object.sha256(), object.size(), executable, false));
  }
}
