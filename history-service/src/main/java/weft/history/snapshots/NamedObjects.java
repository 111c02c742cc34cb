package weft.history.snapshots;

import org.jdbi.v3.core.Handle;
import weft.scratch.ScratchMap;
import weft.service.database.Batches;

/**
 * The objects that the tables name. One query reads them, so that none is missed as it passes from
 * one table to another.
 */
final class NamedObjects {
  private static final String STORED =
      "select sha256 from sfile union select sha256 from kept_file union select sha256 from snapshot_file union select sha256 from pack union select list_sha256 from large_content union select object_sha256 from stash_file where object_sha256 is not null";

  private NamedObjects() {}

  /** Those that a backup holds. {@code sql} is in a transaction. */
  static void addStored(Handle sql, ScratchMap<String> named) {
    add(sql, STORED, named);
  }

  /** With those of unfinished imports. */
  static void addAll(Handle sql, ScratchMap<String> named) {
    add(sql, STORED + " union select object_sha256 from import_file", named);
  }

  private static void add(Handle sql, String query, ScratchMap<String> named) {
    sql.select(query + " order by 1")
        .setFetchSize(Batches.ROWS)
        .mapTo(String.class)
        .forEach(sha256 -> named.put(sha256, sha256));
  }
}
