package weft.history.snapshots;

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
import java.util.UUID;
import java.util.stream.Stream;
import org.jdbi.v3.core.statement.PreparedBatch;
import weft.files.IoErrors;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.objects.StoredObject;
import weft.history.projects.ChangesetLog;
import weft.protocol.BundleWriter;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.service.database.Database;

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

  /** Making the same id again answers the first one. */
  Snapshot.Summary make(UUID id, ProjectName project) throws IOException {
    try (Lease lease = objects.lease()) {
      Capture capture = database.write(sql -> Capture.of(sql, project));
      List<Snapshot.Member> files = withLog(capture, lease);
      database.update(
          sql -> {
            Project head = capture.head();
            if (sql.execute(
                    "insert into snapshot (id, project, changeset, digest, made) values (?, ?, ?, ?, ?) on conflict do nothing",
                    id,
                    project,
                    head.changeset(),
                    head.digest(),
                    Instant.now())
                == 1) {
              try (PreparedBatch insert =
                  sql.prepareBatch(
                      "insert into snapshot_file (snapshot, ordinal, location, sha256, size, executable) values (?, ?, ?, ?, ?, ?)")) {
                files.forEach(
                    file ->
                        insert.add(
                            id,
                            insert.size(),
                            file.location(),
                            file.sha256(),
                            file.size(),
                            file.executable()));
                insert.execute();
              }
            }
          });
    }
    return summary(id);
  }

  Snapshot get(UUID id) {
    List<Snapshot.Member> files =
        database.read(
            sql ->
                sql.select("select * from snapshot_file where snapshot = ? order by ordinal", id)
                    .map(
                        (row, _) ->
                            new Snapshot.Member(
                                row.getString("location"),
                                row.getString("sha256"),
                                row.getLong("size"),
                                row.getBoolean("executable")))
                    .list());
    // Second, so that a release in between is an error and not an empty archive.
    return new Snapshot(summary(id), files);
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
    try (Lease lease = objects.lease()) {
      List<Snapshot.Member> files = withLog(database.write(sql -> Capture.of(sql, project)), lease);
      for (Snapshot.Member file : files) {
        try {
          lease.checkedFile(file.sha256());
        } catch (IOException e) {
          throw Problem.Kind.INTERNAL.because(
              "the server's " + file.location() + " is damaged: " + IoErrors.describe(e),
              "an operator can put it back from a disc");
        }
      }
      BundleWriter bundle = new BundleWriter(out);
      for (Snapshot.Member file : files) {
        Path stored = lease.file(file.sha256());
        bundle.add(
            file.location(),
            file.size(),
            file.executable(),
            content -> Files.copy(stored, content));
      }
      bundle.finish();
    }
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
        Database.instant(row, "made"));
  }
}
