package weft.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One changeset. In a log that was narrowed to a path, it has only the changes of that path. */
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
