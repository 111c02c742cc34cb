package weft.history.large;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import weft.chunks.ChunkDigest;
import weft.model.ProjectName;
import weft.service.database.Batches;
import weft.service.database.Database;

/**
 * The chunks and large contents that a user who reads only some folders has sent or may read. To
 * that user, the project has no others, so a digest neither reveals nor fetches a hidden file.
 */
public record UploadProofs(Database database, ProjectName project, String user) {
  /** Up to {@link ChunkTables#PER_QUERY} digests. Those without a proof are left out. */
  Set<ChunkDigest> among(List<ChunkDigest> digests) {
    return database.read(
        sql ->
            sql.select(
                    "select sha256 from upload_proof where project = ? and account = ? and sha256 in (?"
                        + ", ?".repeat(digests.size() - 1)
                        + ")",
                    Stream.concat(
                            Stream.of(project, user), digests.stream().map(ChunkDigest::bytes))
                        .toArray())
                .mapTo(byte[].class)
                .map(bytes -> ChunkDigest.read(ByteBuffer.wrap(bytes)))
                .set());
  }

  void add(List<ChunkDigest> digests) {
    // In one order, so that two uploads do not wait for each other's rows.
    List<ChunkDigest> sorted =
        digests.stream().sorted(Comparator.comparingLong(ChunkDigest::first)).toList();
    database.update(
        sql ->
            Batches.run(
                sql,
                "insert into upload_proof (project, account, sha256, seen) values (?, ?, ?, ?) on conflict (project, account, sha256) do update set seen = excluded.seen",
                sorted,
                (insert, digest) -> insert.add(project, user, digest.bytes(), Instant.now())));
  }

  public boolean hasContent(String sha256) {
    return !among(List.of(digestOf(sha256))).isEmpty();
  }

  void addContent(String sha256) {
    add(List.of(digestOf(sha256)));
  }

  static void expire(Database database, Instant before) {
    Batches.delete(
        database, _ -> {}, "upload_proof", "project, account, sha256", "seen < ?", before);
  }

  private static ChunkDigest digestOf(String sha256) {
    return ChunkDigest.read(ByteBuffer.wrap(HexFormat.of().parseHex(sha256)));
  }
}
