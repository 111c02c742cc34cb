package weft.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One changeset: {@code GET P/changesets/NUMBER}.
 *
 * <p>{@code GET P/changesets} answers a page of them: newest first, below {@code before=}; or
 * oldest first, above {@code after=}. A page ends at {@code limit=} or when it grows large, so read
 * on until one is empty. They are those of all branches, unless {@code at=AT} keeps the ones that
 * led there; {@code since=AT} drops the ones that led there. {@code path=} keeps those that touch
 * that folder or file, with those changes alone, and follows a file of {@code at} through its
 * renames.
 */
public record Changeset(
    long number,
    String digest,
    RefName branch,
    String author,
    Instant time,
    String comment,
    @Nullable Link link,
    List<Change> changes) {
  /**
   * {@code entry} is what the path holds now, or last held. {@code from} is a moved file's old
   * path.
   */
  public record Change(Kind kind, TreeEntry entry, @Nullable ProjectPath from) {}

  /** What a change did to its branch. */
  public enum Kind {
    ADD,
    EDIT,
    MOVE,
    DELETE,
    /** Nothing: it is an imported delta that never was the trunk's tip, such as a branch delta. */
    ASIDE,
    /** Nothing: an administrator changed the s-file's rules. */
    RULES
  }

  /** How this changeset refers to an earlier one. */
  public record Link(LinkKind kind, RefName name, long changeset) {}

  /** What a link's name is. */
  public enum LinkKind {
    /** This changeset starts its branch, from the named one. */
    BRANCH,
    /** It gives its branch, as of that changeset, the named tag. */
    TAG,
    /** It merges the named branch. */
    MERGE
  }
}
