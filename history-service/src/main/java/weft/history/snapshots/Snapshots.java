package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.history.audit.DamageRecord;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.objects.StoredObject;
import weft.history.projects.ChangesetLog;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.Problem;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.service.database.Batches;
import weft.service.database.Database;
import weft.service.http.RequestMemory;
import weft.service.http.SpooledList;

/** Makes snapshots, and keeps their objects until they are released. */
@Singleton
public final class Snapshots {
  private final Database database;
  private final ObjectStore objects;
  private final ChangesetLog log;

  public Snapshots(Database database, ObjectStore objects, ChangesetLog log) {
    this.database = database;
    this.objects = objects;
    this.log = log;
  }

  /**
   * Damaged files are left out, so that the rest reaches a disc. Making the same id again answers
   * the first one.
   */
  Snapshot.Summary make(UUID id, ProjectName project) throws IOException {
    try (Lease lease = objects.lease()) {
      Capture capture = Capture.of(database, project);
      List<Snapshot.Member> files = withLog(capture, lease);
      SortedSet<String> damaged = new TreeSet<>();
      for (Snapshot.Member file : capture.files()) {
        if (!lease.isSound(file.sha256())) {
          damaged.add(file.sha256());
          new DamageRecord(database).found(file.sha256());
        }
        lease.doneWith(file.sha256());
      }
      database.update(
          sql -> {
            Project head = capture.head();
            if (sql.execute(
                    "insert into snapshot (id, project, changeset, digest, made, omissions) values (?, ?, ?, ?, ?, ?) on conflict do nothing",
                    id,
                    project,
                    head.changeset(),
                    head.digest(),
                    Instant.now(),
                    damaged.isEmpty() ? null : Sha256.of(String.join("", damaged).getBytes(UTF_8)))
                == 1) {
              AtomicInteger ordinal = new AtomicInteger();
              Batches.run(
                  sql,
                  "insert into snapshot_file (snapshot, ordinal, location, sha256, size, executable, omitted) values (?, ?, ?, ?, ?, ?, ?)",
                  files,
                  (insert, file) ->
                      insert.add(
                          id,
                          ordinal.getAndIncrement(),
                          file.location(),
                          file.sha256(),
                          file.size(),
                          file.executable(),
                          damaged.contains(file.sha256())));
            }
          });
    }
    return summary(id);
  }

  Snapshot get(UUID id) {
    RequestMemory.keep(
        database.read(
            sql ->
                sql.select(
                        "select coalesce(sum(300 + 2 * length(location)), 0) from snapshot_file where snapshot = ?",
                        id)
                    .mapTo(Long.class)
                    .one()));
    List<Snapshot.Member> files = members(id, false);
    List<Snapshot.Member> omitted = members(id, true);
    // Last, so that a release in between is an error and not an empty archive.
    return new Snapshot(summary(id), files, omitted);
  }

  private List<Snapshot.Member> members(UUID id, boolean omitted) {
    return database.read(
        sql ->
            sql.select(
                    "select * from snapshot_file where snapshot = ? and omitted = ? order by ordinal",
                    id,
                    omitted)
                .map(
                    (row, _) ->
                        new Snapshot.Member(
                            row.getString("location"),
                            row.getString("sha256"),
                            row.getLong("size"),
                            row.getBoolean("executable")))
                .list());
  }

  List<Snapshot.Summary> list() {
    return database.read(
        sql -> sql.select("select * from snapshot").map((row, _) -> summary(row)).list());
  }

  void release(UUID id) {
    database.update(sql -> sql.execute("delete from snapshot where id = ?", id));
  }

  /** Writes the tree as a bundle. It checks every file first, so that a refusal can name one. */
  public void export(ProjectName project, OutputStream out) throws IOException {
    try (Lease lease = objects.lease();
        SpooledList<Snapshot.Member> files =
            new SpooledList<>(Snapshot.Member.class, checked(project, lease))) {
      RequestMemory.release();
      BundleWriter bundle = new BundleWriter(out);
      files.forEach(
          file -> {
            Path stored = lease.file(file.sha256());
            bundle.add(
                file.location(),
                file.size(),
                file.executable(),
                content -> Files.copy(stored, content));
          });
      bundle.finish();
    }
  }

  private List<Snapshot.Member> checked(ProjectName project, Lease lease) throws IOException {
    List<Snapshot.Member> files = withLog(Capture.of(database, project), lease);
    for (Snapshot.Member file : files) {
      try {
        lease.checkedFile(file.sha256());
      } catch (IOException e) {
        new DamageRecord(database).found(file.sha256());
        throw Problem.Kind.INTERNAL.because(
            "the server's " + file.location() + " is damaged: " + IoErrors.describe(e),
            "an operator can put it back from a disc");
      }
    }
    return files;
  }

  /** The log is written outside the transaction, since its changesets cannot change. */
  private List<Snapshot.Member> withLog(Capture capture, Lease lease) throws IOException {
    Path file = lease.newScratchFile();
    try (OutputStream out = Files.newOutputStream(file)) {
      TreeLog.write(
          capture.setup(),
          capture.parts(),
          capture.kept(),
          log.upTo(capture.head().name(), capture.head().changeset()),
          out);
    }
    StoredObject written = lease.stage(file);
    lease.publish();
    return Stream.concat(
            capture.files().stream(),
            Stream.of(new Snapshot.Member(TreeLayout.LOG, written.sha256(), written.size(), false)))
        .sorted(Comparator.comparing(Snapshot.Member::location))
        .toList();
  }

  private Snapshot.Summary summary(UUID id) {
    return database
        .read(
            sql ->
                sql.select("select * from snapshot where id = ?", id)
                    .map((row, _) -> summary(row))
                    .findOne())
        .orElseThrow(() -> Problem.Kind.NOT_FOUND.because("there is no snapshot " + id));
  }

  private static Snapshot.Summary summary(ResultSet row) throws SQLException {
    return new Snapshot.Summary(
        Database.uuid(row, "id"),
        new ProjectName(row.getString("project")),
        row.getLong("changeset"),
        row.getString("digest"),
        Database.instant(row, "made"),
        row.getString("omissions"),
        row.getBoolean("damaged"));
  }
}
