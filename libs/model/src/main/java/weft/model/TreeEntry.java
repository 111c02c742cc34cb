package weft.model;

/**
 * A path, and the revision that it holds.
 *
 * @param history permanent within the project: it follows a file through renames and merges
 * @param text whether it can be compared and merged by lines
 */
public record TreeEntry(
    ProjectPath path, long history, Sid sid, Mode mode, String sha256, long size, boolean text) {
  public RevisionId revision() {
    return new RevisionId(history, sid);
  }

  /** Whether its content is a stash's, and so no revision of any history. */
  public boolean inStash() {
    return history < 0;
  }
}
