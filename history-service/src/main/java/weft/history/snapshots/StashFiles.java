package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedSet;
import java.util.SortedSet;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.chunks.PackIndex;
import weft.chunks.RangeList;
import weft.files.Sha256;
import weft.history.large.LargeStore;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.ProjectTables;
import weft.history.projects.StashTables;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.TreeEntry;
import weft.protocol.BundleReader;
import weft.protocol.FolderScope;
import weft.protocol.Json;
import weft.protocol.JsonRecord;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.archive.TeamState;
import weft.protocol.history.Stash;
import weft.sccs.Fingerprint;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/**
 * A project's stashes as the team's part has them: {@code NUMBER.json} for each, and the objects
 * that they name, by their digests.
 */
record StashFiles(Database database, ProjectName project, Lease lease) {
  private static final int VERSION = 1;
  private static final String OBJECTS = "objects/";

  @JsonRecord
  record Stored(int version, UUID id, Stash stash, List<File> files) {}

  /** {@code object} is the s-file of a new content, and {@code rangeList} that of a large one. */
  record File(Stash.File file, @Nullable StoredObject object, @Nullable StoredObject rangeList) {}

  /** A stash never changes, so its id stands for all of it. */
  static String digest(Database database, Scope scope) {
    List<String> ids =
        database.read(
            sql ->
                sql.select(
                        "select id from stash where " + scope.condition("project") + " order by id",
                        scope.values().toArray())
                    .mapTo(String.class)
                    .list());
    return Sha256.of(String.join(" ", ids).getBytes(UTF_8));
  }

  /** Passes on each file's location. The lease keeps the objects. */
  void capture(BiConsumer<String, StoredObject> taker) throws IOException {
    String folder = TeamState.stashesOf(project);
    for (Stash stash :
        database.read(
            sql ->
                new StashTables(sql, project, FolderScope.ALL)
                    .page(Long.MAX_VALUE, Integer.MAX_VALUE))) {
      List<Stored> found = new ArrayList<>();
      database.readOneMoment(
          sql -> {
            sql.select(
                    "select id from stash where project = ? and number = ?",
                    project,
                    stash.number())
                .map((row, _) -> Database.uuid(row, "id"))
                .findOne()
                .ifPresent(
                    id -> found.add(new Stored(VERSION, id, stash, filesOf(sql, stash.number()))));
            sql.select(
                    "select p.* from stash_file f join large_pack l on l.project = f.project and l.content = f.large join pack p on p.project = l.project and p.sha256 = l.pack where f.project = ? and f.stash = ?",
                    project,
                    stash.number())
                .map((row, _) -> new StoredObject(row.getString("sha256"), row.getLong("size")))
                .forEach(pack -> taker.accept(folder + OBJECTS + pack.sha256(), pack));
          });
      for (Stored stored : found) {
        stored.files.stream()
            .flatMap(file -> Stream.of(file.object, file.rangeList))
            .filter(Objects::nonNull)
            .forEach(object -> taker.accept(folder + OBJECTS + object.sha256(), object));
        taker.accept(
            folder + stash.number() + ".json",
            lease.store(Files.writeString(lease.newScratchFile(), Json.write(stored))));
      }
    }
  }

  private List<File> filesOf(Handle sql, long number) {
    return sql.select(
            "select f.*, l.list_sha256, l.list_size from stash_file f left join large_content l on l.project = f.project and l.sha256 = f.large where f.project = ? and f.stash = ? order by f.ordinal",
            project,
            number)
        .map(
            (row, _) ->
                new File(
                    Json.parse(row.getString("entries"), Stash.File.class),
                    object(row, "object"),
                    object(row, "list")))
        .list();
  }

  private static @Nullable StoredObject object(ResultSet row, String name) throws SQLException {
    return row.getString(name + "_sha256") == null
        ? null
        : new StoredObject(row.getString(name + "_sha256"), row.getLong(name + "_size"));
  }

  /** The bundle has the objects first. */
  void recover(BundleReader bundle) throws IOException {
    Map<String, StoredObject> sent = new HashMap<>();
    for (BundleReader.Entry entry; (entry = bundle.nextWithinLimits()) != null; ) {
      if (entry.name().startsWith(OBJECTS)) {
        Path file = lease.newScratchFile();
        Files.copy(entry.content(), file);
        StoredObject object = lease.store(file);
        sent.put(object.sha256(), object);
      } else {
        lease.publish();
        RequestMemory.use(8 * entry.size());
        recover(Json.parse(new String(entry.content().readAllBytes(), UTF_8), Stored.class), sent);
      }
    }
  }

  private void recover(Stored stored, Map<String, StoredObject> sent) throws IOException {
    if (stored.version != VERSION) {
      throw Problem.Kind.INVALID.because(
          "these stashes were archived by a later release of Weft", "upgrade this server");
    }
    for (File file : stored.files) {
      TreeEntry before = file.file.before();
      if ((before != null
              && database
                  .read(sql -> new ProjectTables(sql, project).revision(before.revision()))
                  .isEmpty())
          || (file.object != null && !sent.containsKey(file.object.sha256()))
          || (file.rangeList != null
              && !(sent.containsKey(file.rangeList.sha256())
                  && addLarge(requireNonNull(file.file.after()), file.rangeList, sent)))) {
        return;
      }
    }
    Stash stash = stored.stash;
    database.update(
        sql -> {
          new ProjectTables(sql, project).lockHead();
          if (sql.execute(
                  "insert into stash (project, number, id, branch, author, made, comment, files) values (?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing",
                  project,
                  stash.number(),
                  stored.id,
                  stash.branch(),
                  stash.author(),
                  stash.time(),
                  stash.comment(),
                  stored.files.size())
              == 0) {
            return;
          }
          sql.execute(
              "update project set last_stash = ? where name = ? and last_stash < ?",
              stash.number(),
              project,
              stash.number());
          for (int ordinal = 0; ordinal < stored.files.size(); ordinal++) {
            File file = stored.files.get(ordinal);
            Changeset.Change change = file.file.change();
            sql.execute(
                "insert into stash_file (project, stash, ordinal, path, from_path, entries, object_sha256, object_size, large) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                project,
                stash.number(),
                ordinal,
                change.entry().path().value().getBytes(UTF_8),
                requireNonNullElse(change.from(), change.entry().path()).value().getBytes(UTF_8),
                Json.write(file.file),
                file.object == null ? null : file.object.sha256(),
                file.object == null ? null : file.object.size(),
                file.rangeList == null ? null : change.entry().sha256());
          }
        });
  }

  /** False if a pack is lacking. */
  private boolean addLarge(TreeEntry content, StoredObject list, Map<String, StoredObject> sent)
      throws IOException {
    LargeStore store = new LargeStore(database, project, lease);
    Fingerprint fingerprint = new Fingerprint(content.sha256(), content.size());
    if (store.rangeListOf(fingerprint).isPresent()) {
      return true;
    }
    SortedSet<String> named;
    try (RangeList ranges = lease.openRangeList(list.sha256())) {
      named = ranges.packs();
    }
    SequencedSet<String> basesFirst = new LinkedHashSet<>();
    for (String pack : named) {
      if (sent.containsKey(pack)) {
        try (FileChannel file = lease.openPack(pack)) {
          basesFirst.addAll(PackIndex.read(file).basePacks());
        }
      }
      basesFirst.add(pack);
    }
    if (!sent.keySet().containsAll(basesFirst)) {
      return false;
    }
    for (String pack : basesFirst) {
      store.addPack(requireNonNull(sent.get(pack)));
    }
    store.addContent(fingerprint, list, named);
    return true;
  }
}
