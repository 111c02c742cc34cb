package weft.protocol.history;

import java.time.Instant;
import weft.model.RefName;

/**
 * A branch other than the trunk, or a tag.
 *
 * @param branch with {@code changeset}: where it starts, or what it marks
 * @param number the changeset that made it
 * @param closed the branch takes no more check-ins
 */
public record Ref(
    RefName name,
    Kind kind,
    RefName branch,
    long changeset,
    long number,
    String author,
    Instant time,
    String comment,
    boolean closed) {
  /** The two share one set of names. */
  public enum Kind {
    BRANCH,
    TAG
  }

  public Ref withoutComment() {
    return new Ref(name, kind, branch, changeset, number, author, time, "", closed);
  }
}
