package weft.history.large;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.stream.Stream;
import weft.chunks.ChunkDigest;
import weft.chunks.Frame;
import weft.chunks.PackIndex;
import weft.chunks.Packs;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.scratch.Sequences;
import weft.service.database.Batches;
import weft.service.database.Database;

/** Queries on one project's packs, chunks and large contents. */
record ChunkTables(Database database, ProjectName project) {
  static final int PER_QUERY = 500;

  private static final String UNUSED_PACK =
      "not exists (select 1 from large_pack l where l.project = pack.project and l.pack = pack.sha256)";

  /** Where a chunk's frame is. */
  record Place(String pack, int start, int length) {}

  /** An import sends chunks before its project exists. */
  void requireProjectOrImport() {
    database.read(
        sql ->
            sql.select("select 1 from import_session where project = ? limit 1", project)
                    .mapTo(Integer.class)
                    .findOne()
                    .isPresent()
                ? project
                : new ProjectTables(sql, project).head().name());
  }

  /** Up to {@link #PER_QUERY} digests. Those that the project lacks are left out. */
  Map<ChunkDigest, Place> find(List<ChunkDigest> digests) {
    Map<ChunkDigest, Place> found = new HashMap<>();
    database
        .read(
            sql ->
                sql.select(
                        "select c.* from chunk c where c.project = ? and c.sha256 in (?"
                            + ", ?".repeat(digests.size() - 1)
                            + ") and exists (select 1 from pack p where p.project = c.project and p.sha256 = c.pack)",
                        Stream.concat(Stream.of(project), digests.stream().map(ChunkDigest::bytes))
                            .toArray())
                    .map(
                        (row, _) ->
                            Map.entry(
                                ChunkDigest.read(ByteBuffer.wrap(row.getBytes("sha256"))),
                                new Place(
                                    row.getString("pack"),
                                    row.getInt("start"),
                                    row.getInt("length"))))
                    .list())
        .forEach(chunk -> found.put(chunk.getKey(), chunk.getValue()));
    return found;
  }

  /**
   * The object must be stored. A chunk that the project has already is looked for here from now on.
   */
  void addPack(StoredObject pack, PackIndex index) {
    // In one order, so that two uploads with common chunks do not wait for each other's rows.
    List<Frame> sorted =
        index.frames().stream()
            .sorted(Comparator.comparingLong(frame -> frame.chunk().digest().first()))
            .toList();
    database.update(
        sql -> {
          sql.execute(
              "insert into pack (project, sha256, size, seen, contents) values (?, ?, ?, ?, ?) on conflict (project, sha256) do update set seen = excluded.seen",
              project,
              pack.sha256(),
              pack.size(),
              Instant.now(),
              index.bytes());
          Batches.run(
              sql,
              "insert into chunk (project, sha256, pack, start, length) values (?, ?, ?, ?, ?) on conflict (project, sha256) do update set pack = excluded.pack, start = excluded.start, length = excluded.length",
              sorted,
              (insert, frame) ->
                  insert.add(
                      project,
                      frame.chunk().digest().bytes(),
                      pack.sha256(),
                      frame.offset(),
                      frame.length()));
        });
  }

  /** Their indexes come from the database, so that listing chunks fetches no pack from a bucket. */
  Packs packs(Lease lease) {
    return new Packs() {
      @Override
      public FileChannel open(String sha256) throws IOException {
        return lease.openPack(sha256);
      }

      @Override
      public PackIndex index(String sha256) throws IOException {
        return PackIndex.parse(
            database
                .read(
                    sql ->
                        sql.select(
                                "select contents from pack where project = ? and sha256 = ?",
                                project,
                                sha256)
                            .mapTo(byte[].class)
                            .findOne())
                .orElseThrow(() -> new NoSuchFileException(sha256)));
      }
    };
  }

  /** A pack that no content names, as it was at one moment. */
  record Unused(String sha256, long size, long seen) {}

  Optional<Unused> ifUnused(String pack) {
    return database.read(
        sql ->
            sql.select(
                    "select * from pack where project = ? and sha256 = ? and " + UNUSED_PACK,
                    project,
                    pack)
                .map((row, _) -> new Unused(pack, row.getLong("size"), row.getLong("seen")))
                .findOne());
  }

  /** For a pack whose chunks are all in others now. It stays if anything has needed it since. */
  void drop(Unused pack) {
    database.update(
        sql ->
            sql.execute(
                "delete from pack where project = ? and sha256 = ? and seen = ? and " + UNUSED_PACK,
                project,
                pack.sha256,
                pack.seen));
  }

  /** So that the next upload brings them again. Revisions go on naming the pack. */
  void forgetChunksOf(String pack) {
    deleteChunks("c.pack = ?", pack);
  }

  /** The list's object must be stored. False if one of its packs has expired. */
  boolean addContent(String sha256, StoredObject list, SortedSet<String> packs) {
    Instant now = Instant.now();
    return database.write(
        sql -> {
          // The packs' row locks keep them until this names them. A deletion that waited for one
          // must find another time there, even in the same millisecond.
          if (Batches.run(
                  sql,
                  "update pack set seen = case when seen = ? then seen + 1 else ? end where project = ? and sha256 = ?",
                  packs,
                  (update, pack) -> update.add(now, now, project, pack))
              < packs.size()) {
            return false;
          }
          sql.execute(
              "insert into large_content (project, sha256, list_sha256, list_size, seen) values (?, ?, ?, ?, ?) on conflict (project, sha256) do update set list_sha256 = excluded.list_sha256, list_size = excluded.list_size, seen = excluded.seen",
              project,
              sha256,
              list.sha256(),
              list.size(),
              now);
          sql.execute("delete from large_pack where project = ? and content = ?", project, sha256);
          Batches.run(
              sql,
              "insert into large_pack (project, content, pack) values (?, ?, ?)",
              packs,
              (insert, pack) -> insert.add(project, sha256, pack));
          return true;
        });
  }

  /** Deletes what no revision names, and no upload has needed since then. */
  void expire(Instant before) {
    String unusedContent =
        "project = ? and seen < ? and not exists (select 1 from revision r where r.project = large_content.project and r.sha256 = large_content.sha256 and r.is_large) and not exists (select 1 from stash_file f where f.project = large_content.project and f.large = large_content.sha256)";
    for (String content : digests("large_content", unusedContent, before)) {
      database.update(
          sql -> {
            if (sql.execute(
                    "delete from large_content where " + unusedContent + " and sha256 = ?",
                    project,
                    before,
                    content)
                == 1) {
              sql.execute(
                  "delete from large_pack where project = ? and content = ?", project, content);
            }
          });
    }
    String unusedPack = "project = ? and seen < ? and " + UNUSED_PACK;
    List<String> packs = digests("pack", unusedPack, before);
    for (List<String> some : Sequences.windows(packs, Batches.ROWS)) {
      database.update(
          sql ->
              Batches.run(
                  sql,
                  "delete from pack where " + unusedPack + " and sha256 = ?",
                  some,
                  (delete, pack) -> delete.add(project, before, pack)));
    }
    if (!packs.isEmpty()) {
      deleteChunks(
          "not exists (select 1 from pack p where p.project = ? and p.sha256 = c.pack)", project);
    }
  }

  private List<String> digests(String table, String condition, Instant before) {
    return database.read(
        sql ->
            sql.select("select sha256 from " + table + " where " + condition, project, before)
                .mapTo(String.class)
                .list());
  }

  /** No index leads to them, so they are found before each transaction. */
  private void deleteChunks(String condition, Object value) {
    Iterable<byte[]> found =
        Sequences.paged(
            last ->
                database.read(
                    sql ->
                        sql.select(
                                "select c.sha256 from chunk c where c.project = ? and c.sha256 > ? and "
                                    + condition
                                    + " order by c.sha256 limit ?",
                                project,
                                last == null ? new byte[] {0} : last,
                                value,
                                Batches.ROWS)
                            .mapTo(byte[].class)
                            .list()));
    for (List<byte[]> some : Sequences.windows(found, Batches.ROWS)) {
      database.update(
          sql ->
              Batches.run(
                  sql,
                  "delete from chunk as c where c.project = ? and c.sha256 = ? and " + condition,
                  some,
                  (delete, digest) -> delete.add(project, digest, value)));
    }
  }
}
