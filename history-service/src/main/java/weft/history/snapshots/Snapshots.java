package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.history.audit.DamageRecord;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.Problem;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.sccs.SFile;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.TreeLayout;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** Makes snapshots, and keeps their objects until they are released. */
@Singleton
public final class Snapshots {
  /** One that is not ready after so long was being made by a process that has ended. */
  private static final Duration ABANDONED = Duration.ofDays(1);

  private static final int FILES_PER_PAGE = 5000;

  private final Database database;
  private final ObjectStore objects;

  public Snapshots(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  /**
   * Damaged files are left out, so that the rest reaches a disc. Making the same id again answers
   * the first one. The files are recorded in many short transactions, so no check-in waits long.
   */
  Snapshot make(UUID id, ProjectName project) throws IOException {
    try (Scratch scratch = Scratch.onDisk();
        Lease lease = objects.lease()) {
      Capture capture = Capture.of(database, project, lease, scratch);
      store(id, capture.head(), capture.files(), lease, scratch);
    }
    return get(id);
  }

  /** See {@link SnapshotsApi#makeTeamSnapshot}. */
  Snapshot makeOfTeam(UUID id, Project head, BundleReader bundle) throws IOException {
    try (Scratch scratch = Scratch.onDisk();
        Lease lease = objects.lease()) {
      ScratchMap<Snapshot.Member> files = scratch.map(Snapshot.Member.class);
      BiConsumer<String, StoredObject> add =
          (location, object) ->
              files.put(
                  location,
                  new Snapshot.Member(location, object.sha256(), object.size(), false, false));
      for (BundleReader.Entry entry; (entry = bundle.next()) != null; ) {
        String[] folders = entry.name().split("/", -1);
        if (folders.length > 1) {
          new StashFiles(database, new ProjectName(folders[1]), lease).capture(add);
        } else {
          Path file = lease.newScratchFile();
          Files.copy(entry.content(), file);
          add.accept(entry.name(), lease.store(file));
        }
      }
      lease.publish();
      store(id, head, files, lease, scratch);
    }
    return get(id);
  }

  private void store(
      UUID id, Project head, Iterable<Snapshot.Member> files, Lease lease, Scratch scratch)
      throws IOException {
    if (database.write(
            sql ->
                sql.execute(
                    "insert into snapshot (id, project, changeset, digest, made, state) values (?, ?, ?, ?, ?, 'MAKING') on conflict do nothing",
                    id,
                    head.name(),
                    head.changeset(),
                    head.digest(),
                    Instant.now()))
        == 1) {
      String omissions = record(id, files, lease, scratch.map(String.class));
      // A purge since its pointers were read has not found it.
      database.update(
          sql ->
              sql.execute(
                  "update snapshot set state = 'READY', omissions = ?, made = ?, damaged = damaged or exists (select 1 from file_change f where f.project = snapshot.project and f.kind = 'PURGE' and f.changeset > snapshot.changeset) where id = ? and state = 'MAKING'",
                  omissions,
                  Instant.now(),
                  id));
    }
  }

  /** Returns a digest of which files are damaged, if any is. */
  private @Nullable String record(
      UUID id, Iterable<Snapshot.Member> files, Lease lease, ScratchMap<String> damaged)
      throws IOException {
    AtomicInteger ordinal = new AtomicInteger();
    for (List<Snapshot.Member> some : Sequences.windows(files, Batches.ROWS)) {
      readAhead(some, lease);
      Set<String> omitted = new HashSet<>();
      for (Snapshot.Member file : some) {
        if (!isSound(file, lease)) {
          omitted.add(file.sha256());
          damaged.put(file.sha256(), file.sha256());
        }
        lease.doneWith(file.sha256());
      }
      database.update(
          sql ->
              Batches.run(
                  sql,
                  "insert into snapshot_file (snapshot, ordinal, location, sha256, size, executable, omitted) values (?, ?, ?, ?, ?, ?, ?)",
                  some,
                  (insert, file) ->
                      insert.add(
                          id,
                          ordinal.getAndIncrement(),
                          file.location(),
                          file.sha256(),
                          file.size(),
                          file.executable(),
                          omitted.contains(file.sha256()))));
    }
    MessageDigest digest = Sha256.newDigest();
    damaged.forEach(sha256 -> digest.update(sha256.getBytes(UTF_8)));
    return damaged.isEmpty() ? null : Sha256.hex(digest);
  }

  Snapshot get(UUID id) {
    return database
        .read(
            sql ->
                sql.select("select * from snapshot where id = ? and state = 'READY'", id)
                    .map((row, _) -> snapshot(row))
                    .findOne())
        .orElseThrow(() -> Problem.Kind.NOT_FOUND.because("there is no snapshot " + id));
  }

  List<Snapshot> list() {
    return database.read(
        sql ->
            sql.select("select * from snapshot where state = 'READY'")
                .map((row, _) -> snapshot(row))
                .list());
  }

  /** By location. They are read as they are asked for. */
  Iterable<Snapshot.Member> files(UUID id) {
    get(id);
    return Sequences.paged(
        last ->
            members(
                id,
                "location > ? order by location limit " + FILES_PER_PAGE,
                List.of(last == null ? "" : last.location())));
  }

  /**
   * Writes those files as a bundle, each under its digest. It checks them all first, so that a
   * refusal can name one.
   */
  void send(UUID id, List<String> locations, OutputStream out) throws IOException {
    List<Snapshot.Member> files =
        members(
            id,
            "not omitted and location in (?" + ", ?".repeat(locations.size() - 1) + ")",
            locations);
    if (files.size() != Set.copyOf(locations).size()) {
      throw Problem.Kind.NOT_FOUND.because(
          "snapshot " + id + " lacks some of the files that were asked for");
    }
    try (Lease lease = objects.lease()) {
      readAhead(files, lease);
      for (Snapshot.Member file : files) {
        if (!isSound(file, lease)) {
          throw Problem.Kind.NOT_FOUND.because(
              "the server's "
                  + file.location()
                  + ", object "
                  + file.sha256()
                  + ", is damaged or gone");
        }
      }
      BundleWriter bundle = new BundleWriter(out);
      for (Snapshot.Member file : files) {
        add(bundle, file.sha256(), file, lease.file(file.sha256()));
      }
      bundle.finish();
    }
  }

  void release(UUID id) {
    delete(database, id);
  }

  /** Deletes what a process that ended has left of snapshots. */
  static void deleteUnused(Database database) {
    database
        .read(
            sql ->
                sql.select(
                        "select id from snapshot where state = 'RELEASED' or (state = 'MAKING' and made < ?)",
                        Instant.now().minus(ABANDONED))
                    .map((row, _) -> Database.uuid(row, "id"))
                    .list())
        .forEach(id -> delete(database, id));
  }

  private static void delete(Database database, UUID id) {
    database.update(sql -> sql.execute("update snapshot set state = 'RELEASED' where id = ?", id));
    Batches.delete(database, _ -> {}, "snapshot_file", "snapshot, ordinal", "snapshot = ?", id);
    database.update(sql -> sql.execute("delete from snapshot where id = ?", id));
  }

  /**
   * Writes the tree as a bundle, with large revisions in their s-files. It checks every file first,
   * so that a refusal can name one.
   */
  public void export(ProjectName project, OutputStream out) throws IOException {
    try (Scratch scratch = Scratch.onDisk();
        Lease lease = objects.lease()) {
      Capture capture = Capture.of(database, project, lease, scratch);
      for (Snapshot.Member file : capture.files()) {
        try {
          lease.checkedFile(file.sha256());
          if (TreeLayout.holdsChunks(file.location())) {
            lease.doneWith(file.sha256());
          } else if (hasPointers(capture, file, lease)) {
            Contents.requireRoomToExpand(SFile.read(lease.file(file.sha256())), lease);
          }
        } catch (IOException e) {
          new DamageRecord(database).found(file.sha256());
          throw Problem.Kind.INTERNAL.because(
              "the server's " + file.location() + " is damaged: " + IoErrors.describe(e),
              "an operator can put it back from a disc");
        }
      }
      RequestMemory.release();
      BundleWriter bundle = new BundleWriter(out);
      for (Snapshot.Member file : capture.files()) {
        if (hasPointers(capture, file, lease)) {
          Path expanded =
              new Contents(database).expand(project, SFile.read(lease.file(file.sha256())), lease);
          add(bundle, file.location(), file, expanded);
          Files.delete(expanded);
        } else if (!TreeLayout.holdsChunks(file.location())) {
          add(bundle, file.location(), file, lease.file(file.sha256()));
        }
      }
      bundle.finish();
    }
  }

  private static boolean hasPointers(Capture capture, Snapshot.Member file, Lease lease)
      throws IOException {
    return capture.hasLargeRevisions(file) && Pointers.areIn(SFile.read(lease.file(file.sha256())));
  }

  private static void add(BundleWriter bundle, String name, Snapshot.Member file, Path stored)
      throws IOException {
    bundle.add(name, Files.size(stored), file.executable(), content -> Files.copy(stored, content));
  }

  private static void readAhead(List<Snapshot.Member> files, Lease lease) throws IOException {
    lease.readAhead(files.stream().map(file -> new StoredObject(file.sha256(), file.size())));
  }

  private boolean isSound(Snapshot.Member file, Lease lease) {
    boolean sound = lease.isSound(file.sha256());
    if (!sound) {
      new DamageRecord(database).found(file.sha256());
    }
    return sound;
  }

  private List<Snapshot.Member> members(UUID id, String condition, List<String> values) {
    List<Snapshot.Member> found =
        database.read(
            sql ->
                sql.select(
                        "select * from snapshot_file where snapshot = ? and " + condition,
                        Stream.concat(Stream.of(id), values.stream()).toArray())
                    .map(
                        (row, _) ->
                            new Snapshot.Member(
                                row.getString("location"),
                                row.getString("sha256"),
                                row.getLong("size"),
                                row.getBoolean("executable"),
                                row.getBoolean("omitted")))
                    .list());
    // Last, so that a release in between is an error, and not an archive that lacks files.
    get(id);
    return found;
  }

  private static Snapshot snapshot(ResultSet row) throws SQLException {
    return new Snapshot(
        Database.uuid(row, "id"),
        new ProjectName(row.getString("project")),
        row.getLong("changeset"),
        row.getString("digest"),
        Database.instant(row, "made"),
        row.getString("omissions"),
        row.getBoolean("damaged"));
  }
}
