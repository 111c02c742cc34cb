package weft.history.checkin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import weft.bucket.Bucket;
import weft.history.imports.ImportSessions;
import weft.history.imports.Importer;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Contents;
import weft.history.projects.ProjectTables;
import weft.history.projects.Refs;
import weft.history.rules.Amendments;
import weft.history.snapshots.Snapshots;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.accounts.Rights;
import weft.protocol.history.Checkin;
import weft.protocol.history.Divergence;
import weft.protocol.history.ImportReport;
import weft.protocol.history.NewRef;
import weft.protocol.history.Ref;
import weft.protocol.locks.WorkspaceId;
import weft.service.database.Database;
import weft.testing.servers.Engine;

/** History-service's parts, wired by hand, with a lock-service that tests can script. */
public final class Server {
  public static final ProjectName APP = new ProjectName("app");

  static final WorkspaceId WORKSPACE = new WorkspaceId(UUID.randomUUID(), "host:/w");

  public static final long CACHE_BYTES = 3 << 20;

  public final Database database;
  public final ObjectStore objects;
  public final Snapshots snapshots;
  public final Path store;
  final Outcomes outcomes;
  public Sealer sealer = _ -> {};

  public final ChangesetLog log;
  private final Sealing sealing;
  private final Committer committer;

  public final Optional<Bucket> bucket;

  public Server(Engine engine, Path scratch) throws IOException {
    this(engine, scratch, Optional.empty());
  }

  public Server(Engine engine, Path scratch, Optional<Bucket> bucket) throws IOException {
    this(
        Database.open(engine.newDatabase(scratch)),
        Files.createTempDirectory(scratch, "objects"),
        bucket);
  }

  private Server(Database database, Path store, Optional<Bucket> bucket) throws IOException {
    this.bucket = bucket;
    this.store = store;
    this.database = database;
    objects = new ObjectStore(database, store, bucket, CACHE_BYTES);
    log = new ChangesetLog(database);
    outcomes = new Outcomes(database, objects);
    snapshots = new Snapshots(database, objects);
    sealing = new Sealing(database, outcomes, seal -> sealer.seal(seal));
    committer = new Committer(database, objects, outcomes, sealing, log);
  }

  public Server restarted() throws IOException {
    objects.leave();
    return new Server(database, store, bucket);
  }

  /** Contents are Latin-1 text, one character a byte. A name that ends in * is executable. */
  public ImportReport importTree(ProjectName project, ZoneId zone, Map<String, String> files)
      throws IOException {
    return importTree(new Importer.Request(project, "user1", zone, false, false), files);
  }

  public ImportReport importTree(Importer.Request request, Map<String, String> files)
      throws IOException {
    return importer().run(request, bundle(new TreeMap<>(files)));
  }

  public Importer importer() {
    return new Importer(database, objects, sealing, new ImportSessions(database));
  }

  public ImportReport importTree(Map<String, String> files) throws IOException {
    return importTree(APP, ZoneOffset.UTC, files);
  }

  /** A check-in that is based on the trunk's present tips. */
  public Pending prepare(Map<String, String> files) {
    Edits edits = on("trunk");
    new TreeMap<>(files).forEach(edits::write);
    return edits.pending();
  }

  public Edits on(String branch) {
    return new Edits(this, new RefName(branch), tree(APP, branch));
  }

  public void make(Ref.Kind kind, String name, String at) {
    database.write(
        sql -> Refs.make(sql, APP, "user1", new NewRef(new RefName(name), kind, at, null)));
  }

  public void diverge(String branch, String path) {
    database.update(
        sql ->
            new Amendments(sql, APP, "user2", false)
                .diverge(
                    new Divergence(
                        new RefName(branch), List.of(new ProjectPath(path)), null, null)));
  }

  public <T> T read(Function<ProjectTables, T> query) {
    return database.read(sql -> query.apply(new ProjectTables(sql, APP)));
  }

  public record Pending(Checkin checkin, Map<String, String> contents) {}

  public Changeset send(Pending pending) throws IOException {
    Map<String, String> entries = new LinkedHashMap<>();
    entries.put(
        Checkin.MANIFEST, new String(Json.write(pending.checkin()).getBytes(UTF_8), ISO_8859_1));
    entries.putAll(pending.contents());
    return committer.checkIn(APP, "user2", Rights.WRITER, bundle(entries));
  }

  public Changeset checkIn(Map<String, String> files) throws IOException {
    return send(prepare(files));
  }

  public Map<String, TreeEntry> tree(ProjectName project) {
    return tree(project, null);
  }

  public Map<String, TreeEntry> tree(ProjectName project, String at) {
    return database
        .read(
            sql -> {
              ProjectTables tables = new ProjectTables(sql, project);
              return tables.tree(tables.positions().resolve(at)).page(null, Integer.MAX_VALUE);
            })
        .stream()
        .collect(Collectors.toMap(entry -> entry.path().value(), entry -> entry));
  }

  public List<Changeset> changesets(ProjectName project) {
    return changesets(project, null);
  }

  public List<Changeset> changesets(ProjectName project, ProjectPath path) {
    return log.page(
        project,
        new ChangesetLog.Range(0, Long.MAX_VALUE, true, 1000),
        new ChangesetLog.Filter(path, null, null));
  }

  public String cat(String path, String sid) throws IOException {
    return cat(path, null, sid);
  }

  public String cat(String path, String at, String sid) throws IOException {
    try (Lease lease = objects.lease()) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      Contents.write(
          new Contents(database)
              .find(APP, new ProjectPath(path), at, sid == null ? null : Sid.parse(sid)),
          lease,
          out);
      return out.toString(ISO_8859_1);
    }
  }

  /** The exported tree, in the form that {@link #importTree} takes. */
  public Map<String, String> export(ProjectName project) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    snapshots.export(project, out);
    BundleReader bundle = new BundleReader(new ByteArrayInputStream(out.toByteArray()));
    Map<String, String> files = new TreeMap<>();
    for (var entry = bundle.next(); entry != null; entry = bundle.next()) {
      files.put(
          entry.name() + (entry.executable() ? "*" : ""),
          new String(entry.content().readAllBytes(), ISO_8859_1));
    }
    return files;
  }

  public static InputStream bundle(Map<String, String> files) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(out);
    for (Map.Entry<String, String> file : files.entrySet()) {
      byte[] bytes = file.getValue().getBytes(ISO_8859_1);
      bundle.add(
          file.getKey().replaceFirst("\\*$", ""),
          bytes.length,
          file.getKey().endsWith("*"),
          stream -> stream.write(bytes));
    }
    bundle.finish();
    return new ByteArrayInputStream(out.toByteArray());
  }
}
