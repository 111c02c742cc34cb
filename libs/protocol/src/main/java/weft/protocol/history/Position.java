package weft.protocol.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.model.RefName;
import weft.protocol.Problem;

/**
 * A branch as it stood at one changeset of the project.
 *
 * <p>Wherever a route takes AT, it is a branch, a tag, a changeset's number, {@code BRANCH@NUMBER}
 * or {@code BRANCH@2026-01-02T03:04:05Z}. An imported changeset's commit id, or its revision as in
 * {@code r12}, can stand for its number. Unless the route says otherwise, it defaults to the trunk.
 *
 * @param tip AT named a branch, so {@code changeset} is the project's newest
 * @param time set if AT is a time between the deltas of an imported changeset. Each file is then as
 *     of that time, so the tree is that of no changeset
 */
public record Position(
    RefName branch, long changeset, String digest, boolean tip, @Nullable Instant time) {
  public Position(RefName branch, long changeset, String digest, boolean tip) {
    this(branch, changeset, digest, tip, null);
  }

  /** For a branch, tag or merge, which the log records by a changeset's number. */
  public Position requireChangeset() {
    if (time != null) {
      throw Problem.Kind.INVALID.because(
          "at " + time + ", only some deltas of an imported changeset had been made",
          "name a changeset instead; " + changeset + " is the last that had begun");
    }
    return this;
  }

  /** The AT that names this position for good. */
  public String pinned() {
    return branch + "@" + (time == null ? changeset : time);
  }
}
