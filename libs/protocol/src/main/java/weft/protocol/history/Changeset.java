package weft.protocol.history;

import java.time.Instant;
import java.util.List;

/**
 * One changeset: {@code GET P/changesets/NUMBER}. {@code GET P/changesets} answers a page of them:
 * newest first, below {@code before=}; or oldest first, above {@code after=}. A page ends at {@code
 * limit=} or when it grows large, so read on until one is empty. {@code path=} keeps those that
 * touch that file or folder, with those changes alone.
 */
public record Changeset(
    long number, String digest, String author, Instant time, String comment, List<Change> changes) {
  /** A new revision. */
  public record Change(Kind kind, TreeEntry entry) {}

  /** What a revision did to the tree. */
  public enum Kind {
    ADD,
    EDIT,
    /** Nothing: it is an imported delta that never was the trunk's tip, such as a branch delta. */
    ASIDE
  }
}
