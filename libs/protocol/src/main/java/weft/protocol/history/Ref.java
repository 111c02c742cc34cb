package weft.protocol.history;

import java.time.Instant;
import weft.model.RefName;

/**
 * A branch other than the trunk, or a tag.
 *
 * @param branch with {@code changeset}: where it starts, or what it marks
 * @param number the changeset that made it
 */
public record Ref(
    RefName name,
    Kind kind,
    RefName branch,
    long changeset,
    long number,
    String author,
    Instant time,
    String comment) {
  /** The two share one set of names. */
  public enum Kind {
    BRANCH,
    TAG
  }
}
