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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import weft.files.Sha256;
import weft.history.imports.Importer;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Contents;
import weft.history.projects.ProjectTables;
import weft.history.snapshots.Snapshots;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.Checkin;
import weft.protocol.history.ImportReport;
import weft.protocol.history.RevisionId;
import weft.protocol.history.TreeEntry;
import weft.protocol.locks.WorkspaceId;
import weft.service.database.Database;
import weft.testing.servers.Engine;

/** History-service's parts, wired by hand, with a lock-service that tests can script. */
public final class Server {
  public static final ProjectName APP = new ProjectName("app");

  private static final WorkspaceId WORKSPACE = new WorkspaceId(UUID.randomUUID(), "host:/w");

  public final Database database;
  public final ObjectStore objects;
  public final Snapshots snapshots;
  public final Path store;
  final Outcomes outcomes;
  Sealer sealer = _ -> {};

  private final ChangesetLog log;
  private final Committer committer;

  public Server(Engine engine, Path scratch) throws IOException {
    store = Files.createTempDirectory(scratch, "objects");
    database = Database.open(engine.newDatabase(scratch));
    objects = new ObjectStore(store);
    log = new ChangesetLog(database);
    outcomes = new Outcomes(database);
    snapshots = new Snapshots(database, objects, log);
    committer = new Committer(database, objects, outcomes, seal -> sealer.seal(seal), log);
  }

  /** Contents are Latin-1 text, one character a byte. A name that ends in * is executable. */
  public ImportReport importTree(ProjectName project, ZoneId zone, Map<String, String> files)
      throws IOException {
    return new Importer(database, objects)
        .run(project, "user1", zone, bundle(new TreeMap<>(files)));
  }

  public ImportReport importTree(Map<String, String> files) throws IOException {
    return importTree(APP, ZoneOffset.UTC, files);
  }

  /** A check-in that is based on the present tips. */
  public Pending prepare(Map<String, String> files) {
    Map<String, TreeEntry> tips = tree(APP);
    Map<String, String> contents = new LinkedHashMap<>();
    List<Checkin.NewContent> list = new ArrayList<>();
    new TreeMap<>(files)
        .forEach(
            (path, content) -> {
              TreeEntry tip = tips.get(path);
              String sha256 = Sha256.of(content.getBytes(ISO_8859_1));
              list.add(
                  new Checkin.NewContent(
                      new ProjectPath(path),
                      tip == null ? null : new RevisionId(tip.history(), tip.sid()),
                      tip != null && tip.executable(),
                      sha256));
              contents.put(sha256, content);
            });
    return new Pending(new Checkin(UUID.randomUUID(), WORKSPACE, "a change", list), contents);
  }

  public record Pending(Checkin checkin, Map<String, String> contents) {}

  public Changeset send(Pending pending) throws IOException {
    Map<String, String> entries = new LinkedHashMap<>();
    entries.put(
        Checkin.MANIFEST, new String(Json.write(pending.checkin()).getBytes(UTF_8), ISO_8859_1));
    entries.putAll(pending.contents());
    return committer.checkIn(APP, "user2", bundle(entries));
  }

  public Changeset checkIn(Map<String, String> files) throws IOException {
    return send(prepare(files));
  }

  public Map<String, TreeEntry> tree(ProjectName project) {
    return database.read(sql -> new ProjectTables(sql, project).tree()).entries().stream()
        .collect(Collectors.toMap(entry -> entry.path().value(), entry -> entry));
  }

  public List<Changeset> changesets(ProjectName project) {
    return changesets(project, null);
  }

  public List<Changeset> changesets(ProjectName project, ProjectPath path) {
    return log.page(project, new ChangesetLog.Range(0, Long.MAX_VALUE, true, 1000, path)).stream()
        .map(ChangesetLog::published)
        .toList();
  }

  public String cat(String path, String sid) throws IOException {
    try (Lease lease = objects.lease()) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      Contents.write(new Contents(database).find(APP, new ProjectPath(path), sid), lease, out);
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

  private static InputStream bundle(Map<String, String> files) throws IOException {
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
