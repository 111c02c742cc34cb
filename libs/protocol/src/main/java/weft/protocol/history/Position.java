package weft.protocol.history;

import weft.protocol.RefName;

/**
 * A branch as it stood at one changeset of the project: {@code GET P/position?at=AT}.
 *
 * <p>Wherever a route takes AT, it is a branch, a tag, a changeset's number, {@code BRANCH@NUMBER}
 * or {@code BRANCH@2026-01-02T03:04:05Z}. Unless the route says otherwise, it defaults to the
 * trunk. {@code GET P/merge-base?into=AT&from=AT} lists the latest positions that both descend
 * from: one, unless merges have crossed. {@code into} may name several, with commas between them.
 *
 * @param tip AT named a branch, so {@code changeset} is the project's newest
 */
public record Position(RefName branch, long changeset, String digest, boolean tip) {
  /** The AT that names this position for good. */
  public String pinned() {
    return branch + "@" + changeset;
  }
}
